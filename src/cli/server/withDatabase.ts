import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../design/diagnostics.js';

/** With DATABASE_URL, or else with the embedded database, whether or not a server has it open. */
export async function withDatabase<Result>(
  dataDir: string,
  mustExist: boolean,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const { DATABASE_URL: url } = (await import('./readSettings.js')).readSettings();
  if (url) return work(url);
  if (mustExist && !existsSync(join(dataDir, 'postgres')))
    throw new InputError('NO_DATABASE', 'there is no database here; give --data-dir or set DATABASE_URL', {
      file: dataDir,
    });
  const { borrowEmbeddedPostgres, startEmbeddedPostgres } =
    await import('../../store/embedded/startEmbeddedPostgres.js');
  const postgres = await (mustExist ? borrowEmbeddedPostgres : startEmbeddedPostgres)(dataDir);
  return work(postgres.url).finally(() => postgres.stop());
}
