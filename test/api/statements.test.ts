import { expect, it } from 'vitest';
import { fillHistory, historyQueries } from '../../bench/support/historyQueries.js';
import { countStatements } from '../../bench/support/statementCounter.js';
import { withServer } from '../../bench/support/withPostgres.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { useTeam } from '../support/server.js';

const server = useTeam();

it('sends as many SQL statements for a long page as for a short one', async () => {
  const { circuitId, solutionIds } = await fillHistory(server.admin, 8, 2);
  const counter = await countStatements(server.databaseUrl);
  await withServer(counter.url, ['--workers', '0'], async ({ url }) => {
    const api = new ApiClient(url, server.token);
    for (const [name, query] of Object.entries(historyQueries(circuitId, solutionIds))) {
      // The least of several leaves out what the server does in the background.
      const least = async (size: number) => {
        const counts: number[] = [];
        while (counts.length < 4) counts.push(await counter.during(() => api.query(query(size))));
        return Math.min(...counts);
      };
      const short = await least(3);
      expect(short).toBeGreaterThan(1);
      expect([name, await least(16)]).toEqual([name, short]);
    }
  }).finally(() => counter.close());
});
