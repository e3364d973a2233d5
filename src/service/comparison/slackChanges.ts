import { byName } from '../../design/library.js';
import type { EndpointSlack } from '../../evaluation/metrics.js';

/** ps. */
export interface SlackChange {
  name: string;
  before: number;
  after: number;
  delta: number;
}

/** Of the names that both have, with the worst regression first. */
export function slackChanges(before: EndpointSlack[], after: EndpointSlack[]): SlackChange[] {
  const old = new Map(before.map(({ name, slack }) => [name, slack]));
  return after
    .filter(({ name }) => old.has(name))
    .map(({ name, slack }) => ({ name, before: old.get(name)!, after: slack, delta: slack - old.get(name)! }))
    .sort((a, b) => a.delta - b.delta || byName(a, b));
}
