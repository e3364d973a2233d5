import { join } from 'node:path';
import { startApi } from '../../api/server/startApi.js';
import { setUpAccounts } from '../../service/accounts/setUpAccounts.js';
import { startWorker } from '../../service/runs/startWorker.js';
import { startEmbeddedPostgres } from '../../store/embedded/startEmbeddedPostgres.js';
import { migrate } from '../../store/migrate.js';
import { newTokenSecret } from '../../store/tokens.js';
import { readSettings } from './readSettings.js';
import { secretFile } from './secretFile.js';
import { seedDemo } from './seedDemo.js';
import { untilSignal } from './untilSignal.js';

export interface ServeFlags {
  port: number;
  host: string;
  dataDir: string;
  workers: number;
  demo?: boolean;
}

export async function runServer({ port, host, dataDir, workers, demo }: ServeFlags): Promise<void> {
  const env = readSettings();
  const stopOnSignal = untilSignal();
  const postgres = env.DATABASE_URL ? null : await startEmbeddedPostgres(dataDir);
  const url = env.DATABASE_URL ?? postgres!.url;
  const memoryMib = env.SLACKLINE_THREAD_MEMORY_MIB;
  const publicUrl = env.SLACKLINE_PUBLIC_URL ?? null;
  await migrate(url);

  // A laptop keeps its token beside its data, so that the link to sign in stays the same.
  const localSecretPath = join(dataDir, 'admin-token');
  const localSecret = postgres && !env.SLACKLINE_ADMIN_TOKEN ? secretFile(localSecretPath, newTokenSecret) : null;
  const secret = env.SLACKLINE_ADMIN_TOKEN ?? localSecret;
  const api = await startApi({
    url,
    host,
    port,
    threads: 2,
    memoryMib,
    publicUrl,
    requestsPerMinute: env.SLACKLINE_REQUESTS_PER_MINUTE,
  });
  const { admin, workingSecret } = await setUpAccounts(
    api.services.database,
    secret ? { name: localSecret ? 'local' : 'preset', secret } : null,
  );
  const worker = workers > 0 ? await startWorker({ url, threads: workers, memoryMib }) : null;
  const history = demo ? await seedDemo(api.services, admin) : null;

  const address =
    publicUrl?.replace(/\/$/, '') ??
    `http://${host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host}:${api.port}`;
  console.log(`Slackline is at ${address}, with its API at /graphql and GraphiQL at /graphiql`);
  const next = history ? `?next=/circuits/${history.circuitId}` : '';
  if (!workingSecret) {
    const origin = localSecret ? localSecretPath : 'SLACKLINE_ADMIN_TOKEN';
    if (secret) console.log(`The token in ${origin} was revoked or replaced, or its user is in no team.`);
    console.log('Sign in with your password or token. If you are locked out, run "slackline admin-token" here.');
  } else if (env.SLACKLINE_ADMIN_TOKEN) console.log('Sign in with the token in SLACKLINE_ADMIN_TOKEN.');
  else
    console.log(
      `\nSign in:\n  ${address}/sign-in${next}#${workingSecret}\n\nFor the command line:\n  export SLACKLINE_URL=${address} SLACKLINE_TOKEN=${workingSecret}\n`,
    );

  await stopOnSignal(async (drain) => {
    await history?.stop();
    return Promise.all([worker?.stop(drain), api.stop(drain)]);
  });
  await postgres?.stop();
}
