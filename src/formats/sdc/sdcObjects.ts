import type { Clock } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import type { ModulePin } from '../../design/hierarchyWiring.js';
import { Netlist, NONE, type InstanceId, type PinId } from '../../design/netlist.js';
import { globMatcher } from '../../util/glob.js';
import { ModuleObjects } from './moduleObjects.js';

export const OBJECT_KINDS = ['clock', 'port', 'pin', 'cell', 'net', 'lib_cell', 'lib_pin', 'design'] as const;
export type ObjectKind = (typeof OBJECT_KINDS)[number];

/**
 * A port's id is its pin. A library pin's is its cell times LIB_PIN_STRIDE, plus its index. The modules of a
 * hierarchy count on from the netlist's cells, and their pins from its pins.
 */
export interface SdcObject {
  kind: ObjectKind;
  id: number;
}

export const LIB_PIN_STRIDE = 2 ** 20;
const HANDLE = new RegExp(`^_(${OBJECT_KINDS.join('|')})#(\\d+)$`);

/** A collection is a Tcl list of handles, so list commands work on it. */
export function handles(objects: SdcObject[]): string {
  return objects.map(({ kind, id }) => `_${kind}#${id}`).join(' ');
}

/** Finds a design's objects by handle, name or pattern. */
export class SdcObjects {
  readonly netlist: Netlist;
  private readonly hierarchy: ModuleObjects | null;
  /** Deleted ones too, so that a handle never comes to mean another clock. */
  private readonly clocksEver: Clock[] = [];

  constructor(
    private readonly design: Design,
    private readonly clocks: Clock[],
    private readonly spend: (steps: number) => void,
  ) {
    this.netlist = design.netlist;
    this.hierarchy = design.hierarchy ? new ModuleObjects(design) : null;
  }

  clockOf({ id }: SdcObject): Clock {
    return this.clocksEver[id];
  }

  /** Whether it is a module, or a module's pin. */
  isHierarchical({ kind, id }: SdcObject): boolean {
    return kind === 'pin' ? id >= this.netlist.pinCount : kind === 'cell' && id >= this.netlist.instanceCount;
  }

  /** Null for any other object. */
  modulePinOf(object: SdcObject): ModulePin | null {
    if (object.kind !== 'pin' || !this.isHierarchical(object)) return null;
    return this.hierarchy!.pins[object.id - this.netlist.pinCount];
  }

  nameOf(object: SdcObject): string {
    const { netlist } = this;
    const { kind, id } = object;
    const modulePin = this.modulePinOf(object);
    if (modulePin) return this.hierarchy!.nameOf(modulePin);
    if (this.isHierarchical(object)) return this.hierarchy!.modules[id - netlist.instanceCount];
    if (kind === 'port' || kind === 'pin') return netlist.pinName(id);
    if (kind === 'cell' || kind === 'net') return (kind === 'cell' ? netlist.instanceNames : netlist.netNames)[id];
    if (kind === 'lib_cell') return netlist.library.cells[id].name;
    if (kind !== 'lib_pin') return kind === 'clock' ? this.clocksEver[id].name : this.design.name;
    const cell = netlist.library.cells[Math.floor(id / LIB_PIN_STRIDE)];
    return `${cell.name}/${cell.pins[id % LIB_PIN_STRIDE].name}`;
  }

  /** Null for any other word. */
  ofHandle(word: string): SdcObject | null {
    const [, kind, digits] = (HANDLE.exec(word) ?? []) as [string, ObjectKind, string] | [];
    if (kind === undefined) return null;
    const { netlist } = this;
    const { cells } = netlist.library;
    const id = Number(digits);
    const exists: Record<ObjectKind, boolean> = {
      clock: this.clocks.includes(this.clocksEver[id]),
      port: id < netlist.pinCount && netlist.isPort(id),
      pin: id < netlist.pinCount ? !netlist.isPort(id) : id - netlist.pinCount < (this.hierarchy?.pins.length ?? 0),
      cell: id < netlist.instanceCount + (this.hierarchy?.modules.length ?? 0),
      net: id < netlist.netCount,
      lib_cell: id < cells.length,
      lib_pin: id % LIB_PIN_STRIDE < cells[Math.floor(id / LIB_PIN_STRIDE)]?.pins.length,
      design: true,
    };
    return exists[kind] ? { kind, id } : null;
  }

  /**
   * A `*` stays within one module, but crosses the slashes in a flat design's names. With `anyLevel`, the pattern may
   * start at any level.
   * The name of a bus stands for its bits.
   */
  match(kind: ObjectKind, spelling: string, anyLevel = false): SdcObject[] {
    const written = spelling.replace(/\\(.)/g, '$1');
    const pattern = kind.startsWith('lib_')
      ? written
          .split('/')
          .slice(kind === 'lib_cell' ? -1 : -2)
          .join('/')
      : written;
    const exact = anyLevel ? NONE : this.find(kind, pattern);
    if (exact !== NONE) return [{ kind, id: exact }];
    const globs = [pattern, `${pattern}[*]`]
      .flatMap((glob) => (anyLevel ? [glob, `*/${glob}`] : [glob]))
      .map(globMatcher);
    const candidates = kind === 'pin' ? this.pinsOfMatchingCells(pattern, anyLevel) : this.all(kind);
    return candidates.filter((object) => {
      const name = this.nameOf(object);
      if (!this.hierarchy || !['cell', 'pin', 'net'].includes(kind)) return globs.some((matches) => matches(name));
      const levels = this.hierarchy.levelsOf(name, kind === 'pin');
      const reach = pattern.split('/').length - (kind === 'pin' && pattern.includes('/') ? 1 : 0);
      if (levels.length > reach && !anyLevel) return false;
      return globs.some((matches) => matches(levels.slice(-reach).join('/')));
    });
  }

  all(kind: ObjectKind): SdcObject[] {
    const { netlist } = this;
    const { cells } = netlist.library;
    const lists: Record<ObjectKind, () => Iterable<number>> = {
      clock: () => this.clocks.map((clock) => this.idOfClock(clock)),
      port: () => netlist.ports.map(({ pin }) => pin),
      pin: () => this.all('cell').flatMap((cell) => this.ownPinsOf(cell).map(({ id }) => id)),
      cell: () => Array(netlist.instanceCount + (this.hierarchy?.modules.length ?? 0)).keys(),
      net: () => netlist.netNames.keys(),
      lib_cell: () => cells.keys(),
      lib_pin: () => cells.flatMap(({ pins }, cell) => pins.map((_, pin) => cell * LIB_PIN_STRIDE + pin)),
      design: () => [0],
    };
    const objects = Array.from(lists[kind](), (id) => ({ kind, id }));
    this.spend(objects.length / 20);
    return objects;
  }

  /** The netlist's pins and ports that an object is, has or joins. A module's pins stand for the loads behind them. */
  pinsOf(object: SdcObject): PinId[] {
    const { netlist } = this;
    const { kind, id } = object;
    const modulePin = this.modulePinOf(object);
    if (modulePin) return this.hierarchy!.loadsBehind(modulePin);
    if (kind === 'cell') return this.ownPinsOf(object).flatMap((pin) => this.pinsOf(pin));
    return kind === 'net' ? netlist.pinsOf(id) : kind === 'pin' || kind === 'port' ? [id] : [];
  }

  pinNamesOf(object: SdcObject): string[] {
    return this.pinsOf(object).map((pin) => this.netlist.pinName(pin));
  }

  /** The pins of a cell or module. */
  ownPinsOf(cell: SdcObject): SdcObject[] {
    const { netlist } = this;
    const ids = this.isHierarchical(cell)
      ? this.hierarchy!.pinsOfModule(cell.id - netlist.instanceCount).map((index) => netlist.pinCount + index)
      : netlist.cellOf(cell.id).pins.map((_, index) => netlist.instanceFirstPin[cell.id] + index);
    return ids.map((id) => ({ kind: 'pin', id }));
  }

  /** A cell itself, or all those in a module. */
  instancesOf(cell: SdcObject): InstanceId[] {
    if (!this.isHierarchical(cell)) return [cell.id];
    const prefix = `${this.nameOf(cell)}/`;
    const { instanceNames } = this.netlist;
    this.spend(instanceNames.length / 20);
    return [...instanceNames.keys()].filter((instance) => instanceNames[instance].startsWith(prefix));
  }

  /** For a net that a module's output drives: the loads behind that output. Else null. */
  loadsOnWire(net: SdcObject): PinId[] | null {
    return this.hierarchy?.pinsOnWire(net.id) ?? null;
  }

  private idOfClock(clock: Clock): number {
    const known = this.clocksEver.indexOf(clock);
    return known < 0 ? this.clocksEver.push(clock) - 1 : known;
  }

  private pinsOfMatchingCells(pattern: string, anyLevel: boolean): SdcObject[] {
    const slash = pattern.lastIndexOf('/');
    if (slash < 0) return /[*?]/.test(pattern) || anyLevel ? this.all('pin') : [];
    return this.match('cell', pattern.slice(0, slash), anyLevel).flatMap((cell) => this.ownPinsOf(cell));
  }

  private find(kind: ObjectKind, name: string): number {
    const { netlist } = this;
    if (kind === 'port') return netlist.findPort(name);
    if (kind === 'pin') return netlist.findPort(name) === NONE ? netlist.findPin(name) : NONE;
    return kind === 'cell' ? netlist.findInstance(name) : kind === 'net' ? netlist.findNet(name) : NONE;
  }
}
