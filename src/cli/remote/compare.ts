import { Command, Option } from 'commander';
import { fromEnum } from '../../api/core/names.js';
import { formatWarning } from '../../design/diagnostics.js';
import { CHANGE_FIGURES, SHOWN_METRICS, type MetricName } from '../../evaluation/metrics.js';
import type { SlackChange } from '../../service/comparison/slackChanges.js';
import { remote, SUBJECT_HELP, subjectIdOf, WARNING_FIELDS, warningOf, type ApiWarning } from '../client/remote.js';
import { withStrictOption } from '../support/options.js';
import {
  counted,
  metricLabel,
  printedWarnings,
  printWarning,
  table,
  withUnit,
  words,
  type TableCell,
} from '../support/output.js';

interface Figure<Name extends string = string> {
  name: Name;
  values: { value: number | null; delta: number | null; verdict: string | null }[];
}

interface Compared {
  metrics: Figure<MetricName>[];
  scenes: { name: string; metrics: Figure<MetricName>[] }[];
  changes: Figure<keyof typeof CHANGE_FIGURES>[];
  unfixed: { check: string; cause: string; counts: (number | null)[] }[];
  parameters: { name: string; values: (string | null)[] }[];
  changedNets: { totalCount: number };
  endpoints: { nodes: SlackChange[] };
  csv: string;
  warnings: ApiWarning[];
}

const QUERY = `query ($ids: [ID!]!) { comparison(ids: $ids) {
  metrics { name values { value delta verdict } }
  scenes { name metrics { name values { value delta verdict } } }
  changes { name values { value delta verdict } }
  unfixed { check cause counts }
  parameters { name values }
  changedNets { totalCount }
  endpoints(first: 5) { nodes { name before after delta } }
  csv
  ${WARNING_FIELDS}
} }`;

const CHECKED_METRICS = SHOWN_METRICS.filter((name) => /(Slack|Violations)$/.test(name));

export function compareCommand(): Command {
  const command = new Command('compare')
    .description('compare solutions and revisions with the first')
    .argument('<SUBJECT>', SUBJECT_HELP)
    .argument('<SUBJECT...>', 'one or more others')
    .addOption(new Option('--csv', 'print them as CSV').conflicts('json'));
  return remote(withStrictOption(command), async (api, first: string, others: string[], flags: { csv?: boolean }) => {
    const ids = await Promise.all([first, ...others].map((reference) => subjectIdOf(api, reference)));
    const { comparison } = await api.query<{ comparison: Compared }>(QUERY, { ids });
    const { metrics, scenes, changes, parameters, changedNets, endpoints, csv, warnings } = comparison;
    const unfixed = comparison.unfixed.map(({ check, cause, counts }) => ({
      check: fromEnum(check),
      cause: fromEnum(cause),
      counts,
    }));
    warnings.map(warningOf).forEach(printWarning);
    const regressions = endpoints.nodes.filter(({ delta }) => delta < 0);
    const json = {
      metrics: figuresJson(metrics),
      scenes: scenes.map((scene) => ({ name: scene.name, ...figuresJson(scene.metrics) })),
      changes: figuresJson(changes),
      unfixed,
      changedNets: changedNets.totalCount,
      parameters: Object.fromEntries(parameters.map(({ name, values }) => [name, values])),
      regressions,
      warnings: printedWarnings().map(formatWarning),
    };
    const headings = [first, ...others.flatMap((id) => [id, 'change', ''])];
    const sceneRows = scenes.flatMap((scene) =>
      metricRows(scene.metrics, CHECKED_METRICS).map((row) => [scene.name, ...row]),
    );
    const rows = [
      ...metricRows(metrics, SHOWN_METRICS),
      ...changes.flatMap((each) =>
        figureRow(withUnit(CHANGE_FIGURES[each.name].label, CHANGE_FIGURES[each.name].unit), each),
      ),
    ];
    const sections = [
      table(['', ...headings], rows),
      scenes.length > 1 && table(['scene', '', ...headings], sceneRows),
      unfixed.length > 0 &&
        table(
          ['unfixed', 'cause', first, ...others],
          unfixed.map(({ check, cause, counts }) => [check, words(cause), ...counts]),
        ),
      parameters.length > 0 &&
        table(
          ['parameter', first, ...others],
          parameters.map(({ name, values }) => [name, ...values]),
        ),
      regressions.length > 0 &&
        table(
          ['worst regressions', 'before (ps)', 'after (ps)'],
          regressions.map(({ name, before, after }) => [name, before, after]),
        ),
      `The first two differ in ${counted(changedNets.totalCount, 'net')}`,
    ];
    return { json, text: flags.csv ? csv.trimEnd() : sections.filter(Boolean).join('\n\n') };
  });
}

function figuresJson(figures: Figure[]): object {
  return Object.fromEntries(
    figures.map(({ name, values }) => [
      name,
      {
        a: values[0].value,
        b: values[1].value,
        delta: values[1].delta,
        verdict: values[1].verdict?.toLowerCase() ?? null,
        values: values.map(({ value }) => value),
      },
    ]),
  );
}

function metricRows(metrics: Figure[], names: MetricName[]): TableCell[][] {
  return names.flatMap((shown) =>
    figureRow(
      metricLabel(shown),
      metrics.find(({ name }) => name === shown)!,
    ),
  );
}

/** No row, if none of them has the figure. */
function figureRow(label: string, { values }: Figure): TableCell[][] {
  if (values.every(({ value }) => value === null)) return [];
  const [own, ...rest] = values;
  return [[label, own.value, ...rest.flatMap(({ value, delta, verdict }) => [value, delta, verdict?.toLowerCase()])]];
}
