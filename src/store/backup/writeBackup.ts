import { createWriteStream, renameSync, rmSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { appliedMigrations, connectTo } from '../migrate.js';

// A backup is gzipped text: a line of JSON that names the migrations, and for each table a line of JSON, its rows in
// COPY's text format, and END_OF_TABLE.

export const BACKUP_FORMAT = 'slackline-backup/1';
export const END_OF_TABLE = '\\.';

export interface BackupTable {
  name: string;
  columns: string[];
}

export function copyTarget({ name, columns }: BackupTable): string {
  return `${pg.escapeIdentifier(name)} (${columns.map((column) => pg.escapeIdentifier(column)).join(', ')})`;
}

/** One consistent snapshot, taken while the service runs. The file appears only once it is whole. */
export async function writeBackup(url: string, path: string): Promise<void> {
  const client = await connectTo(url);
  const draft = `${path}.${process.pid}.partial`;
  async function* content(): AsyncGenerator<string | Buffer> {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    yield `${JSON.stringify({ format: BACKUP_FORMAT, migrations: [...(await appliedMigrations(client)).keys()].sort() })}\n`;
    for (const table of await tablesInOrder(client)) {
      yield `${JSON.stringify(table)}\n`;
      yield* client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
      yield `${END_OF_TABLE}\n`;
    }
  }
  try {
    await pipeline(content, createGzip({ level: 3 }), createWriteStream(draft, { mode: 0o600, flush: true }));
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
    await client.end();
  }
}

/** Each after those that it refers to. A foreign key that closes a cycle must be deferrable. */
async function tablesInOrder(client: pg.Client): Promise<BackupTable[]> {
  const { rows } = await client.query<BackupTable & { parents: string[] }>(`
    SELECT relname::text AS name,
      ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
      ARRAY(SELECT p.relname::text FROM pg_constraint JOIN pg_class p ON p.oid = confrelid WHERE conrelid = c.oid AND confrelid <> c.oid AND NOT condeferrable) AS parents
    FROM pg_class c WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> '_prisma_migrations' ORDER BY 1`);
  const ordered = new Map<string, BackupTable>();
  while (ordered.size < rows.length) {
    const { name, columns } = rows.find(
      (row) => !ordered.has(row.name) && row.parents.every((parent) => ordered.has(parent)),
    )!;
    ordered.set(name, { name, columns });
  }
  return [...ordered.values()];
}
