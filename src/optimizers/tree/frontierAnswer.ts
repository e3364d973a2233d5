import type { Buffering } from '../net/buffering.js';
import type { NetAnswer } from '../net/improveNet.js';
import { NO_DEADLINE } from '../noDeadline.js';
import type { CurveAxis } from '../tradeOffCurve.js';

/**
 * Proposes the cheapest point that meets the target, and then dearer ones in growing steps up to the fastest, in case
 * the timer finds the model too hopeful.
 */
export function frontierAnswer(frontier: FrontierPoint[], costAxis: CurveAxis, targetSlack: number): NetAnswer {
  const last = frontier.length - 1;
  const first = frontier.findIndex(({ slack }) => slack >= targetSlack - 1e-9);
  const tried = new Set<number>();
  for (let step = 0; first >= 0 && first + step < last; step = 2 * step + 1) tried.add(first + step);
  const points = frontier
    .filter(({ slack }) => slack < NO_DEADLINE / 2)
    .map(({ cost, slack, buffering }) => ({ values: [cost, slack], buffering }));
  return {
    proposals: [...tried.add(last)].map((at) => frontier[at].buffering),
    curve: { axes: [costAxis, { name: 'slack', unit: 'ps' }], points },
  };
}

/** The points that no cheaper one matches in slack, cheapest first. */
export function paretoFrontier<Each extends { cost: number; slack: number }>(points: Each[]): Each[] {
  const frontier: Each[] = [];
  for (const point of points.toSorted((a, b) => a.cost - b.cost)) {
    const last = frontier.at(-1);
    if (last && point.slack <= last.slack + 1e-9) continue;
    if (last && point.cost - last.cost < 1e-9) frontier.pop();
    frontier.push(point);
  }
  return frontier;
}

export interface FrontierPoint {
  cost: number;
  slack: number;
  buffering: () => Buffering;
}
