import type { NetId, PinId } from '../../design/netlist.js';
import { shiftedNets } from '../carryOver/shiftedNets.js';
import { HoldGuard } from '../circuit/holdGuard.js';
import { OutOfTime } from '../runControl.js';
import { Workspace } from '../workspace.js';
import { buildSketch } from './buildSketch.js';
import { Goal, type Standing } from './goal.js';
import { nextFocus } from './nextFocus.js';
import { Relaxation } from './relax/relaxation.js';
import { Topologies } from './relax/topologies.js';
import { CellFacts } from './sketch/cellFacts.js';
import { Sketch } from './sketch/sketch.js';

/** What all attempts of one run share. */
export interface Closure {
  work: Workspace;
  goal: Goal;
  facts: CellFacts;
  topologies: Topologies;
  hold: HoldGuard;
  sizing: boolean;
}

/** Shares of the longest path's delay; the last is reached at `COOLED_AT` of the stages. */
const TEMPERATURE = { first: 0.04, last: 0.007 };
const COOLED_AT = 0.75;
const ROUNDS_PER_STAGE = 3;
/**
 * A stage of a warm run goes on while two rounds together gain `leastGain` of the period. No gain counts for much more
 * than the temperature, so that is at least `heat` times the slack that is still to be won back.
 */
const WARM = { mostRounds: 16, leastGain: 0.004, heat: 0.25 };
/** Stages beyond the planned ones, which only mend what is still broken. */
const MOST_MENDS = 4;
/** After the first stage, a signal is cut into pieces of about this many sinks. */
const PIECE_SINKS = 40;
const TIGHTER = 0.85;

/**
 * One attempt. Each stage draws a sketch, relaxes it for some rounds at a falling temperature, and builds it. `judge`
 * then sees the design, if it is sound. Returns the error that ended it early, if time ran out.
 */
export function anneal(
  closure: Closure,
  stages: number,
  progress: (done: number) => number,
  judge: (now: Standing, isLast: boolean) => void,
): OutOfTime | null {
  const { work, goal, facts, topologies, hold, sizing } = closure;
  const isWarm = work.focus !== null;
  const allowances = new Map<PinId, number>();
  let { worstSlack } = goal.start;
  let earlierWorst = 0;
  for (const slack of work.earlierSlacks.values()) earlierWorst = Math.min(earlierWorst, slack);
  let thrift = 1;
  let timeUp: OutOfTime | null = null;

  // Stage -1 mends the touched nets alone, which wins back most shifted paths without a look at them.
  const mendsFirst = isWarm && work.touched.size > 0;
  if (mendsFirst) work.focus = work.touched;

  for (let stage = mendsFirst ? -1 : 0, isLast = false; !isLast; stage++) {
    const isSettled = stage > 0 || isWarm;
    const sketch = new Sketch(work, facts, {
      allowances,
      mostSinks: isSettled ? PIECE_SINKS * (0.5 + work.random()) : Infinity,
    });
    const relaxation = new Relaxation(sketch, topologies, { sizing, isSettled });
    try {
      const slacks: number[] = [];
      const isGaining = (): boolean =>
        isWarm && slacks.length < WARM.mostRounds && worstSlack - slacks.at(-3)! > WARM.leastGain * goal.period;
      for (let round = 0; round < ROUNDS_PER_STAGE || isGaining(); round++) {
        const done = stage < 0 ? 0 : Math.min(1, (stage + round / ROUNDS_PER_STAGE) / stages);
        const cooled = isWarm ? 1 : Math.min(1, done / COOLED_AT);
        const temperature = Math.max(
          (goal.period + Math.max(0, -worstSlack)) * TEMPERATURE.first ** (1 - cooled) * TEMPERATURE.last ** cooled,
          isWarm ? WARM.heat * (earlierWorst - worstSlack) : 0,
        );
        relaxation.round({
          worst: thrift * goal.worth.worst,
          total: thrift * goal.worth.total,
          target: goal.target,
          temperature,
        });
        // Against a budget, timing gets cheaper, so that the area goes where it gains most.
        thrift = Math.min(1, thrift * (relaxation.wasRefused ? 0.6 : 1.1));
        slacks.push((worstSlack = relaxation.multipliers.worstSlack + goal.target));
        const { multipliers, addedRepeaters: moreBuffers } = relaxation;
        // A sketch of a part knows nothing of the whole design's slack.
        const estimate = work.focus
          ? undefined
          : { worstSlack, totalNegativeSlack: multipliers.totalSlack, moreBuffers };
        work.report('relaxing', progress(done), estimate);
      }
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      timeUp = error;
    }
    if (!buildSketch(sketch, ({ driver }) => relaxation.flowOf(driver))) {
      work.warn({ code: 'ROWS_FULL', message: 'The rows have no room for more cells' });
      break;
    }
    const isSound = hold.repair() && work.budget.allows();
    const now = goal.measure();
    const broken = now.violations > 0 ? tightenBroken(sketch, allowances) : [];
    work.report('placing', progress(Math.min(1, (stage + 1) / stages)));
    let wanting = isWarm && stage + 1 < stages ? nextFocus(work, earlierWorst, goal.period) : null;
    if (stage < 0) wanting ??= shiftedNets(work);
    const isOnlyMending = isWarm ? wanting === null : stage + 1 >= stages;
    isLast = timeUp !== null || (isOnlyMending && (broken.length === 0 || stage + 1 >= stages + MOST_MENDS));
    if (isSound) judge(now, isLast);
    if (isWarm || isOnlyMending) work.focus = new Set([...broken, ...(wanting ?? [])]);
  }
  return timeUp;
}

/** Where the timer finds a limit broken, the sketch was too hopeful, and gets less of it. Returns the nets that may yet be mended. */
function tightenBroken({ work, signals, facts }: Sketch, allowances: Map<PinId, number>): NetId[] {
  const { netlist, violations, timer, rules } = work;
  const drawn = new Map(signals.map(({ driver, allowance }) => [driver, allowance]));
  const broken = violations.brokenNets().filter((net) => rules.reasonToSkip(net) === null);
  for (const net of broken) {
    // The next sketch may cut the signal at any of its repeaters.
    const chain = timer.graph.driversOf(net);
    for (const driver of chain) {
      const instance = netlist.pinOwner[driver];
      const repeater = instance < 0 || drawn.has(driver) ? null : facts.repeaterOf[netlist.instanceCell[instance]];
      if (repeater)
        chain.push(
          ...timer.graph
            .driversOf(netlist.pinNet[netlist.instanceFirstPin[instance] + repeater.input])
            .filter((pin) => !chain.includes(pin)),
        );
    }
    for (const driver of chain) allowances.set(driver, TIGHTER * (drawn.get(chain.at(-1)!) ?? 1));
  }
  return broken;
}
