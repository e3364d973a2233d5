import { FALL, RISE, type PerEdge } from '../../../design/minMax.js';
import { NONE } from '../../../design/netlist.js';
import { lookup, type Table } from '../../../design/table.js';
import { Swing, swingOf } from '../../../timing/delay/swing.js';
import type { WireResponse } from '../../../timing/delay/wireModels.js';
import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { Workspace } from '../../workspace.js';
import { dropNeedless } from '../dropNeedless.js';
import { capacitor, seriesProduct, seriesSum, throughWire, UNITY, type Series } from './series.js';
import { StageResponse, type GateTables } from './stageResponse.js';

/** fF: from less than any pin to about 20 pF, in even ratios. */
const SAMPLED_LOADS = Array.from({ length: 24 }, (_, step) => 0.125 * 2 ** (0.75 * step));

/** A net's problem with the gates' own tables in place of straight lines. */
export interface SpecProblem {
  problem: NetProblem;
  driver: GateTables;
  repeaters: GateTables[];
  /** By sink: its required time, given its slew. */
  requiredAt: ((slew: number) => number)[];
  /** ps. */
  sinkLimits: number[];
  repeaterLimit: number;
  swing: Swing;
}

/** Rise and fall are averaged. `maxSlew` tightens the design's own limits. */
export function specProblem(work: Workspace, problem: NetProblem, maxSlew: number): SpecProblem {
  const { timer, netlist, repeaters } = work;
  const { driverPin } = problem;
  const mean = (at: (edge: number) => number): number => (at(RISE) + at(FALL)) / 2;
  // The timer only answers for the net as it stands, so the driver is sampled now.
  const sampled = (at: (edge: number, load: number) => number): Table => ({
    xs: [0],
    ys: SAMPLED_LOADS,
    values: SAMPLED_LOADS.map((load) => mean((edge) => at(edge, load))),
  });
  const delay = sampled((edge, load) => timer.driverDelay(driverPin, edge, load));
  const slew = sampled((edge, load) => timer.driverSlew(driverPin, edge, load));
  return {
    problem,
    driver: { delay: (_, load) => lookup(delay, 0, load), slew: (_, load) => lookup(slew, 0, load) },
    repeaters: problem.repeaters.map(({ cell }) => {
      const [arc] = netlist.library.cells[cell].late.arcs;
      const meanOf =
        (tables: PerEdge<Table | null>) =>
        (inputSlew: number, load: number): number =>
          mean((edge) => (tables[edge] ? lookup(tables[edge], inputSlew, load) : 0));
      return { delay: meanOf(arc.delay), slew: meanOf(arc.slew) };
    }),
    requiredAt: problem.sinks.map(
      ({ required, pin }) =>
        (at) =>
          Math.min(NO_DEADLINE, required) - (netlist.isPort(pin) ? 0 : repeaters.slewWeight * at),
    ),
    sinkLimits: problem.sinks.map(({ slewLimit }) => Math.min(slewLimit, maxSlew)),
    repeaterLimit: Math.min(maxSlew, work.violations.limits.constrained('slew')),
    swing: swingOf(timer.graph.portThresholds, RISE),
  };
}

/** The arrival and slew at each sink, and after them at each repeater, by the same models as the search. */
export function sinkResponses(
  { problem, driver, repeaters, swing }: SpecProblem,
  { tree, repeater, layer }: Buffering,
): WireResponse[] {
  const below = tree.sink.map((sink) => capacitor(problem.sinks[sink]?.capacitance ?? 0));
  const along: Series[] = tree.sink.map(() => UNITY);
  for (let node = tree.size - 1; node > 0; node--) {
    const { resistance, capacitance } = problem.layers[layer[node]];
    const load = repeater[node] === NONE ? below[node] : capacitor(problem.repeaters[repeater[node]].inputCapacitance);
    const { admittance, transfer } = throughWire(resistance * tree.length[node], capacitance * tree.length[node], load);
    along[node] = transfer;
    below[tree.parent[node]] = seriesSum(below[tree.parent[node]], admittance);
  }
  const responses: WireResponse[] = problem.sinks.map(() => ({ delay: 0, slew: 0 }));
  const states = [{ stage: new StageResponse(driver, 0, below[0], swing), time: 0, transfer: UNITY }];
  for (let node = 1; node < tree.size; node++) {
    const above = states[tree.parent[node]];
    let state = { ...above, transfer: seriesProduct(above.transfer, along[node]) };
    if (repeater[node] !== NONE) {
      const { delay, slew } = state.stage.at(state.transfer);
      responses.push({ delay: state.time + delay, slew });
      const stage = new StageResponse(repeaters[repeater[node]], slew, below[node], swing);
      state = { stage, time: state.time + delay, transfer: UNITY };
    }
    states.push(state);
    if (tree.sink[node] === NONE) continue;
    const { delay, slew } = state.stage.at(state.transfer);
    responses[tree.sink[node]] = { delay: state.time + delay, slew };
  }
  return responses;
}

/** Nodes timed, over all tries. Chosen by trial, to bound the time. */
const MOST_WORK = 50_000;

/** The search is blind to cost, so this drops what the limits and the target do not need. */
export function withoutSpare(spec: SpecProblem, start: Buffering, targetSlack: number): Buffering {
  const isMet = (buffering: Buffering): boolean =>
    timeBuffering(spec.problem, buffering).withinLimits &&
    sinkResponses(spec, buffering).every(
      ({ delay, slew }, at) =>
        slew <= (spec.sinkLimits[at] ?? spec.repeaterLimit) &&
        (spec.requiredAt[at]?.(slew) ?? Infinity) - delay >= targetSlack,
    );
  return isMet(start) ? dropNeedless(spec.problem, start, isMet, MOST_WORK / start.tree.size) : start;
}

export function withTighterLimits(spec: SpecProblem, share: number): SpecProblem {
  const sinkLimits = spec.sinkLimits.map((limit) => share * limit);
  return { ...spec, sinkLimits, repeaterLimit: share * spec.repeaterLimit };
}

export function tightestLimit({ sinkLimits, repeaterLimit }: SpecProblem): number {
  return sinkLimits.reduce((a, b) => Math.min(a, b), repeaterLimit);
}
