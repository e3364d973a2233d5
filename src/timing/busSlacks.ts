import { repeaterOf } from '../design/cellClasses.js';
import type { Design } from '../design/design.js';
import { RISE } from '../design/minMax.js';
import { NONE, type PinId } from '../design/netlist.js';
import { lookup } from '../design/table.js';
import type { Analysis } from './analysis.js';
import { Moments } from './delay/moments.js';
import type { PinSlack, Timing } from './timing.js';

type Timer = Timing & { design: Design; analysis: Analysis };

/**
 * The slacks of the sinks on buses: nets with a port that both drives and has a deadline. Each driver drives in
 * turn and does not load itself, repeaters work both ways, and wires have their Elmore delay.
 */
export function busSlacks(timer: Timer): PinSlack[] {
  const { netlist, constraints } = timer.design;
  const { ports } = timer.analysis.context;
  const deadlineOf = (pin: PinId): number | null => ports.environment(pin)?.required[RISE] ?? null;
  if (!netlist.ports.some(({ pin, direction }) => direction === 'inout' && deadlineOf(pin) !== null)) return [];

  const slacks = new Map<PinId, number>();
  const startTimes = new Map(constraints.inputDelays.map(({ port, delay }) => [port, delay[RISE] ?? 0]));
  for (const { pin, name, direction } of netlist.ports) {
    if (direction === 'output') continue;
    const arrivals = arrivalsFrom(timer, pin, startTimes.get(name) ?? 0);
    if (![pin, ...arrivals.keys()].some((port) => netlist.portOf(port).direction === 'inout')) continue;
    for (const [sink, arrival] of arrivals) {
      const deadline = deadlineOf(sink);
      if (deadline !== null) slacks.set(sink, Math.min(slacks.get(sink) ?? Infinity, deadline - arrival));
    }
  }
  return [...slacks].map(([pin, slack]) => ({ pin, slack }));
}

/** By port. */
function arrivalsFrom(timer: Timer, source: PinId, startTime: number): Map<PinId, number> {
  const { netlist } = timer.design;
  const arrivals = new Map<PinId, number>();
  const moments = new Moments();
  const stages = [{ driver: source, delayAt: (load: number) => startTime + timer.driverDelay(source, RISE, load) }];
  for (const { driver, delayAt } of stages) {
    const net = netlist.pinNet[driver];
    if (net === NONE) continue;
    const sinks = netlist.pinsOf(net).filter((pin) => pin !== driver);
    const tree = timer.analysis.wiring.treeOf(net, driver);
    const nodeOf = new Map(Array.from(tree?.pin.subarray(0, tree.size) ?? [], (pin, node) => [pin, node]));
    const loads = tree ? tree.capacitance.slice(0, tree.size) : new Float64Array(1);
    for (const sink of sinks) loads[nodeOf.get(sink) ?? 0] += loadOf(timer, sink);
    if (tree) moments.compute(tree, loads);
    const start = delayAt(loads.reduce((sum, load) => sum + load));

    for (const sink of sinks) {
      const arrival = start + (tree ? moments.first[nodeOf.get(sink) ?? 0] : 0);
      if (netlist.isPort(sink)) {
        arrivals.set(sink, arrival);
        continue;
      }
      const instance = netlist.pinOwner[sink];
      const cell = netlist.cellOf(instance);
      const repeater = repeaterOf(cell);
      const first = netlist.instanceFirstPin[instance];
      const delay =
        (sink === first + (repeater?.output ?? 0) && cell.reverse?.delay) || cell.late.arcs.at(0)?.delay[RISE];
      if (!repeater || !delay) continue;
      const otherSide = first + (sink === first + repeater.input ? repeater.output : repeater.input);
      stages.push({ driver: otherSide, delayAt: (load) => arrival + lookup(delay, 0, load) });
    }
  }
  return arrivals;
}

/** A repeater that is driven from its output side loads it as its input would, unless it says otherwise. */
function loadOf(timer: Timer, pin: PinId): number {
  const { netlist } = timer.design;
  const cell = netlist.isPort(pin) ? null : netlist.cellOf(netlist.pinOwner[pin]);
  const repeater = cell && repeaterOf(cell);
  if (!repeater || !netlist.canDrive(pin)) return timer.pinCapacitance(pin, RISE);
  return cell.reverse?.capacitance ?? cell.pins[repeater.input].capacitance[RISE];
}
