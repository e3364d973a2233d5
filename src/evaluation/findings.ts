import { EARLY, LATE } from '../design/minMax.js';
import type { PinId } from '../design/netlist.js';
import { isChecked, type Scene } from '../design/scene.js';
import type { Timer } from '../timing/timer.js';
import { totalOf, type PinSlack } from '../timing/timing.js';
import { Violations, type Violation } from '../timing/violations.js';
import type { TimingFigures } from './metrics.js';

/** What one scene's checks find, or the worst that several find at each pin. Slacks are worst first. */
export interface Findings {
  setup: (PinSlack & { scene: string })[];
  hold: (PinSlack & { scene: string })[];
  limits: (Violation & { scene: string })[];
}

export function findingsOf(scene: Scene, timer: Timer): Findings {
  const slacks = (minMax: number): Findings['setup'] =>
    (isChecked(scene, minMax) ? [...timer.endpoints(minMax), ...(minMax === LATE ? timer.busSlacks() : [])] : [])
      .sort((a, b) => a.slack - b.slack)
      .map(({ pin, slack }) => ({ pin, slack, scene: scene.name }));
  const limits = new Violations(timer).list().map((violation) => ({ ...violation, scene: scene.name }));
  return { setup: slacks(LATE), hold: slacks(EARLY), limits };
}

export function worstFindings(all: Findings[]): Findings {
  if (all.length === 1) return all[0];
  const worst = <T>(items: T[], keyOf: (item: T) => PinId | string, slackOf: (item: T) => number): T[] => {
    const seen = new Set<PinId | string>();
    return items.sort((a, b) => slackOf(a) - slackOf(b)).filter((item) => seen.size !== seen.add(keyOf(item)).size);
  };
  const slacks = (check: 'setup' | 'hold'): Findings['setup'] =>
    worst(
      all.flatMap((each) => each[check]),
      ({ pin }) => pin,
      ({ slack }) => slack,
    );
  const limits = worst(
    all.flatMap((each) => each.limits),
    ({ pin, check }) => `${pin} ${check}`,
    ({ value, limit }) => limit - value,
  );
  return { setup: slacks('setup'), hold: slacks('hold'), limits };
}

export function figuresOf({ setup, hold, limits }: Findings): TimingFigures {
  const total = (slacks: PinSlack[]): number | null => (slacks.length > 0 ? totalOf(slacks) : null);
  const count = (kind: Violation['check']): number => limits.filter(({ check }) => check === kind).length;
  return {
    worstSlack: setup.at(0)?.slack ?? null,
    totalNegativeSlack: total(setup),
    worstHoldSlack: hold.at(0)?.slack ?? null,
    totalNegativeHoldSlack: total(hold),
    slewViolations: count('slew'),
    capacitanceViolations: count('capacitance'),
    fanoutViolations: count('fanout'),
  };
}
