import { randomBytes } from 'node:crypto';
import { request } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  demoFiles,
  eventsOf,
  pushFiles,
  queueRun,
  solutionOfRun,
  type Followed,
} from '../../bench/support/apiSteps.js';
import { crashPostgres } from '../../bench/support/crashPostgres.js';
import { ADMIN_TOKEN, Service, sqlOn, until } from '../../bench/support/processes.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import type { Metrics } from '../../src/evaluation/metrics.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { startEmbeddedPostgres } from '../../src/store/embedded/startEmbeddedPostgres.js';
import { connectTo } from '../../src/store/migrate.js';
import { example, freshDatabase, useFolder, useServer } from '../support/server.js';

const folder = useFolder();
const shared = useServer(['--workers', '0']);

/**
 * An API process and a design. A test that kills the API or Postgres gives a database, and gets a process of its own.
 * Afterwards, whatever `start` started is stopped, and the shared database has no circuits again.
 */
async function deployment(context, url?: string, cells = CELLS) {
  const DATABASE_URL = url ?? shared.databaseUrl;
  if (!url) context.onTestFinished(() => sqlOn(DATABASE_URL, 'DELETE FROM "Circuit"'));
  const start = async (args: string[], env = {}) => {
    const service = await Service.start(args, { DATABASE_URL, ...env });
    context.onTestFinished(() => service.stop('SIGKILL'));
    return service;
  };
  const server = url ? await start(['serve', '--workers', '0']) : shared.service;
  const api = new ApiClient(server.url, ADMIN_TOKEN);
  const { id: revision } = await pushFiles(api, 'chip', demoFiles(cells), url ? {} : { teamId: shared.teamId });
  const sql = (text: string, ...values: unknown[]) => sqlOn(DATABASE_URL, text, values);
  const midway = (run: string, attempt = 1) =>
    until(
      async () =>
        (
          await sql(
            `SELECT FROM "RunEvent" WHERE "runId" = $1 AND attempt = $2 AND phase <> 'loading' AND status = 'RUNNING'`,
            run,
            attempt,
          )
        ).length,
    );
  const restartApi = () => start(['serve', '--workers', '0', '--port', new URL(server.url).port]);
  return { start, server, api, revision, sql, midway, restartApi };
}

/** Enough for a run to be caught midway. */
const CELLS = 1000;
/** Enough for an exact run to outgrow a small heap. */
const MANY_CELLS = 3000;
const FEW_CELLS = 50;
const reference = () =>
  optimize(
    readDesign(demoFiles(CELLS), {}, () => {}),
    { algorithm: 'max-slack' },
  ).report.after;
let expected: Metrics;
beforeAll(() => void (expected = reference()));

/** No gap, no duplicate, one final state, and one solution: the one that an undisturbed run finds. */
async function expectWhole({ api, sql }, run: string, following: Promise<Followed[]>) {
  const events = await following;
  expect(events.map(({ sequence }) => sequence)).toEqual(events.map((_, at) => at + 1));
  expect(events.filter(({ status }) => !['QUEUED', 'RUNNING'].includes(status))).toEqual([events.at(-1)]);
  expect((await solutionOfRun(api, run)).metrics).toEqual(expected);
  expect(await sql('SELECT FROM "Solution"')).toHaveLength(1);
  return events;
}

// One at a time: side by side, their servers starve the low-priority runs of other test files.
describe('a run survives', () => {
  it('kill -9 of its worker and of the API', async (context) => {
    const site = await deployment(context, await freshDatabase());
    const worker = await site.start(['worker']);
    const run = await queueRun(site.api, site.revision);
    const following = eventsOf(site.api, run);
    await site.midway(run);
    await Promise.all([worker.stop('SIGKILL'), site.server.stop('SIGKILL')]);
    // The next test sits the silence out.
    await site.sql(`UPDATE "Run" SET "heartbeatAt" = now() - interval '1 minute'`);
    await Promise.all([site.restartApi(), site.start(['worker'])]);
    expect((await expectWhole(site, run, following)).at(-1)!.attempt).toBe(2);
  });

  it('a frozen worker, whose writes are refused when it wakes', async (context) => {
    const site = await deployment(context);
    const frozen = await site.start(['worker']);
    const run = await queueRun(site.api, site.revision);
    const following = eventsOf(site.api, run);
    await site.midway(run);
    frozen.child.kill('SIGSTOP');
    await site.start(['worker']);
    await site.midway(run, 2);
    frozen.child.kill('SIGCONT');
    await until(() => /Run (stopped|ended|abandoned)|job was lost/.test(frozen.output));
    const attempts = (await expectWhole(site, run, following)).map(({ attempt }) => attempt);
    expect(attempts).toEqual(attempts.toSorted((a, b) => a - b));
  });

  it('a cut LISTEN connection, and Postgres going down hard', async (context) => {
    const postgres = await startEmbeddedPostgres(join(folder, 'own'));
    context.onTestFinished(() => postgres.stop());
    const site = await deployment(context, postgres.url);
    await site.start(['worker']);
    const run = await queueRun(site.api, site.revision);
    const following = eventsOf(site.api, run);
    expect(
      await site.sql(
        `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'slackline-listen'`,
      ),
    ).toHaveLength(2);
    await site.midway(run);
    await crashPostgres(join(folder, 'own'), async () =>
      expect((await fetch(`${site.server.url}/readyz`)).status).toBe(503),
    );
    await until(() => site.api.query('{ team { id } }').catch(() => null));
    await expectWhole(site, run, following);
  });

  it('a statement that is cut while its subscription opens', async (context) => {
    const site = await deployment(context, undefined, FEW_CELLS);
    const run = await queueRun(site.api, site.revision);
    const locker = await connectTo(shared.databaseUrl);
    await locker.query('BEGIN; LOCK "Run"');
    const following = eventsOf(site.api, run);
    const cutWaiting = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND datname = current_database()`;
    await until(async () => (await site.sql(cutWaiting)).length);
    await locker.end();
    await site.api.mutate('runCancel', { runId: run });
    expect((await following).map(({ status }) => status)).toEqual(['QUEUED', 'CANCELLED']);
  });

  it('SIGTERM, which lets it finish, after Ctrl-C gave it back', async (context) => {
    const site = await deployment(context);
    const run = await queueRun(site.api, site.revision);
    const following = eventsOf(site.api, run);
    for (const [at, signal] of (['SIGINT', 'SIGTERM'] as const).entries()) {
      const worker = await site.start(['worker']);
      await site.midway(run, at + 1);
      expect(await worker.stop(signal)).toBe(0);
    }
    expect((await expectWhole(site, run, following)).at(-1)!.attempt).toBe(2);
  });
});

describe('a run ends with its reason', () => {
  const outcome = async ({ api }, run: string) => (
    await eventsOf(api, run),
    (await api.query(`{ run(id: "${run}") { status errorCode } }`)).run
  );

  it('when it is cancelled, runs out of memory, throws, or keeps killing its worker', async (context) => {
    const site = await deployment(context, undefined, MANY_CELLS);
    const worker = await site.start(['worker', '--health-port', '0']);
    expect((await fetch(`${worker.url}/readyz`)).status).toBe(200);
    const cancelled = await queueRun(site.api, site.revision, {
      minCost: { epsilon: 0, slackThreshold: 1e6, siteSpacing: 0.05 },
    });
    await site.midway(cancelled);
    await site.api.mutate('runCancel', { runId: cancelled });
    expect(await outcome(site, cancelled)).toEqual({ status: 'CANCELLED', errorCode: null });
    await until(() => worker.output.includes('Run stopped'));
    await worker.stop();

    // A stored value that no optimizer accepts makes it throw.
    const throwing = await queueRun(site.api, site.revision);
    await site.sql(`UPDATE "Run" SET parameters = '{"seed": "x"}' WHERE id = $1`, throwing);
    const killer = await queueRun(site.api, site.revision);
    await site.sql(
      `UPDATE "Run" SET status = 'RUNNING', "lostAttempts" = 2, "heartbeatAt" = now() - interval '1 minute' WHERE id = $1`,
      killer,
    );
    const healthy = await site.start(['worker']);
    expect(await outcome(site, throwing)).toEqual({ status: 'FAILED', errorCode: 'BAD_PARAMETER' });
    expect(await outcome(site, killer)).toEqual({ status: 'FAILED', errorCode: 'WORKER_LOST' });
    await healthy.stop();

    // The limit is far below the need: just under it, the collector would keep the run alive for minutes.
    const hungry = await queueRun(site.api, site.revision, {
      minCost: { epsilon: 0, cost: 'POWER', sizeWires: true, siteSpacing: 20 },
    });
    await site.start(['worker'], { SLACKLINE_THREAD_MEMORY_MIB: '32' });
    expect(await outcome(site, hungry)).toEqual({ status: 'FAILED', errorCode: 'OUT_OF_MEMORY' });
  });
});

it('shares the workers between teams, and puts a single run before a sweep', async (context) => {
  const { api, start, sql } = await deployment(context, undefined, FEW_CELLS);
  const own = await pushFiles(api, 'tree', [example('tree')], { teamId: shared.teamId });
  const { team } = await api.mutate('teamCreate', { name: 'second' }, 'team { id }');
  const other = await pushFiles(api, 'tree', [example('tree')], { teamId: team.id });
  for (const { id } of [own, other])
    await api.mutate('sweepStart', { revisionId: id, grid: { maxSlack: { seed: [1, 2, 3] } } });
  await queueRun(api, own.id);
  await start(['worker']);
  await until(async () => (await sql('SELECT FROM "Solution"')).length === 7);
  const order = await sql(
    'SELECT "revisionId" = $1 AS own, "sweepId" IS NULL AS single FROM "Run" ORDER BY "startedAt"',
    own.id,
  );
  expect(order.map((run) => (run.single ? 'single' : run.own ? 'own' : 'other'))).toEqual([
    'single',
    'other',
    'own',
    'other',
    'own',
    'other',
    'own',
  ]);
});

it('keeps nothing of an upload whose client vanishes', async (context) => {
  const { server, sql } = await deployment(context, undefined, FEW_CELLS);
  const upload = request(`${server.url}/files?teamId=${shared.teamId}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${ADMIN_TOKEN}` },
  }).on('error', () => {});
  upload.write(randomBytes(3 * 2 ** 20));
  const unfinished = async () =>
    (await sql('SELECT FROM "FileChunk" JOIN "File" ON id = "fileId" WHERE sha256 IS NULL')).length;
  await until(unfinished);
  upload.destroy();
  await until(async () => (await unfinished()) === 0);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
});
