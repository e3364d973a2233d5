import { Database } from '../store/database.js';
import { Wakeups } from '../store/wakeups.js';
import { ThreadPool, type PoolSettings } from './threads/threadPool.js';

/** What the use cases need in a process that takes requests. */
export interface Service {
  database: Database;
  wakeups: Wakeups;
  /** For imports, edits and exports. */
  writers: ThreadPool;
  /** One thread, so that what it keeps of a design serves the next question too. */
  inspector: ThreadPool;
  close(): Promise<unknown>;
}

export function openService(settings: PoolSettings): Service {
  const parts = {
    database: new Database(settings.url),
    wakeups: new Wakeups(settings.url),
    writers: new ThreadPool(settings, 1),
    inspector: new ThreadPool({ ...settings, threads: 1 }),
  };
  return { ...parts, close: () => Promise.all(Object.values(parts).map((part) => part.close())) };
}
