import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges } from 'graphql';
import { describe, expect, it } from 'vitest';
import { solve } from '../../bench/support/apiSteps.js';
import { runCli, until } from '../../bench/support/processes.js';
import { withServer } from '../../bench/support/withPostgres.js';
import { publicNames } from '../../scripts/publicNames.js';
import { METRIC_FIELDS } from '../../src/cli/client/remote.js';
import { PACKAGE_VERSION } from '../../src/store/packageRoot.js';
import { freshDatabase } from '../support/server.js';

const versions = readdirSync('test/released').filter((name) => /^\d/.test(name));

const FIGURES = `fragment Figures on Metrics ${METRIC_FIELDS}
{ team { circuits(first: 10) { nodes {
  revisions { nodes { metrics { ...Figures } scenes { name checks library { id } } library { id } } }
  solutions { nodes { metrics { ...Figures } before { ...Figures } } }
} } } }`;

it('this version is recorded', () => expect(versions).toContain(PACKAGE_VERSION));

describe.each(versions)('what was written against %s', (version) => {
  const recorded = (name: string) => readFileSync(`test/released/${version}/${name}`, 'utf8');

  it('meets no breaking change in the GraphQL schema', () => {
    const now = buildSchema(readFileSync('schema/schema.graphql', 'utf8'));
    expect(findBreakingChanges(buildSchema(recorded('schema.graphql')), now)).toEqual([]);
  });

  it('finds every command, flag, parameter and export', () => {
    const now = new Set(publicNames());
    expect(
      recorded('names.txt')
        .trim()
        .split('\n')
        .filter((name) => !now.has(name)),
    ).toEqual([]);
  });

  it('opens its database whole, and can work on from it', async () => {
    const DATABASE_URL = await freshDatabase();
    expect(await runCli(['restore', `test/released/${version}/database.backup`], { DATABASE_URL })).toMatchObject({
      code: 0,
    });
    const { query, answer } = JSON.parse(recorded('answer.json'));
    await withServer(DATABASE_URL, [], async (api) => {
      expect(await api.query(query)).toEqual(answer);
      for (const { revisions, solutions } of answer.team.circuits.nodes) {
        const { revision } = await api.query(`{ revision(id: "${revisions.nodes[0].id}") { files { path sha256 } } }`);
        for (const { path, sha256 } of revision.files) {
          const hash = createHash('sha256');
          for await (const chunk of api.download(path)) hash.update(chunk);
          expect(hash.digest('hex')).toBe(sha256);
        }
        for (const { id } of solutions.nodes) {
          const { solution } = await api.query(`{ solution(id: "${id}") { files { name } } }`);
          expect(solution.files).toContainEqual({ name: 'metrics.json' });
        }
      }
      const figures = async () => {
        const { team } = await api.query(FIGURES);
        return team.circuits.nodes
          .flatMap(({ revisions, solutions }) => [...revisions.nodes, ...solutions.nodes])
          .flatMap(({ metrics, before }) => (before ? [metrics, before] : [metrics]));
      };
      await until(async () => (await figures()).every(({ logicArea }) => logicArea !== null));
      // These designs have no fill.
      for (const { logicArea, cellArea } of await figures()) expect(logicArea).toBeCloseTo(cellArea, 6);
      for (const { scenes, ...metrics } of await figures()) expect(scenes).toEqual([{ name: 'default', ...metrics }]);
      for (const { scenes, library } of (await api.query(FIGURES)).team.circuits.nodes[0].revisions.nodes)
        expect(scenes).toEqual([{ name: 'default', checks: ['SETUP', 'HOLD'], library }]);
      expect(await api.query(query)).toEqual(answer);

      const [chip] = answer.team.circuits.nodes;
      const next = await solve(api, chip.revisions.nodes[1].id, { auto: {} }, { fromSolutionId: chip.baseline.id });
      expect(next.reusedNetCount).toBeGreaterThan(0);

      expect(next.metrics.power).toBeCloseTo(next.metrics.dynamicPower + next.metrics.leakagePower, 9);
      const { comparison, check } = await api.query(`{
        comparison(ids: ["${chip.baseline.id}", "${next.id}"]) { warnings { code } }
        check(id: "${next.id}") { warnings { code } baseline { ... on Solution { metrics { dynamicPower } } } }
      }`);
      for (const { warnings } of [comparison, check]) expect(warnings).toContainEqual({ code: 'POWER_MODELS_DIFFER' });
      expect(check.baseline.metrics.dynamicPower).toBeNull();
    });
  });
});
