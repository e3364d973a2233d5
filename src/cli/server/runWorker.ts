import { InputError } from '../../design/diagnostics.js';
import { startWorker } from '../../service/runs/startWorker.js';
import { migrate } from '../../store/migrate.js';
import { counted } from '../support/output.js';
import { readSettings } from './readSettings.js';
import { untilSignal } from './untilSignal.js';

export interface WorkerFlags {
  concurrency: number;
  healthPort?: number;
}

export async function runWorker({ concurrency, healthPort }: WorkerFlags): Promise<void> {
  const { DATABASE_URL: url, SLACKLINE_THREAD_MEMORY_MIB: memoryMib } = readSettings();
  if (!url) throw new InputError('BAD_SETTING', 'A worker needs DATABASE_URL');
  const stopOnSignal = untilSignal();
  await migrate(url);
  const worker = await startWorker({ url, threads: concurrency, memoryMib });
  const health =
    healthPort === undefined
      ? null
      : await (await import('../../api/server/serveHealth.js')).serveHealth(url, healthPort);
  console.log(
    `The worker is ready for ${counted(concurrency, 'run')} at a time${health ? `, with its health at http://127.0.0.1:${health.port}` : ''}`,
  );
  await stopOnSignal((drain) => worker.stop(drain));
  await health?.stop();
}
