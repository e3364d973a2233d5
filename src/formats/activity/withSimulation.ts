import { repeaterOf } from '../../design/cellClasses.js';
import type { Activity, Constraints } from '../../design/constraints.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { NetUse, NONE, type NetId, type Netlist, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { memoized } from '../../util/sharing.js';
import { someNames } from '../../util/someNames.js';
import { scanFile } from '../input/scanner.js';
import type { SourceFile } from '../input/sourceFile.js';
import { readSaif } from './readSaif.js';
import { readVcd } from './readVcd.js';
import type { Signal } from './simulation.js';

const DOLLAR = '$'.charCodeAt(0);
/** Of the period. */
const CLOCK_TOLERANCE = 0.1;

type ByNet = Map<NetId, Activity>;

/** Gives a function that adds the activity of a VCD or SAIF file to a mode. What the mode states itself holds. */
export function withSimulation(
  [file, second]: SourceFile[],
  netlist: Netlist,
  scope: string | undefined,
  warn: Warn,
): (constraints: Constraints) => Constraints {
  if (!file) return (constraints) => constraints;
  const place = { file: file.name };
  if (second)
    throw new InputError(
      'UNEXPECTED_FILE',
      `a design takes one VCD or SAIF file, and has ${excerpt(second.name)} too`,
      place,
    );
  const signals = scanFile(file, (scanner) => (scanner.skipSpace() === DOLLAR ? readVcd : readSaif)(scanner));
  const byNet = chooseScope(netsByScope(signals, netlist), scope, file);

  const driversOf = (net: NetId): PinId[] => netlist.pinsOf(net).filter((pin) => netlist.canDrive(pin));
  const missing = netlist.netNames.filter(
    (_, net) => !byNet.has(net) && netlist.netUse[net] === NetUse.signal && netlist.pinsOf(net).length > 1,
  );
  if (missing.length > 0) {
    const message = `it lacks ${missing.length} of the nets, whose activity is propagated instead: ${someNames(missing)}`;
    warn({ code: 'ACTIVITY_PARTIAL', message, place });
  }
  // A repeater's output is left to follow its input, which stays right when an optimizer uses the cell elsewhere.
  const follows = (pin: PinId): boolean => {
    const instance = netlist.pinOwner[pin];
    const repeater = netlist.isPort(pin) ? null : repeaterOf(netlist.cellOf(instance));
    return repeater !== null && byNet.has(netlist.pinNet[netlist.instanceFirstPin[instance] + repeater.input]);
  };
  const simulated = [...byNet].flatMap(([net, { density, duty }]) =>
    driversOf(net).flatMap((pin) => (follows(pin) ? [] : { pin: netlist.pinName(pin), density, duty })),
  );
  return memoized((constraints: Constraints) => {
    for (const { name, period, sources } of constraints.clocks) {
      const density = byNet.get(netlist.pinNet[netlist.findPin(sources.at(0) ?? '')])?.density;
      if (density === undefined || Math.abs((density * period) / 2 - 1) <= CLOCK_TOLERANCE) continue;
      const found = density > 0 ? `has a period of ${Math.round(2 / density)} ps` : 'stands still';
      const message = `the clock ${excerpt(name)} ${found} here, and ${period} ps in the SDC; power is that of the simulation`;
      warn({ code: 'ACTIVITY_OTHER_CLOCK', message, place });
    }
    return { ...constraints, pinActivities: [...simulated, ...constraints.pinActivities] };
  });
}

/** For each scope, the nets that its signals name if it is taken for the design. */
function netsByScope(signals: Signal[], netlist: Netlist): Map<string, ByNet> {
  const scopes = new Map<string, ByNet>();
  for (const signal of signals) {
    const path = [...signal.scope, signal.name];
    for (let depth = 0; depth < path.length; depth++) {
      const name = path.slice(depth).join('/');
      const pin = netlist.findPin(name);
      const net = pin === NONE ? netlist.findNet(name) : netlist.pinNet[pin];
      if (net === NONE || netlist.netUse[net] !== NetUse.signal) continue;
      const scope = path.slice(0, depth).join('/');
      const nets = scopes.get(scope) ?? (new Map() as ByNet);
      if (!nets.has(net) || (pin !== NONE && netlist.canDrive(pin))) scopes.set(scope, nets.set(net, signal));
    }
  }
  return scopes;
}

/** The named one, or else the one with the most nets. A test bench may name its wires as the ports, so the deeper one wins a tie. */
function chooseScope(scopes: Map<string, ByNet>, named: string | undefined, file: SourceFile): ByNet {
  const ranked = Array.from(scopes, ([name, nets]) => ({ name, nets, depth: name.split('/').length })).sort(
    (a, b) => b.nets.size - a.nets.size || b.depth - a.depth,
  );
  const refuse = (cause: string): never => {
    throw new InputError('ACTIVITY_MISMATCH', cause, { file: file.name });
  };
  if (ranked.length === 0) return refuse('none of its signals is a net or a pin of the design');
  const best = ranked.filter(({ nets, depth }) => nets.size === ranked[0].nets.size && depth === ranked[0].depth);
  const names = someNames(best.map(({ name }) => name));
  if (named === undefined)
    return best.length === 1
      ? best[0].nets
      : refuse(`several scopes fit the design; choose with --activity-scope from ${names}`);
  return (
    scopes.get(named) ??
    scopes.get(named.replaceAll('.', '/').replace(/^\//, '')) ??
    refuse(`the scope ${excerpt(named)} has no signal of the design; the best fit is ${names}`)
  );
}
