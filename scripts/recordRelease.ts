// Records this version under test/released: its schema, its public names, and a small database with what it answers.
// The tests hold every later version to these.

import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { demoFiles, pushFiles, solve } from '../bench/support/apiSteps.js';
import { runCli, until } from '../bench/support/processes.js';
import { withPostgres, withServer } from '../bench/support/withPostgres.js';
import { ApiClient } from '../src/cli/client/apiClient.js';
import { diskFile } from '../src/formats/input/diskFile.js';
import type { SourceFile } from '../src/formats/input/sourceFile.js';
import { PACKAGE_VERSION } from '../src/store/packageRoot.js';
import { publicNames } from './publicNames.js';

const folder = join('test/released', PACKAGE_VERSION);
const example = (name: string): SourceFile => diskFile(join('examples', name), name);

async function fill(api: ApiClient): Promise<void> {
  const first = await pushFiles(api, 'chip', demoFiles(60), { message: 'Placed' });
  const { id: solutionId } = await solve(api, first.id, { auto: { slackMargin: 300 } });
  const { revision } = await api.mutate<{ revision: { id: string } }>(
    'revisionEdit',
    {
      expectedHeadId: first.id,
      changes: [
        { addBlockage: { x0: 0, y0: 0, x1: 2, y1: 2, blocks: 'BUFFERS' } },
        { setConstraints: 'set_load 9 [all_outputs]' },
      ],
    },
    'revision { id }',
  );
  await solve(api, revision.id, { globalRoute: {} }, { fromSolutionId: solutionId });
  await api.mutate('solutionApply', { solutionId, branch: 'applied' });
  await api.mutate('baselineSet', { circuitId: first.circuit.id, solutionId });
  await api.mutate('solutionLabel', { solutionId, add: ['kept'] });
  await api.mutate('solutionApprove', { solutionId });
  await api.mutate('commentCreate', {
    subjectId: solutionId,
    net: 'clk',
    body: 'Two lines,\n\twith a tab, a \\ and µm',
  });
  await api.mutate('refCreate', { revisionId: first.id, kind: 'TAG', name: 'v1' });
  await api.mutate('invitationCreate', { role: 'VIEWER' });
  await api.mutate('libraryCreate', {
    name: 'typed',
    buffers: [{ name: 'B', area: 1, inputCapacitance: 1, intrinsicDelay: 10, outputResistance: 500 }],
  });
  const tree = await pushFiles(api, 'tree', [example('tree.json')]);
  await api.mutate('sweepStart', { revisionId: tree.id, grid: { minCost: { targetSlack: [0, 100] } } });
  await solve(
    api,
    (
      await pushFiles(
        api,
        'floorplan',
        ['blocks', 'nets', 'pl'].map((kind) => example(`floorplan.${kind}`)),
      )
    ).id,
    { blockPlan: { tiles: 8 } },
  );
  await until(
    async () =>
      !JSON.stringify(await api.query('{ team { circuit(name: "tree") { runs { nodes { finishedAt } } } } }')).includes(
        'null',
      ),
  );
}

if (existsSync(folder)) throw new Error(`${folder} is recorded already; raise the version first`);
await withPostgres((DATABASE_URL) =>
  withServer(DATABASE_URL, [], async (api) => {
    await fill(api);
    const query = readFileSync('scripts/wholeDatabase.graphql', 'utf8');
    const answer = await api.query(query);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'answer.json'), `${JSON.stringify({ query, answer })}\n`);
    writeFileSync(join(folder, 'names.txt'), `${publicNames().join('\n')}\n`);
    copyFileSync('schema/schema.graphql', join(folder, 'schema.graphql'));
    const { code, stderr } = await runCli(['backup', join(folder, 'database.backup')], { DATABASE_URL });
    if (code !== 0) throw new Error(stderr);
  }),
);
