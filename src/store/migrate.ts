import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Logger, runMigrations } from 'graphile-worker';
import pg from 'pg';
import { InputError } from '../design/diagnostics.js';
import { sha256 } from './hashes.js';
import { PACKAGE_ROOT } from './packageRoot.js';

export const MIGRATIONS_FOLDER: string = join(PACKAGE_ROOT, 'prisma', 'migrations');

// The lock and the table are Prisma's own, so that `prisma migrate` works on the same database.
const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

/** Brings our tables and the job queue's up to date. Several processes may call it at once. */
export async function migrate(url: string): Promise<void> {
  const client = await connectTo(url);
  try {
    await client.query('SELECT pg_advisory_lock($1)', [PRISMA_LOCK]);
    await client.query('BEGIN');
    await applyMigrations(client, migrationNames());
    await client.query('COMMIT');
    await runMigrations({ connectionString: url, logger: new Logger(() => () => {}) });
  } finally {
    // This also releases the lock, and rolls back a migration that failed.
    await client.end();
  }
}

/** Applies those of the named migrations that the database lacks, and verifies the others. Call it within a transaction. */
export async function applyMigrations(client: pg.Client, names: string[]): Promise<void> {
  await client.query(CREATE_HISTORY);
  const [known, applied] = [migrationNames(), await appliedMigrations(client)];
  const unknown = [...applied.keys(), ...names].find((name) => !known.includes(name));
  if (unknown) {
    const cause = `A newer Slackline wrote this data (migration ${unknown}); upgrade to read it`;
    throw new InputError('DATABASE_TOO_NEW', cause);
  }
  for (const name of names) {
    const script = readFileSync(join(MIGRATIONS_FOLDER, name, 'migration.sql'), 'utf8');
    // A checkout on Windows may have changed the line ends.
    const checksums = ['\n', '\r\n'].map((end) => sha256(script.replace(/\r?\n/g, end)));
    if (!applied.has(name)) await apply(client, name, script);
    else if (!checksums.includes(applied.get(name)!)) {
      const cause = `The migration ${name} is not the one that this database was given; install Slackline again, unchanged`;
      throw new InputError('MIGRATION_CHANGED', cause);
    }
  }
}

export async function connectTo(url: string): Promise<pg.Client> {
  try {
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 15_000 });
    await client.connect();
    return client;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new InputError('DATABASE_UNREACHABLE', `Cannot connect to Postgres: ${message || code}`);
  }
}

function migrationNames(): string[] {
  return readdirSync(MIGRATIONS_FOLDER)
    .filter((name) => existsSync(join(MIGRATIONS_FOLDER, name, 'migration.sql')))
    .sort();
}

/** Their checksums by name. */
export async function appliedMigrations(client: pg.Client): Promise<Map<string, string>> {
  const { rows } = await client.query<{ name: string; checksum: string }>(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL',
  );
  return new Map(rows.map(({ name, checksum }) => [name, checksum]));
}

async function apply(client: pg.Client, name: string, script: string): Promise<void> {
  await client.query(script);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), sha256(script), name],
  );
}
