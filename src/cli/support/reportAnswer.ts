import { formatWarning } from '../../design/diagnostics.js';
import type { ChangeSummary } from '../../evaluation/changeSummary.js';
import { SHOWN_METRICS } from '../../evaluation/metrics.js';
import type { Unfixed } from '../../evaluation/unfixed.js';
import type { Report } from '../../optimizers/optimize.js';
import type { Detail } from '../../optimizers/optimizer.js';
import { groupBy } from '../../util/groupBy.js';
import { counted, formatNumber, metricLabel, table, verdictAnswer, words, type Answer } from './output.js';
import { sceneTable } from './sceneTable.js';

/** A solution of 0.1.0 was stored without its changes and violations. */
export type ShownReport = Omit<Report, 'changes' | 'unfixed'> & {
  changes: ChangeSummary | null;
  unfixed: Unfixed[] | null;
};

const SLACK_UNITS = { setup: ' ps', hold: ' ps', slew: ' ps', capacitance: ' fF', fanout: '' };

/** A report, with its warnings as text. */
export function reportAnswer(report: ShownReport, details: Detail[], more: object = {}): Answer {
  const { algorithm, seconds, stopReason, before, after, changes, unfixed, warnings } = report;
  const rows = SHOWN_METRICS.filter((name) => after[name] !== null).map((name) => [
    metricLabel(name),
    before[name],
    after[name],
    before[name] === null ? null : after[name]! - before[name],
  ]);
  const lines = details
    .filter(({ name }) => !(changes && name in changes))
    .map(({ description, value, unit }) => `${description}: ${formatNumber(value)}${unit ? ` ${unit}` : ''}`);
  const hasScenes = after.scenes.length > 1;
  const verdict = verdictAnswer(after);
  return {
    json: {
      ...report,
      ...verdict.json,
      warnings: warnings.map(formatWarning),
      details: Object.fromEntries(details.map(({ name, value }) => [name, value])),
      ...more,
    },
    text: [
      table(['', 'before', 'after', 'change'], rows),
      '',
      ...(hasScenes ? [sceneTable(after, before), ''] : []),
      ...(unfixed?.length ? [unfixedTable(unfixed, hasScenes), ''] : []),
      ...(changes ? [changesLine(changes)] : []),
      ...lines,
      `${algorithm} took ${seconds.toFixed(2)} s: ${words(stopReason)}`,
      verdict.text,
    ].join('\n'),
  };
}

function changesLine({ added, removed, resized, moved, netsToReroute, maxDisplacement }: ChangeSummary): string {
  const cells = `${counted(added, 'cell')} added, ${removed} removed, ${resized} resized, ${moved} moved`;
  const farthest = maxDisplacement > 0 ? `; the farthest move is ${formatNumber(maxDisplacement)} µm` : '';
  return `Changes: ${cells}; ${counted(netsToReroute, 'net')} to reroute${farthest}`;
}

/** One row for each check and cause, with its worst violation. The JSON has them all. */
function unfixedTable(unfixed: Unfixed[], hasScenes: boolean): string {
  const groups = [...groupBy(unfixed, ({ check, cause }) => `${check} ${cause}`).values()];
  return table(
    ['unfixed', 'count', 'the worst', 'slack', 'reason'],
    groups.map((group) => {
      const [{ check, endpoint, scene, slack, reason }] = group;
      return [
        check,
        group.length,
        hasScenes ? `${endpoint} in ${scene}` : endpoint,
        formatNumber(slack) + SLACK_UNITS[check],
        reason,
      ];
    }),
  );
}
