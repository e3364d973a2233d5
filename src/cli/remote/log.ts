import { Command } from 'commander';
import type { Metrics } from '../../evaluation/metrics.js';
import type { RevisionRow } from '../../store/rows.js';
import { asFlags, READ_OPTION_FIELDS, readOptionsFrom, type ApiReadOptions } from '../client/readOptionFields.js';
import { circuitIdOf, METRIC_FIELDS, PAGE_FIELDS, remote, shortTime } from '../client/remote.js';
import { numberIn } from '../support/options.js';
import { table } from '../support/output.js';

interface Logged extends Pick<RevisionRow, 'id' | 'number' | 'branch' | 'message' | 'changedNetCount'> {
  createdAt: string;
  author: { login: string };
  metrics: Metrics;
  readOptions: ApiReadOptions;
  bestSolution: { id: string; metrics: Metrics } | null;
}

export function logCommand(): Command {
  const command = new Command('log')
    .description("list a circuit's revisions, with the trend of their slack")
    .argument('<CIRCUIT>', 'its name')
    .option('--branch <NAME>', 'only those written to this branch')
    .option('--limit <N>', 'how many', numberIn(1, 1e9), 20);
  return remote(command, async (api, circuit: string, { branch, limit }: { branch?: string; limit: number }) => {
    const logged = await api.all<Logged>(
      `query ($id: ID!, $branch: String, $after: String) { circuit(id: $id) { revisions(after: $after, branch: $branch) { ${PAGE_FIELDS}
        nodes { id number branch message createdAt changedNetCount author { login } ${READ_OPTION_FIELDS} metrics ${METRIC_FIELDS} bestSolution { id metrics ${METRIC_FIELDS} } } } } }`,
      { id: await circuitIdOf(api, circuit), branch },
      limit,
    );
    const revisions = logged.map((each) => ({ ...each, readOptions: readOptionsFrom(each.readOptions) }));
    const rows = revisions.map((each) => [
      each.number,
      each.id,
      each.branch,
      shortTime(each.createdAt),
      each.author.login,
      each.metrics.worstSlack,
      each.bestSolution?.metrics.worstSlack,
      each.message ?? '',
      asFlags(each.readOptions),
    ]);
    return {
      json: revisions,
      text: table(['', 'revision', 'branch', 'UTC', 'author', 'slack (ps)', 'best (ps)', 'message', 'read with'], rows),
    };
  });
}
