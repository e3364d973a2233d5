import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { z } from 'zod';
import { InputError } from '../../design/diagnostics.js';
import { $Enums, Prisma } from '../generated/client.js';
import { applyMigrations, connectTo, migrate } from '../migrate.js';
import { BACKUP_FORMAT, copyTarget, END_OF_TABLE } from './writeBackup.js';

const headerSchema = z.object({ format: z.literal(BACKUP_FORMAT), migrations: z.array(z.string()) });
const tableSchema = z.object({ name: z.string(), columns: z.array(z.string()) });

/** Loads a backup of this or an earlier release into an empty database, whole or not at all, and then migrates it. */
export async function restoreBackup(url: string, path: string): Promise<void> {
  const client = await connectTo(url);
  const text = createGunzip();
  const reading = pipeline(createReadStream(path), text);
  const lines = createInterface({ input: text })[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string | undefined> => (await lines.next()).value as string | undefined;
  reading.catch(() => {});
  try {
    const { migrations } = headerSchema.parse(JSON.parse((await nextLine()) ?? ''));
    await client.query('BEGIN');
    await startOver(client);
    await applyMigrations(client, migrations);
    await client.query('SET CONSTRAINTS ALL DEFERRED');
    for (let line = await nextLine(); line !== undefined; line = await nextLine()) {
      await pipeline(
        rowsOfTable(nextLine),
        client.query(copyFrom(`COPY ${copyTarget(tableSchema.parse(JSON.parse(line)))} FROM STDIN`)),
      );
    }
    await reading;
    await catchUpSequences(client);
    await client.query('COMMIT');
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause =
      error instanceof z.ZodError || error instanceof SyntaxError
        ? 'it is no Slackline backup'
        : (error as Error).message;
    throw new InputError('BAD_BACKUP', `nothing was restored: ${cause}`, { file: path });
  } finally {
    await client.end();
  }
  await migrate(url);
}

async function* rowsOfTable(nextLine: () => Promise<string | undefined>): AsyncGenerator<string> {
  for (let line = await nextLine(); line !== END_OF_TABLE; line = await nextLine()) {
    if (line === undefined) throw new Error('the file is cut short');
    yield `${line}\n`;
  }
}

/** A server that was only started has tables and a first admin, but nothing that anyone made; those make way. */
async function startOver(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ isOurs: boolean }>(`SELECT to_regclass('"Circuit"') IS NOT NULL AS "isOurs"`);
  if (!rows[0].isOurs) return;
  const { rowCount } = await client.query(
    'SELECT FROM "Circuit" UNION ALL SELECT FROM "BufferLibrary" UNION ALL (SELECT FROM "User" OFFSET 1) LIMIT 1',
  );
  if (rowCount)
    throw new InputError(
      'DATABASE_NOT_EMPTY',
      'The database holds circuits, libraries or users; restore into an empty one',
    );
  const { rows: drops } = await client.query<{ statement: string }>(
    `
    SELECT format('DROP TABLE IF EXISTS %I CASCADE', tablename) AS statement FROM pg_tables WHERE schemaname = current_schema() AND (tablename = ANY($1) OR tablename = '_prisma_migrations')
    UNION ALL SELECT format('DROP TYPE IF EXISTS %I CASCADE', typname) FROM pg_type WHERE typtype = 'e' AND typnamespace = current_schema()::regnamespace AND typname = ANY($2)`,
    [Object.keys(Prisma.ModelName), Object.keys($Enums)],
  );
  for (const { statement } of drops) await client.query(statement);
}

async function catchUpSequences(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ statement: string }>(`
    SELECT format('SELECT setval(pg_get_serial_sequence(%L, %L), coalesce(max(%I), 0) + 1, false) FROM %I', quote_ident(table_name), column_name, column_name, table_name) AS statement
    FROM information_schema.columns WHERE table_schema = current_schema() AND column_default LIKE 'nextval%'`);
  for (const { statement } of rows) await client.query(statement);
}
