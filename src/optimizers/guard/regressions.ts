import type { TimingFigures } from '../../evaluation/metrics.js';
import { leastBy } from '../../util/leastBy.js';
import { LEAST_REAL_GAIN, SLACK_NOISE } from '../net/netQuality.js';

/** A design's figures in each of its scenes, always in the same order. */
export type FiguresByScene = ({ name: string } & TimingFigures)[];

/** As a message names them. */
const FIGURES: Record<keyof TimingFigures, string> = {
  totalNegativeSlack: 'the total negative slack',
  slewViolations: 'the slew violations',
  capacitanceViolations: 'the capacitance violations',
  fanoutViolations: 'the fanout violations',
  worstSlack: 'the worst slack',
  worstHoldSlack: 'the worst hold slack',
  totalNegativeHoldSlack: 'the total negative hold slack',
};

export const FIGURE_NAMES = Object.keys(FIGURES) as (keyof TimingFigures)[];

/** Every method keeps these by itself in the one scene that it works on. */
const KEPT_BY_METHODS = new Set<keyof TimingFigures>(['worstSlack', 'worstHoldSlack', 'totalNegativeHoldSlack']);

export interface Regression {
  scene: number;
  figure: keyof TimingFigures;
}

export function isSlack(figure: keyof TimingFigures): boolean {
  return figure.endsWith('Slack');
}

/** A slack that is met is as good as any other. */
export function isWorse(figure: keyof TimingFigures, before: TimingFigures, after: TimingFigures): boolean {
  const [was, is] = [before[figure] ?? 0, after[figure] ?? 0];
  return isSlack(figure) ? is < Math.min(0, was) - SLACK_NOISE : is > was;
}

/** The figures that a result may not have worse than its input. */
export function regressions(before: FiguresByScene, after: FiguresByScene): Regression[] {
  const guarded = FIGURE_NAMES.filter((figure) => before.length > 1 || !KEPT_BY_METHODS.has(figure));
  return before.flatMap((was, scene) =>
    guarded.filter((figure) => isWorse(figure, was, after[scene])).map((figure) => ({ scene, figure })),
  );
}

/** The index of the scene with the least setup slack. */
export function worstScene(figures: FiguresByScene): number {
  return leastBy([...figures.keys()], (scene) => figures[scene].worstSlack ?? Infinity);
}

/** Only a worst slack that failed is worth a trade, and only within its own scene. */
export function isTrade(before: FiguresByScene, after: FiguresByScene): boolean {
  const worst = worstScene(before);
  const [was, is] = [before[worst].worstSlack, after[worst].worstSlack];
  if (was === null || is === null || was >= 0 || is < Math.min(0, was + LEAST_REAL_GAIN)) return false;
  return regressions(before, after).every(({ scene, figure }) => scene === worst && !KEPT_BY_METHODS.has(figure));
}

/** Such as `the fanout violations from 8 to 12`. */
export function describeRegressions(before: FiguresByScene, after: FiguresByScene): string {
  return regressions(before, after)
    .map(({ scene, figure }) => {
      const [was, is] = [before[scene][figure], after[scene][figure]];
      const where = before.length > 1 ? ` in ${before[scene].name}` : '';
      return `${FIGURES[figure]}${where} ${isSlack(figure) ? fromTo(was, is) : `from ${was} to ${is}`}`;
    })
    .join(' and ');
}

export function fromTo(before: number | null, after: number | null): string {
  return `from ${before?.toFixed(1)} to ${after?.toFixed(1)} ps`;
}
