import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { PrismaClient, type Prisma } from './generated/client.js';
import { log } from './log.js';

/** Prisma for rows, and plain `pg` for COPY and packed bytes, which Prisma is slow at. */
export interface Connection {
  prisma: Prisma.TransactionClient;
  sql: Pick<pg.ClientBase, 'query'>;
}

/** A connection on which both see, and are part of, the same transaction. */
export interface Transaction extends Connection {
  sql: pg.ClientBase;
}

const HOUR = 3_600_000;

/** Rows come without these, unless they are selected by name. */
const PACKED_COLUMNS = {
  bufferLibrary: { packed: true },
  revision: { manifest: true, netBitmap: true, endpoints: true, steps: true },
  solution: { edits: true, endpoints: true, unfixed: true, packedCurve: true, packedPlan: true },
} as const;

export class Database implements Connection {
  readonly sql: pg.Pool;
  readonly prisma: PrismaClient;
  private readonly clientsByProcess = new Map<number, pg.PoolClient>();

  constructor(
    readonly url: string,
    poolSize = 10,
  ) {
    this.sql = new pg.Pool({
      connectionString: url,
      max: poolSize,
      application_name: 'slackline',
      connectionTimeoutMillis: 60_000,
    });
    this.sql.on('error', (error) => log.warn({ fault: error }, 'An idle database connection broke'));
    this.sql.on('connect', (client) => {
      const { processID } = client as pg.PoolClient & { processID: number };
      this.clientsByProcess.set(processID, client);
      client.once('end', () => this.clientsByProcess.delete(processID));
      // The query in flight fails with the same error; without a listener, the process would end.
      client.on('error', () => {});
    });
    this.prisma = new PrismaClient({
      adapter: new PrismaPg(this.sql),
      transactionOptions: { maxWait: 60_000, timeout: HOUR },
      omit: PACKED_COLUMNS,
    }) as PrismaClient;
  }

  /** A transaction for bulk work. Prisma does not hand out its connection, so it is found by its server process. */
  transaction<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.prisma.$transaction(async (prisma) => {
      const [{ id }] = await prisma.$queryRaw<{ id: number }[]>`SELECT pg_backend_pid() AS id`;
      const sql = this.clientsByProcess.get(id);
      if (!sql) throw new Error('DATABASE_URL must lead straight to Postgres, not to a connection pooler');
      return work({ prisma, sql });
    });
  }

  async close(): Promise<void> {
    await this.prisma.$disconnect();
    await this.sql.end();
  }
}
