import { FALL, RISE } from '../../../design/minMax.js';
import type { PinId } from '../../../design/netlist.js';
import { fitGate } from '../../../design/repeaterLibrary.js';
import { lookup } from '../../../design/table.js';
import type { Timing } from '../../../timing/timing.js';
import { sumOf } from '../../../util/totals.js';
import { netProblem } from '../../net/netProblem.js';
import { segmentWires } from '../../net/segmentWires.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { COST_KINDS, costsOf } from '../../tree/costs.js';
import { Workspace } from '../../workspace.js';
import { LinearCircuit, type CircuitNet } from './linearCircuit.js';

/** The design as a linear circuit, with each gate's line fitted at a typical slew. */
export function linearize(
  work: Workspace,
  cost: (typeof COST_KINDS)[number],
  siteSpacing: number | null,
): LinearCircuit {
  const { timer, netlist } = work;
  const { graph } = timer;
  const { typicalSlew, slewWeight } = work.repeaters;
  const nets: CircuitNet[] = [];
  const placeOf = new Map<PinId, { net: number; sink: number }>();

  const feedsGate = new Set<PinId>();
  for (const driver of timer.graph.driversInOrder()) {
    work.control.check();
    const net = netlist.pinNet[driver];
    if (!graph.isOnlyDriver(driver) || timer.graph.isClock(driver) || timer.pinSlack(driver) === Infinity) continue;
    const problem = netProblem(work, driver);
    const tree = segmentWires(work, problem, siteSpacing);
    if (!work.isChosen(net)) tree.isSite.fill(false);
    const edges = graph.arcsInto(driver).map(({ pin, role, transitions }) => {
      const delays = [...transitions[RISE], ...transitions[FALL]].map(({ delay }) => lookup(delay, typicalSlew, 0));
      const isTimed = role !== 'gate' || timer.pinSlack(pin) < Infinity;
      const place = role === 'gate' ? placeOf.get(pin) : undefined;
      return { pin, delay: sumOf(delays, (delay) => delay) / delays.length, place, isTimed };
    });
    // The present slews may be far from those of a buffered circuit.
    if (edges.length > 0) {
      const instance = netlist.pinOwner[driver];
      const output = driver - netlist.instanceFirstPin[instance];
      Object.assign(problem.drivers[0], fitGate(netlist.cellOf(instance), output, typicalSlew, slewWeight));
    }
    const slowest = Math.max(...edges.map(({ delay }) => delay));
    const outside = edges.filter(({ place, isTimed }) => !place && isTimed).map(({ pin }) => latestArrival(timer, pin));
    const inputs = edges.flatMap(({ pin, place, delay, isTimed }) =>
      place && isTimed && feedsGate.add(pin) ? { ...place, lead: slowest - delay } : [],
    );
    const start =
      inputs.length + outside.length === 0
        ? latestArrival(timer, driver) - timer.driverDelay(driver, RISE)
        : Math.max(...outside);
    problem.sinks.forEach(({ pin }, sink) => placeOf.set(pin, { net: nets.length, sink }));
    nets.push({ problem, tree, costs: costsOf(work, problem, cost), inputs, start, deadlines: [] });
  }
  for (const net of nets)
    net.deadlines = net.problem.sinks.map(({ pin }) =>
      feedsGate.has(pin) ? Infinity : latestArrival(timer, pin) + timer.pinSlack(pin),
    );
  return new LinearCircuit(nets);
}

/** Each endpoint of the circuit as it stands, with its arrival there. */
export function circuitEndpoints(circuit: LinearCircuit): { net: CircuitNet; sink: number; arrival: number }[] {
  circuit.findArrivals();
  return circuit.nets.flatMap((net, at) =>
    net.deadlines.flatMap((deadline, sink) =>
      deadline < Infinity ? { net, sink, arrival: circuit.arrival[at] + circuit.delays[at][sink] } : [],
    ),
  );
}

/**
 * With the circuit's bufferings built into the design: moves each arc's delay and each deadline this share of the way
 * to where the model has the timer's slack at every pin.
 */
export function alignWithTimer({ timer }: Workspace, circuit: LinearCircuit, share: number): void {
  const { nets, delays, bufferings } = circuit;
  const starts = nets.map(({ problem }, net) => {
    const [{ intrinsic, resistance }] = problem.drivers;
    return (
      latestArrival(timer, problem.driverPin) -
      intrinsic -
      resistance * timeBuffering(problem, bufferings[net]).loads[0]
    );
  });
  const towards = (value: number, aim: number): number =>
    Number.isFinite(aim - value) ? value + share * (aim - value) : value;
  for (const [at, net] of nets.entries()) {
    const { problem, inputs, deadlines } = net;
    if (inputs.length === 0) net.start = towards(net.start, starts[at]);
    for (const input of inputs) {
      const spare = timer.pinSlack(nets[input.net].problem.sinks[input.sink].pin) - timer.pinSlack(problem.driverPin);
      input.lead = towards(
        input.lead,
        starts[input.net] + delays[input.net][input.sink] - starts[at] + Math.max(0, spare),
      );
    }
    problem.sinks.forEach(
      ({ pin }, sink) =>
        (deadlines[sink] = towards(deadlines[sink], starts[at] + delays[at][sink] + timer.pinSlack(pin))),
    );
  }
}

function latestArrival(timer: Timing, pin: PinId): number {
  return Math.max(timer.arrival(pin, RISE) || 0, timer.arrival(pin, FALL) || 0);
}
