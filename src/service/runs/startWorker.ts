import { Logger, run } from 'graphile-worker';
import { Database } from '../../store/database.js';
import { sweepFiles } from '../../store/files/storedFile.js';
import { log } from '../../store/log.js';
import { idsLackingMetrics } from '../storedMetrics.js';
import { Wakeups } from '../../store/wakeups.js';
import { ThreadPool, type PoolSettings } from '../threads/threadPool.js';
import { claimRun, recoverRuns, RUN_TASK } from './queue.js';
import { superviseRun } from './superviseRun.js';

export interface RunningWorker {
  /** Takes no more runs. With `drain` it finishes those that it has; otherwise they go back to the queue. */
  stop(drain: boolean): Promise<void>;
}

const RECOVERY_MS = 1000;
const SWEEP_MS = 3_600_000;

/** Works on the queue, `settings.threads` runs at a time, and recovers the runs of workers that fell silent. */
export async function startWorker(settings: PoolSettings): Promise<RunningWorker> {
  const database = new Database(settings.url, settings.threads + 3);
  const parts = { database, wakeups: new Wakeups(settings.url), threads: new ThreadPool(settings, settings.threads) };
  const stopping = new AbortController();
  const runner = await run({
    pgPool: database.sql,
    concurrency: settings.threads,
    noHandleSignals: true,
    pollInterval: 1000,
    logger: new Logger(() => () => {}),
    crontab: '',
    taskList: {
      async [RUN_TASK]() {
        try {
          const claimed = await claimRun(database);
          if (claimed) await superviseRun(parts, claimed, stopping.signal);
        } catch (error) {
          log.warn({ fault: error }, 'A job was lost: recovery replaces it');
        }
      },
    },
  });

  const timers = [
    every(RECOVERY_MS, async () =>
      (await recoverRuns(database)).forEach((runId) => log.warn({ runId }, 'Run recovered from a silent worker')),
    ),
    every(SWEEP_MS, () => sweepFiles(database)),
  ];
  const ending = new AbortController();
  measureOlderRows(database, parts.threads, ending.signal).catch(warnOfHousekeeping);
  let stopped: Promise<void> | undefined;
  return {
    stop(drain) {
      if (!drain) stopping.abort();
      ending.abort();
      timers.forEach(clearInterval);
      return (stopped ??= runner.stop().then(async () => {
        await Promise.all([parts.threads.close(), parts.wakeups.close(), database.close()]);
      }));
    },
  };
}

/** One at a time, so that a run waits for no more than one. A row that fails is tried again at the next start. */
async function measureOlderRows(database: Database, threads: ThreadPool, signal: AbortSignal): Promise<void> {
  for (const id of await idsLackingMetrics(database)) {
    if (signal.aborted) return;
    await threads
      .run('addMissingMetrics', { id }, { signal })
      .catch((error: unknown) => signal.aborted || log.warn({ id, fault: error }, 'Its new metrics are not measured'));
  }
}

function warnOfHousekeeping(error: unknown): void {
  log.warn({ fault: error }, 'Housekeeping failed');
}

function every(milliseconds: number, work: () => Promise<void>): NodeJS.Timeout {
  let isBusy = false;
  return setInterval(() => {
    if (isBusy) return;
    isBusy = true;
    void work()
      .catch(warnOfHousekeeping)
      .finally(() => (isBusy = false));
  }, milliseconds);
}
