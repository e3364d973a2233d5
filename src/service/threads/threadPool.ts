import { join } from 'node:path';
import type { MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '../../design/diagnostics.js';
import { FieldError } from '../../store/fieldError.js';
import { log } from '../../store/log.js';
import { PACKAGE_ROOT } from '../../store/packageRoot.js';
import type { TaskResult, Tasks } from './tasks.js';

export interface PoolSettings {
  url: string;
  threads: number;
  /** For each thread's JavaScript heap. */
  memoryMib: number;
}

const MOST_WAITING = 500;

/** Runs tasks on threads with their own database connections. Threads run the built code. */
export class ThreadPool {
  private readonly pool: Piscina;

  constructor({ url, threads, memoryMib }: PoolSettings, warmThreads = 0) {
    this.pool = new Piscina({
      filename: join(PACKAGE_ROOT, 'dist/service/threads/tasks.js'),
      workerData: { url },
      execArgv: [],
      minThreads: warmThreads,
      maxThreads: threads,
      idleTimeout: 300_000,
      atomics: 'disabled',
      resourceLimits: { maxOldGenerationSizeMb: memoryMib, maxYoungGenerationSizeMb: Math.min(192, memoryMib / 8) },
    });
    this.pool.on('error', (error: unknown) => log.error({ fault: error }, 'An idle thread failed'));
  }

  async run<Name extends keyof Tasks>(
    name: Name,
    request: Parameters<Tasks[Name]>[1],
    options: { signal?: AbortSignal; transferList?: MessagePort[] } = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    if (this.pool.queueSize >= MOST_WAITING)
      throw new InputError('SERVER_BUSY', 'Too much work is waiting; try again soon');
    const result = (await this.pool.run({ name, request }, options).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new InputError('OUT_OF_MEMORY', 'It needed more memory than SLACKLINE_THREAD_MEMORY_MIB allows');
    })) as TaskResult;
    if ('refusal' in result) throw new FieldError(result.refusal.code, result.refusal.message, result.refusal.field);
    return result.value as Awaited<ReturnType<Tasks[Name]>>;
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
