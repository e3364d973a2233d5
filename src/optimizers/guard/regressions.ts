import type { TimingFigures } from '../../evaluation/metrics.js';
import { LEAST_REAL_GAIN, SLACK_NOISE } from '../net/netQuality.js';

/** The figures that no result may have worse than its input, as a message names them. */
const GUARDED = {
  totalNegativeSlack: 'the total negative slack',
  slewViolations: 'the slew violations',
  capacitanceViolations: 'the capacitance violations',
  fanoutViolations: 'the fanout violations',
} as const;

export type GuardedFigure = keyof typeof GUARDED;

export function regressions(before: TimingFigures, after: TimingFigures): GuardedFigure[] {
  return (Object.keys(GUARDED) as GuardedFigure[]).filter((name) =>
    name === 'totalNegativeSlack' ? (after[name] ?? 0) < (before[name] ?? 0) - SLACK_NOISE : after[name] > before[name],
  );
}

/** Only a worst slack that failed is worth a trade. */
export function gainsWorstSlack({ worstSlack: before }: TimingFigures, { worstSlack: after }: TimingFigures): boolean {
  if (before === null || after === null || before >= 0) return false;
  return after >= Math.min(0, before + LEAST_REAL_GAIN);
}

/** Such as `the fanout violations from 8 to 12`. */
export function describeRegressions(before: TimingFigures, after: TimingFigures): string {
  return regressions(before, after)
    .map((name) =>
      name === 'totalNegativeSlack'
        ? `${GUARDED[name]} ${fromTo(before[name], after[name])}`
        : `${GUARDED[name]} from ${before[name]} to ${after[name]}`,
    )
    .join(' and ');
}

export function fromTo(before: number | null, after: number | null): string {
  return `from ${before?.toFixed(1)} to ${after?.toFixed(1)} ps`;
}
