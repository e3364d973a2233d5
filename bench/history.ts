import { ApiClient } from '../src/cli/client/apiClient.js';
import { readText } from '../src/formats/input/readText.js';
import { memoryFile } from '../src/formats/input/sourceFile.js';
import { seededRandom } from '../src/util/random.js';
import { pushCase, pushFiles, solve } from './support/apiSteps.js';
import { fillHistory, historyQueries } from './support/historyQueries.js';
import { printTable } from './support/printTable.js';
import { sqlOn } from './support/processes.js';
import { dataFile, openRoadCases } from './support/realDesigns.js';
import { countStatements } from './support/statementCounter.js';
import { percent, percentileOf, seeds } from './support/statistics.js';
import { withPostgres, withServer } from './support/withPostgres.js';

// What a small change to a design costs, and what a long history costs. Build first.
const DESIGN_TABLES = ['Revision', 'DesignChunk', 'NetPool', 'Net'];

async function storedBytes(databaseUrl: string): Promise<number> {
  const sums = DESIGN_TABLES.map((table) => `(SELECT coalesce(sum(pg_column_size(t.*)), 0) FROM "${table}" t)`);
  return Number((await sqlOn<{ bytes: string }>(databaseUrl, `SELECT ${sums.join(' + ')} AS bytes`))[0].bytes);
}

/** The DEF after so many random pairs of like cells have traded places. */
function withSwaps(def: string, pairs: number, seed: number): string {
  const random = seededRandom(seed);
  const cells = [...def.matchAll(/- \S+ (\S+)[^;]*?\+ PLACED (\( \d+ \d+ \) \w+)/g)].filter(
    ([text]) => !text.includes('+ NET'),
  );
  const swapped = new Map<string, string>();
  while (swapped.size < 2 * pairs) {
    const [a, b] = [0, 1].map(() => cells[Math.floor(random() * cells.length)]);
    if (a === b || a[1] !== b[1] || swapped.has(a[0]) || swapped.has(b[0])) continue;
    swapped.set(a[0], a[0].replace(a[2], b[2])).set(b[0], b[0].replace(b[2], a[2]));
  }
  return [...swapped].reduce((text, [old, now]) => text.replace(old, () => now), def);
}

async function smallChange(api: ApiClient, databaseUrl: string): Promise<string[][]> {
  const [entry] = openRoadCases(['aes_nangate45']);
  const first = await pushCase(api, entry);
  const firstBytes = await storedBytes(databaseUrl);
  const earlier = await solve(api, first.id, { auto: {} });
  const rows: string[][] = [];
  for (const seed of seeds(5)) {
    const before = await storedBytes(databaseUrl);
    const def = memoryFile('aes.def', withSwaps(readText(dataFile(entry.def)), 10, seed));
    const { id } = await pushFiles(api, entry.name, [def], { expectedHeadId: first.id, branch: `swap${seed}` });
    const added = (await storedBytes(databaseUrl)) - before;
    const cold = await solve(api, id, { auto: {} });
    const warm = await solve(api, id, { auto: {} }, { fromSolutionId: earlier.id });
    rows.push([
      String(seed),
      percent(added / firstBytes),
      `${cold.seconds.toFixed(1)} s`,
      `${warm.seconds.toFixed(2)} s`,
      `${(cold.seconds / warm.seconds).toFixed(1)}×`,
      percent((warm.metrics.worstSlack! - cold.metrics.worstSlack!) / entry.period, 2),
    ]);
  }
  return rows;
}

async function longHistory(databaseUrl: string): Promise<string[][]> {
  const { circuitId, solutionIds } = await withServer(databaseUrl, [], (api) => fillHistory(api, 100, 10));
  const counter = await countStatements(databaseUrl);
  return withServer(counter.url, ['--workers', '0'], async (api) => {
    const rows: string[][] = [];
    for (const [name, query] of Object.entries(historyQueries(circuitId, solutionIds))) {
      const cells = [name];
      for (const size of [10, 100]) {
        const [counts, times]: number[][] = [[], []];
        while (times.length < 21) {
          const start = performance.now();
          counts.push(await counter.during(() => api.query(query(size))));
          times.push(performance.now() - start);
        }
        cells.push(String(percentileOf(counts, 0.5)), `${percentileOf(times, 0.5).toFixed(0)} ms`);
      }
      rows.push(cells);
    }
    return rows;
  }).finally(() => counter.close());
}

await withPostgres(async (databaseUrl) => {
  printTable(
    ['Seed', 'Storage, of the first revision', 'Cold run', 'Run `from`', 'Faster', 'Worst slack gained, of the period'],
    await withServer(databaseUrl, [], (api) => smallChange(api, databaseUrl)),
  );
  console.log();
  printTable(
    ['With 1,000 solutions', 'Statements, page of 10', 'Median', 'Statements, page of 100', 'Median'],
    await longHistory(databaseUrl),
  );
});
