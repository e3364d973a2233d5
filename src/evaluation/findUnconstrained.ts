import type { Constraints, PortDelay } from '../design/constraints.js';
import { FALL, LATE, RISE } from '../design/minMax.js';
import { NONE, type PinId } from '../design/netlist.js';
import type { Timer } from '../timing/timer.js';

export interface Unconstrained {
  /** Ports without a delay against a clock. */
  inputs: PinId[];
  outputs: PinId[];
  /** Checked pins, and outputs with a delay, that no path from a clock or a constrained input reaches. */
  endpoints: PinId[];
}

/** What has no setup slack for want of a constraint. What an exception or a constant leaves untimed is meant to be. */
export function findUnconstrained(timer: Timer): Unconstrained {
  const { netlist, constraints } = timer.design;
  const { graph, context } = timer.structure;
  const portsOf = (delays: PortDelay[]): Set<PinId> =>
    new Set(delays.filter(boundsSetup).map(({ port }) => netlist.findPort(port)));
  const [clockedInputs, clockedOutputs] = [constraints.inputDelays, constraints.outputDelays].map(portsOf);
  const excepted = new Set(exceptedPins(constraints).map((name) => netlist.findPin(name)));
  const isReached = reachedFrom(timer, (pin) => excepted.has(pin) || clockedInputs.has(pin));
  const timed = new Set(timer.endpoints().map(({ pin }) => pin));
  const isExempt = (pin: PinId): boolean =>
    timed.has(pin) || excepted.has(pin) || netlist.pinNet[pin] === NONE || timer.graph.isConstant(pin);

  // A slack takes all required times, which nothing else in a measurement needs.
  const mayTimeUnclocked =
    constraints.exceptions.some(({ rule }) => rule.kind === 'pathDelay') ||
    constraints.ports.some(({ required }) => required.some((time) => time !== null)) ||
    constraints.inputDelays.some(({ clock }) => clock === null);

  const found: Unconstrained = { inputs: [], outputs: [], endpoints: [] };
  for (const { pin } of netlist.ports) {
    const isOnBus = netlist.portOf(pin).direction === 'inout' && context.ports.environment(pin)?.required[RISE] != null;
    if (isExempt(pin) || isOnBus || timer.graph.isClock(pin)) continue;
    if (timer.graph.isDriver(pin)) {
      const isUsed = netlist.pinNext[netlist.netFirstPin[netlist.pinNet[pin]]] !== NONE;
      if (isUsed && !clockedInputs.has(pin) && !(mayTimeUnclocked && timer.pinSlack(pin) < Infinity))
        found.inputs.push(pin);
    } else if (graph.sourceOf(pin) !== NONE && context.ports.environment(pin)?.required[RISE] == null) {
      if (!clockedOutputs.has(pin)) found.outputs.push(pin);
      else if (!isReached(pin)) found.endpoints.push(pin);
    }
  }
  for (let pin = 0; pin < netlist.pinCount; pin++) {
    if (!netlist.isLive(pin) || netlist.isPort(pin) || isExempt(pin)) continue;
    const captures = graph
      .checks(pin)
      .flatMap(({ minMax, clock }) => (minMax === LATE ? graph.firstPinOf(pin) + clock : []));
    if (captures.length > 0 && !(isReached(pin) && captures.some((clock) => timer.graph.isClock(clock))))
      found.endpoints.push(pin);
  }
  return found;
}

function boundsSetup({ clock, delay }: PortDelay): boolean {
  return clock !== null && (delay[LATE + RISE] !== null || delay[LATE + FALL] !== null);
}

/** The pins whose paths a false path or `set_disable_timing` takes out of the timing. */
function exceptedPins({ exceptions, disabledPins }: Constraints): string[] {
  const points = exceptions
    .filter(({ rule, applies }) => rule.kind === 'falsePath' && applies !== 'hold')
    .flatMap(({ from, through, to }) => [from, ...through, to]);
  return [...disabledPins, ...points.flatMap((point) => point?.pins ?? [])];
}

/** Tells of a sink whether a path reaches it from a clock or from one of the starts, whatever the exceptions say. */
function reachedFrom(timer: Timer, isStart: (pin: PinId) => boolean): (sink: PinId) => boolean {
  const { netlist } = timer.design;
  const { graph } = timer.structure;
  const reachedNets = new Uint8Array(netlist.netCount);
  const isReached = (pin: PinId): boolean => reachedNets[netlist.pinNet[pin]] === 1 || isStart(pin);
  for (const driver of timer.graph.driversInOrder()) {
    const isFed = graph.fanin(driver).some(({ from, role }) => {
      const input = graph.firstPinOf(driver) + from;
      return role === 'gate' ? isReached(input) : timer.graph.isClock(input);
    });
    if (netlist.pinNet[driver] !== NONE && (isFed || isStart(driver) || timer.graph.isClock(driver)))
      reachedNets[netlist.pinNet[driver]] = 1;
  }
  return isReached;
}
