import { Command, Option } from 'commander';
import { formatWarning } from '../../design/diagnostics.js';
import type { MetricName } from '../../evaluation/metrics.js';
import type { SlackChange } from '../../service/comparison/slackChanges.js';
import { remote, WARNING_FIELDS, warningOf, type ApiWarning } from '../client/remote.js';
import { withStrictOption } from '../support/options.js';
import { counted, metricLabel, printedWarnings, printWarning, table } from '../support/output.js';

interface Compared {
  metrics: { name: MetricName; values: { value: number | null; delta: number | null; verdict: string | null }[] }[];
  parameters: { name: string; values: (string | null)[] }[];
  changedNets: { totalCount: number };
  endpoints: { nodes: SlackChange[] };
  csv: string;
  warnings: ApiWarning[];
}

const QUERY = `query ($ids: [ID!]!) { comparison(solutionIds: $ids) {
  metrics { name values { value delta verdict } }
  parameters { name values }
  changedNets { totalCount }
  endpoints(first: 5) { nodes { name before after delta } }
  csv
  ${WARNING_FIELDS}
} }`;

export function compareCommand(): Command {
  const command = new Command('compare')
    .description('compare solutions with the first, of any revisions')
    .argument('<SOLUTION>', 'the first')
    .argument('<SOLUTION...>', 'one or more others')
    .addOption(new Option('--csv', 'print them as CSV').conflicts('json'));
  return remote(withStrictOption(command), async (api, first: string, others: string[], flags: { csv?: boolean }) => {
    const ids = [first, ...others];
    const { metrics, parameters, changedNets, endpoints, csv, warnings } = (
      await api.query<{ comparison: Compared }>(QUERY, { ids })
    ).comparison;
    warnings.map(warningOf).forEach(printWarning);
    const regressions = endpoints.nodes.filter(({ delta }) => delta < 0);
    const json = {
      metrics: Object.fromEntries(
        metrics.map(({ name, values }) => [
          name,
          {
            a: values[0].value,
            b: values[1].value,
            delta: values[1].delta,
            verdict: values[1].verdict?.toLowerCase() ?? null,
            values: values.map(({ value }) => value),
          },
        ]),
      ),
      changedNets: changedNets.totalCount,
      parameters: Object.fromEntries(parameters.map(({ name, values }) => [name, values])),
      regressions,
      warnings: printedWarnings().map(formatWarning),
    };
    const rows = metrics
      .filter(({ values }) => values.some(({ value }) => value !== null))
      .map(({ name, values: [own, ...rest] }) => [
        metricLabel(name),
        own.value,
        ...rest.flatMap(({ value, delta, verdict }) => [value, delta, verdict?.toLowerCase()]),
      ]);
    const sections = [
      table(['', first, ...others.flatMap((id) => [id, 'change', ''])], rows),
      parameters.length > 0 &&
        table(
          ['parameter', ...ids],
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
