import type { ExceptionRule, PathException, PathPoint } from '../../design/constraints.js';
import { isLatchData } from '../../design/library.js';
import { FALL, RISE } from '../../design/minMax.js';
import type { Netlist, PinId } from '../../design/netlist.js';
import { isRegisterClock } from '../../design/registerClock.js';
import { excerpt } from '../../util/excerpt.js';
import type { SdcCall, SdcContext } from './sdcCall.js';
import type { ObjectKind, SdcObject } from './sdcObjects.js';

type Side = 'from' | 'through' | 'to';

export const POINT_OPTIONS = ['from', 'through', 'to']
  .map((side) => `-${side}= -rise_${side}= -fall_${side}=`)
  .join(' ');

const KINDS: Record<Side, ObjectKind[]> = {
  from: ['clock', 'port', 'pin', 'cell'],
  through: ['port', 'pin', 'net', 'cell'],
  to: ['clock', 'port', 'pin', 'cell'],
};

/**
 * Clocks and pins differ in priority, so a list of both gives an exception for each. One with a point that matches
 * nothing is dropped, since without that point it would cover far more.
 */
export function addException(
  call: SdcCall,
  context: SdcContext,
  rule: ExceptionRule,
  applies: PathException['applies'],
): void {
  const { netlist } = context;
  const ends: Record<'from' | 'to', (PathPoint | null)[]> = { from: [null], to: [null] };
  const through: PathPoint[] = [];
  for (const [option, list] of call.options) {
    const [, direction, side] = (/^-(?:(rise|fall)_)?(from|through|to)$/.exec(option) ?? []) as [
      string,
      string?,
      Side?,
    ];
    if (side === undefined) continue;
    const edge = direction === undefined ? null : direction === 'rise' ? RISE : FALL;
    const found = call.objects(list, KINDS[side]);
    if (found.length === 0)
      return context.warn('SDC_IGNORED', `${call.name} is skipped, because ${option} matches nothing`);
    if (side === 'through') {
      const isLeading = through.length === 0 && !call.options.some(([other]) => other.endsWith('from'));
      const pins = found
        .flatMap((object) => pinsThrough(object, isLeading, context))
        .map((pin) => netlist.pinName(pin));
      through.push({ pins, clocks: [], edge });
    } else ends[side] = endPoints(found, side, edge, rule, context);
  }
  const endEdge = call.onlyEdge();
  for (const from of ends.from)
    for (const to of ends.to)
      context.constraints.exceptions.push({ rule, applies, from, through, to, ...(endEdge !== null && { endEdge }) });
}

/**
 * The pins that a path has passed once it has gone through an object. As in OpenSTA, a cell's inputs and a net's driver count too, unless
 * the exception begins with this point.
 */
function pinsThrough(object: SdcObject, isLeading: boolean, { objects, netlist }: SdcContext): PinId[] {
  const pins = objects.pinsOf(object);
  const beyondWire = object.kind === 'net' ? objects.loadsOnWire(object) : null;
  // A path starts anew at a register's clock pin, so it has not come along the wire to it.
  const isLoad = (pin: PinId): boolean => !netlist.canDrive(pin) && !isRegisterClock(netlist, pin);
  if (beyondWire || objects.isHierarchical(object)) return (beyondWire ?? pins).filter(isLoad);
  if (isLeading && object.kind === 'net') return pins.filter(isLoad);
  if (isLeading && object.kind === 'cell')
    return pins.filter((pin) => netlist.canDrive(pin) || startsPaths(netlist, pin));
  return pins;
}

/** Those of the objects at which paths can start or end, with a warning of the others. */
function endPoints(
  found: SdcObject[],
  side: 'from' | 'to',
  edge: number | null,
  rule: ExceptionRule,
  { objects, netlist, constraints, warn }: SdcContext,
): PathPoint[] {
  const isCut = (pin: PinId): boolean =>
    constraints.exceptions.some(
      ({ [side]: point }) => point?.form === 'inside' && point.pins.includes(netlist.pinName(pin)),
    );
  const isValid = (pin: PinId): boolean => (side === 'from' ? startsPaths : endsPaths)(netlist, pin);
  const clocks: string[] = [];
  const [pins, ofInstances, inside]: PinId[][] = [[], [], []];
  const ignored: SdcObject[] = [];
  for (const object of found) {
    const isClockSource = (pin: PinId): boolean =>
      side === 'from' &&
      object.kind === 'cell' &&
      constraints.clocks.some(({ sources }) => sources.includes(netlist.pinName(pin)));
    const valid = objects.isHierarchical(object)
      ? []
      : objects.pinsOf(object).filter((pin) => isValid(pin) || isClockSource(pin));
    if (object.kind === 'clock') clocks.push(objects.nameOf(object));
    else if (valid.length > 0) (object.kind === 'cell' ? ofInstances : pins).push(...valid);
    else if (rule.kind === 'pathDelay' && object.kind === 'pin' && !objects.isHierarchical(object))
      inside.push(object.id);
    else if (object.kind === 'pin' && !objects.isHierarchical(object) && isCut(object.id)) pins.push(object.id);
    else ignored.push(object);
  }
  const noPath = (names: string[]): string =>
    `no path ${side === 'from' ? 'starts' : 'ends'} at ${excerpt(names[0])}` +
    (names.length > 1 ? ` and ${names.length - 1} more` : '');
  const named = (ids: PinId[]): string[] => ids.map((pin) => netlist.pinName(pin));
  if (ignored.length > 0) {
    const names = ignored.map((object) => objects.nameOf(object));
    warn('EXCEPTION_POINT_IGNORED', `${noPath(names)}, so -${side} matches nothing there; use -through`);
  }
  if (inside.length > 0)
    warn('PATHS_CUT', `${noPath(named(inside))}, so the paths through there are cut, as in OpenSTA; use -through`);
  const points: PathPoint[] = [
    { pins: named(pins), clocks: [], edge },
    { pins: named(ofInstances), clocks: [], edge, form: 'instances' },
    { pins: named(inside), clocks: [], edge, form: 'inside' },
    { pins: [], clocks, edge },
  ];
  return points.filter((point) => point.pins.length + point.clocks.length > 0);
}

function startsPaths(netlist: Netlist, pin: PinId): boolean {
  if (netlist.isPort(pin)) return netlist.portOf(pin).direction !== 'output';
  const instance = netlist.pinOwner[pin];
  return (
    isLatchData(netlist.cellOf(instance), pin - netlist.instanceFirstPin[instance]) || isRegisterClock(netlist, pin)
  );
}

function endsPaths(netlist: Netlist, pin: PinId): boolean {
  if (netlist.isPort(pin)) return netlist.portOf(pin).direction !== 'input';
  const index = pin - netlist.instanceFirstPin[netlist.pinOwner[pin]];
  return netlist.cellOf(netlist.pinOwner[pin]).late.checks.some(({ data }) => data === index);
}
