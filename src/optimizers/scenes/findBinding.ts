import type { PinId } from '../../design/netlist.js';
import { TIMER_NOISE, totalOf, type PinSlack } from '../../timing/timing.js';

/** What one timing of a scene found for setup, or for hold. */
export interface SlackSurvey<View> {
  view: View;
  /** Worst first. */
  slacks: PinSlack[];
  /** ps: an endpoint with more slack than this does not matter. */
  near: number;
  /** The TNS when the run began. */
  firstTotal: number;
}

/** The scenes that bind beside the `bound` ones: each is the worst at an endpoint that matters, or has lost TNS. */
export function bindingForSlack<View>(bound: View[], surveys: SlackSurvey<View>[]): View[] {
  const least = new Map<PinId, number>();
  const admit = ({ slacks }: SlackSurvey<View>): void => {
    for (const { pin, slack } of slacks) least.set(pin, Math.min(slack, least.get(pin) ?? Infinity));
  };
  surveys.filter(({ view }) => bound.includes(view)).forEach(admit);
  const others = surveys
    .filter(({ view, slacks }) => !bound.includes(view) && slacks.length > 0)
    .sort((a, b) => a.slacks[0].slack - b.slacks[0].slack);
  return others.flatMap((survey) => {
    const { view, slacks, near, firstTotal } = survey;
    const isWorst = slacks.some(({ pin, slack }) => slack < Math.min(near, (least.get(pin) ?? Infinity) - TIMER_NOISE));
    if (!isWorst && totalOf(slacks) >= firstTotal - TIMER_NOISE) return [];
    admit(survey);
    return [view];
  });
}

/** The scenes that find a limit broken which the `bound` ones and each other do not. */
export function bindingForLimits<View>(bound: View[], surveys: { view: View; broken: string[] }[]): View[] {
  const known = new Set(surveys.flatMap(({ view, broken }) => (bound.includes(view) ? broken : [])));
  return surveys
    .toSorted((a, b) => b.broken.length - a.broken.length)
    .flatMap(({ view, broken }) => {
      if (broken.every((each) => known.has(each))) return [];
      for (const each of broken) known.add(each);
      return [view];
    });
}
