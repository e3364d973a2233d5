import type { TimingFigures } from './metrics.js';

/** What a design must pass to meet timing, each with what fails it. */
export const CHECKS = {
  setup: 'An endpoint has a negative setup slack',
  hold: 'An endpoint has a negative hold slack',
  slew: 'A pin is over its slew limit',
  capacitance: 'A driver is over its load limit',
  fanout: 'A driver is over its fanout limit',
} as const;

export type CheckName = keyof typeof CHECKS;

export function failedChecks(figures: TimingFigures): CheckName[] {
  const fails: Record<CheckName, boolean> = {
    setup: (figures.worstSlack ?? 0) < 0,
    hold: (figures.worstHoldSlack ?? 0) < 0,
    slew: figures.slewViolations > 0,
    capacitance: figures.capacitanceViolations > 0,
    fanout: figures.fanoutViolations > 0,
  };
  return (Object.keys(CHECKS) as CheckName[]).filter((check) => fails[check]);
}

export function isConstrained({ worstSlack, worstHoldSlack }: TimingFigures): boolean {
  return worstSlack !== null || worstHoldSlack !== null;
}

/** A design in which nothing is timed has not met timing. */
export function meetsTiming(figures: TimingFigures): boolean {
  return isConstrained(figures) && failedChecks(figures).length === 0;
}
