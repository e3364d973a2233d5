import { rmSync } from 'node:fs';
import type { TestProject } from 'vitest/node';
import { newDatabase, scratchFolder, Service, sqlOn } from '../../bench/support/processes.js';
import { startEmbeddedPostgres } from '../../src/store/embedded/startEmbeddedPostgres.js';

/** One real Postgres for all test files and, where there is a fresh build, one server for those that use `useTeam`. */
export default async function setup(project: TestProject) {
  // To try another version, name a server where the tests may create databases.
  const given = process.env.SLACKLINE_TEST_POSTGRES;
  const postgres = given ? { url: given, stop: async () => {} } : await startScratchPostgres();
  project.provide('postgres' as never, postgres.url as never);
  if (project.vite.config.mode !== 'built') return postgres.stop;

  const databaseUrl = await newDatabase(postgres.url);
  const service = await Service.start(['serve', '--workers', '1'], { DATABASE_URL: databaseUrl });
  project.provide('server' as never, { url: service.url, databaseUrl } as never);
  return () => service.stop().then(postgres.stop);
}

async function startScratchPostgres() {
  const folder = scratchFolder();
  const postgres = await startEmbeddedPostgres(folder);
  // Nothing need wait for the disk: a test that crashes Postgres starts its own.
  await sqlOn(postgres.url, 'ALTER SYSTEM SET fsync = off');
  await sqlOn(postgres.url, 'SELECT pg_reload_conf()');
  return { url: postgres.url, stop: () => postgres.stop().then(() => rmSync(folder, { recursive: true })) };
}
