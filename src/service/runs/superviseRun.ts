import { MessageChannel } from 'node:worker_threads';
import { InputError } from '../../design/diagnostics.js';
import type { Progress } from '../../optimizers/runControl.js';
import { Database } from '../../store/database.js';
import { log } from '../../store/log.js';
import { appendEvent, failRun } from '../../store/runEvents.js';
import { Wakeups } from '../../store/wakeups.js';
import { ThreadPool } from '../threads/threadPool.js';
import { briefTransaction } from '../transactions.js';
import { beat, HEARTBEAT, requeue } from './queue.js';

/** Progress is stored at most this often. */
const PROGRESS_MS = 100;

/**
 * Sees one attempt through: its thread computes, while this stores its progress and heartbeats. The thread is ended
 * as soon as the run is no longer this attempt's. When `stopping` fires, the run goes back to the queue.
 */
export async function superviseRun(
  { database, wakeups, threads }: { database: Database; wakeups: Wakeups; threads: ThreadPool },
  { id, attempt }: { id: string; attempt: number },
  stopping: AbortSignal,
): Promise<void> {
  const logger = log.child({ runId: id, attempt });
  const lost = new AbortController();
  const { port1, port2 } = new MessageChannel();
  let unsaved: Progress | null = null;
  let lastBeat = performance.now();
  let isWriting = false;
  let wasWoken = false;

  const write = async (): Promise<void> => {
    if (isWriting || !(unsaved || wasWoken || performance.now() - lastBeat > HEARTBEAT.everyMs)) return;
    const progress = unsaved;
    [isWriting, wasWoken, unsaved, lastBeat] = [true, false, null, performance.now()];
    try {
      const isOurs = await (progress
        ? appendEvent(database, id, attempt, { status: 'RUNNING', ...progress })
        : beat(database, id, attempt));
      // A thread that has just stored its result is about to return, and is worth keeping.
      if (!isOurs) setTimeout(() => lost.abort(), 200).unref();
    } catch (error) {
      logger.warn({ fault: error }, 'A heartbeat failed');
    } finally {
      isWriting = false;
    }
  };
  let isFirst = true;
  port1.on('message', (progress: Progress) => {
    unsaved = progress;
    if (isFirst) void write();
    isFirst = false;
  });
  const timer = setInterval(() => void write(), PROGRESS_MS);
  const stopListening = wakeups.listen(id, () => (wasWoken = true));

  logger.info('Run started');
  try {
    await threads.run(
      'executeRun',
      { id, attempt, port: port2 },
      { signal: AbortSignal.any([lost.signal, stopping]), transferList: [port2] },
    );
    logger.info('Run ended');
  } catch (error) {
    if (lost.signal.aborted) logger.info('Run stopped: it is cancelled, or another worker has it');
    else if (stopping.aborted)
      await briefTransaction(database, (transaction) => requeue(transaction, id, attempt, 'its worker stopped'));
    else if (error instanceof InputError)
      await briefTransaction(database, (transaction) => failRun(transaction, id, attempt, error.code, error.message));
    else logger.error({ fault: error }, 'Run abandoned: it restarts once its heartbeat is missed');
  } finally {
    clearInterval(timer);
    stopListening();
    port1.close();
  }
}
