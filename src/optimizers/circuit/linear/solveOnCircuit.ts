import { NONE } from '../../../design/netlist.js';
import { buildIfAllowed } from '../../net/applyBuffering.js';
import type { Buffering } from '../../net/buffering.js';
import { SLACK_NOISE, violationCount } from '../../net/netQuality.js';
import type { ParameterSet, Values } from '../../parameters.js';
import { OutOfTime } from '../../runControl.js';
import { TARGET_PARAMETERS, TREE_PARAMETERS } from '../../tree/treeParameters.js';
import { Workspace } from '../../workspace.js';
import { EARLY } from '../../../design/minMax.js';
import { restoreHold } from '../../hold/repairHold.js';
import { SlackGuard } from '../../scenes/slackGuard.js';
import { LinearCircuit } from './linearCircuit.js';
import { alignWithTimer, circuitEndpoints } from './linearize.js';
import { FastestSweep } from './netByNet.js';

/** ps. */
const SAME_SLACK = 1e-3;
/** After the first round, the model moves this share of the way to the timer, lest it swing. Chosen by trial. */
const DAMPING = 0.5;

export const CIRCUIT_PARAMETERS = {
  ...TARGET_PARAMETERS,
  siteSpacing: TREE_PARAMETERS.siteSpacing,
  corrections: {
    type: 'integer',
    default: 5,
    min: 0,
    max: 30,
    description: 'How often to solve again, with the linear model corrected by what the timer finds.',
  },
} as const satisfies ParameterSet;

/**
 * Has a method meet the deadlines of a linear circuit, builds its answer, and keeps the best that the timer saw. A
 * deadline that no buffering meets is moved to what the fastest one reaches. `solve` starts from no repeaters.
 */
export function solveOnCircuit(
  work: Workspace,
  circuit: LinearCircuit,
  values: Values<typeof CIRCUIT_PARAMETERS>,
  solve: () => void,
): void {
  const { timer, editor, control } = work;
  const { targetSlack, corrections } = values;
  const bare = [...circuit.bufferings];
  const hold = SlackGuard.noWorse(work, EARLY);
  /** The less the better, and each figure before the next. */
  const quality = (): number[] => [-Math.min(targetSlack, timer.worstSlack()), violationCount(work), work.budget.area];
  const build = (): boolean => {
    buildCircuit(work, circuit, circuit.bufferings);
    return restoreHold(work, hold) && work.budget.allows();
  };
  let best = { quality: quality(), bufferings: bare };
  let isDone = timer.worstSlack() >= targetSlack;
  let margin = 0;
  let timeUp: unknown = null;

  for (let round = 0; round <= corrections && !isDone && !timeUp; round++) {
    const deadlines = circuit.nets.map((net) => [...net.deadlines]);
    try {
      for (const { net, sink } of circuitEndpoints(circuit)) net.deadlines[sink] -= targetSlack + margin;
      new FastestSweep(circuit, control.check).run();
      for (const { net, sink, arrival } of circuitEndpoints(circuit))
        net.deadlines[sink] = Math.max(net.deadlines[sink], arrival + SLACK_NOISE);
      circuit.setAll(bare);
      solve();
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      timeUp = error;
    }
    circuit.nets.forEach((net, at) => (net.deadlines = deadlines[at]));
    editor.trial(() => {
      const isSound = build();
      const now = quality();
      const decisive = now.findIndex((value, at) => Math.abs(value - best.quality[at]) > SLACK_NOISE);
      if (isSound && now[decisive] < best.quality[decisive])
        best = { quality: now, bufferings: [...circuit.bufferings] };
      work.report(`round ${round + 1}`, (round + 1) / (corrections + 1));
      // Where the model has the timer's slack already, another round would only find the same.
      const error = Math.min(targetSlack, circuit.findArrivals()) - timer.worstSlack();
      isDone =
        Math.abs(circuit.findArrivals() - timer.worstSlack()) < SAME_SLACK ||
        (round > 0 && timer.worstSlack() >= targetSlack);
      // A method spends all the slack that the model shows, also where that is only its error.
      if (round > 0) margin += Math.max(0, error);
      alignWithTimer(work, circuit, round === 0 ? 1 : DAMPING);
      return false;
    });
  }
  circuit.setAll(best.bufferings);
  editor.trial(build);
  if (timeUp) throw timeUp;
}

/** The most critical nets come first, and get the nearest sites and what a budget allows. */
export function buildCircuit(work: Workspace, circuit: LinearCircuit, bufferings: Buffering[]): void {
  const buffered = [...bufferings.keys()].filter((net) => bufferings[net].repeater.some((index) => index !== NONE));
  const slacks = new Map(buffered.map((net) => [net, work.timer.pinSlack(circuit.nets[net].problem.driverPin)]));
  for (const net of buffered.sort((a, b) => slacks.get(a)! - slacks.get(b)!))
    buildIfAllowed(work, circuit.nets[net].problem, bufferings[net]);
}
