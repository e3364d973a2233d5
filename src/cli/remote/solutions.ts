import { Command, Option } from 'commander';
import { toEnum } from '../../api/core/names.js';
import { METRIC_NAMES, type MetricName, type Metrics } from '../../evaluation/metrics.js';
import { circuitIdOf, done, found, METRIC_FIELDS, PAGE_FIELDS, remote } from '../client/remote.js';
import { collect, numberIn } from '../support/options.js';
import { table } from '../support/output.js';

export const SOLUTION_FIELDS = `id algorithm labels approvedAt revision { id number } parameters { name value isDefault } metrics ${METRIC_FIELDS}`;

export interface ListedSolution {
  id: string;
  algorithm: string;
  labels: string[];
  approvedAt: string | null;
  revision: { id: string; number: number };
  parameters: { name: string; value: string | null; isDefault: boolean }[];
  metrics: Metrics;
}

export function solutionJson({ id, revision, parameters, ...rest }: ListedSolution): object {
  return {
    solution: id,
    revision: revision.id,
    ...rest,
    parameters: Object.fromEntries(parameters.map(({ name, value }) => [name, value])),
  };
}

export function solutionTable(solutions: ListedSolution[]): string {
  const rows = solutions.map(({ id, revision, algorithm, parameters, metrics, labels, approvedAt }) => [
    id,
    revision.number,
    [algorithm, ...parameters.filter(({ isDefault }) => !isDefault).map(({ name, value }) => `${name}=${value}`)].join(
      ' ',
    ),
    metrics.worstSlack,
    metrics.totalNegativeSlack,
    metrics.logicArea,
    metrics.bufferCount,
    [...(approvedAt ? ['approved'] : []), ...labels].join(', '),
  ]);
  return table(
    ['solution', 'revision', 'algorithm', 'slack (ps)', 'total (ps)', 'logic area (µm²)', 'buffers', 'labels'],
    rows,
  );
}

interface Flags {
  orderBy?: MetricName;
  algorithm?: string[];
  branch?: string;
  label?: string;
  approved?: boolean;
  limit: number;
  csv?: boolean;
}

export function solutionsCommand(): Command {
  const command = new Command('solutions')
    .description("list a circuit's solutions, newest or best first")
    .argument('<CIRCUIT>', 'its name')
    .addOption(new Option('--order-by <METRIC>', 'rank by this').choices(METRIC_NAMES))
    .option('--algorithm <NAME>', 'only of this optimizer; repeatable', collect)
    .option('--branch <NAME>', 'only on this branch')
    .option('--label <LABEL>', 'only with this label')
    .option('--approved', 'only approved ones')
    .option('--limit <N>', 'how many', numberIn(1, 1e9), 20)
    .addOption(
      new Option('--csv', 'print all that match as CSV, oldest first').conflicts(['json', 'orderBy', 'limit']),
    );
  return remote(
    command,
    async (api, circuit: string, { orderBy, algorithm: algorithms, branch, label, approved, limit, csv }: Flags) => {
      const variables = { id: await circuitIdOf(api, circuit), filter: { algorithms, branch, label, approved } };
      if (csv) {
        const data = await api.query<{ circuit: { solutionsCsv: string } | null }>(
          'query ($id: ID!, $filter: SolutionFilter) { circuit(id: $id) { solutionsCsv(filter: $filter) } }',
          variables,
        );
        return done(found(data.circuit, `circuit ${circuit}`).solutionsCsv.trimEnd());
      }
      const solutions = await api.all<ListedSolution>(
        `query ($id: ID!, $filter: SolutionFilter, $orderBy: Metric, $after: String) { circuit(id: $id) {
        solutions(first: ${Math.min(limit, 500)}, after: $after, filter: $filter, orderBy: $orderBy) { nodes { ${SOLUTION_FIELDS} } ${PAGE_FIELDS} } } }`,
        { ...variables, orderBy: orderBy && toEnum(orderBy) },
        limit,
      );
      return { json: solutions.map(solutionJson), text: solutionTable(solutions) };
    },
  );
}
