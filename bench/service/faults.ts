import { isDeepStrictEqual } from 'node:util';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { seededRandom } from '../../src/util/random.js';
import { demoFiles, eventsOf, pushFiles, queueRun, solutionOfRun, type Followed } from '../support/apiSteps.js';
import { crashPostgres } from '../support/crashPostgres.js';
import { ADMIN_TOKEN, Service, sleep, sqlOn, until } from '../support/processes.js';
import type { Figure } from '../support/runBenchmarks.js';
import { withPostgres } from '../support/withPostgres.js';

const [RUNS, FAULTS, SEEDS, CELLS] = [200, 100, 10, 1500];

/** Real processes on one Postgres, and the ways in which they fail. */
class Site {
  api!: Service;
  workers: Service[] = [];

  constructor(
    private readonly folder: string,
    readonly url: string,
  ) {}

  async start(port = '0'): Promise<void> {
    [this.api, ...this.workers] = await Promise.all([this.startApi(port), this.startWorker(), this.startWorker()]);
  }

  readonly faults: Record<string, (worker: number) => Promise<unknown>> = {
    'kill -9 of a worker': (worker) => this.replaceWorker(worker, 'SIGKILL'),
    'SIGTERM of a worker': (worker) => this.replaceWorker(worker, 'SIGTERM'),
    'a frozen worker': async (worker) => {
      this.workers[worker].child.kill('SIGSTOP');
      await sleep(10_000);
      this.workers[worker].child.kill('SIGCONT');
    },
    'kill -9 of the API': async () => {
      await this.api.stop('SIGKILL');
      this.api = await this.startApi(this.port);
    },
    'a cut LISTEN': () =>
      sqlOn(
        this.url,
        `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'slackline-listen'`,
      ),
    'a crash of Postgres': () => crashPostgres(this.folder),
    'a crash of everything': async () => {
      await this.stop();
      await crashPostgres(this.folder);
      await this.start(this.port);
    },
  };

  stop(): Promise<unknown> {
    return Promise.all([this.api, ...this.workers].map((service) => service.stop('SIGKILL')));
  }

  private get port(): string {
    return new URL(this.api.url).port;
  }

  private startApi(port: string): Promise<Service> {
    return Service.start(['serve', '--workers', '0', '--port', port], { DATABASE_URL: this.url });
  }

  private startWorker(): Promise<Service> {
    return Service.start(['worker'], { DATABASE_URL: this.url });
  }

  private async replaceWorker(worker: number, signal: NodeJS.Signals): Promise<void> {
    await this.workers[worker].stop(signal);
    this.workers[worker] = await this.startWorker();
  }
}

/** Starts two runs, each with its subscriber, before each fault. */
async function injectFaults(site: Site): Promise<Figure[]> {
  const random = seededRandom(1);
  const api = new ApiClient(site.api.url, ADMIN_TOKEN);
  const { id: revision } = await pushFiles(api, 'chip', demoFiles(CELLS));
  const targetOf = (run: number): number => -10 * (run % SEEDS);
  const streams = new Map<string, Promise<Followed[]>>();
  const kinds = Object.values(site.faults);
  let busy = 0;
  for (let run = 0; run < RUNS; run++) {
    const start = (): Promise<string> =>
      queueRun(api, revision, { minCost: { targetSlack: targetOf(run) } }, { force: true, idempotencyKey: `${run}` });
    const id = await until(() => start().catch(() => null));
    // A stream that fails has no end, and counts as broken.
    streams.set(
      id,
      eventsOf(api, id).catch(() => []),
    );
    if ((run + 1) % (RUNS / FAULTS) !== 0) continue;
    await sleep(100 + 600 * random());
    busy += Math.min(1, (await sqlOn(site.url, `SELECT FROM "Run" WHERE status = 'RUNNING'`)).length);
    await kinds[Math.floor(random() * kinds.length)](Math.floor(2 * random()));
  }

  const design = readDesign(demoFiles(CELLS), {}, () => {});
  const undisturbed = Array.from(
    { length: SEEDS },
    (_, run) => optimize(design, { algorithm: 'min-cost', parameters: { targetSlack: targetOf(run) } }).report.after,
  );
  const tally = { broken: 0, different: 0, restarted: 0, gaveUp: 0 };
  for (const [run, [id, stream]] of [...streams].entries()) {
    const events = await stream;
    const ends = events.filter(({ status }) => status !== 'QUEUED' && status !== 'RUNNING');
    if (events.some(({ sequence }, at) => sequence !== at + 1) || ends.length !== 1 || ends[0] !== events.at(-1))
      tally.broken++;
    if (ends[0]?.attempt > 1) tally.restarted++;
    if (ends[0]?.status !== 'SUCCEEDED') tally.gaveUp++;
    else if (
      !isDeepStrictEqual(
        (await until(() => solutionOfRun(api, id).catch(() => null))).metrics,
        undisturbed[run % SEEDS],
      )
    )
      tally.different++;
  }
  const [stored] = await sqlOn<Record<string, number>>(
    site.url,
    `SELECT (SELECT count(*) FROM "Run")::int AS runs, (SELECT count(*) FROM "Solution")::int AS solutions, (SELECT count(*) FROM "Run" WHERE "errorCode" = 'WORKER_LOST')::int AS lost`,
  );
  return [
    [`Faults injected (while a run was going)`, `${FAULTS} (${busy})`],
    ['Runs acknowledged; stored', `${streams.size}; ${stored.runs}`, stored.runs === RUNS && streams.size === RUNS],
    ['Runs that had to start again', `${tally.restarted}`],
    ['Runs that failed, having lost three workers', `${tally.gaveUp}`, tally.gaveUp === stored.lost],
    ['Solutions stored', `${stored.solutions}`, stored.solutions === RUNS - tally.gaveUp],
    ['Solutions unlike an undisturbed one', `${tally.different}`, tally.different === 0],
    ['Streams with a gap, a duplicate or not one end', `${tally.broken}`, tally.broken === 0],
  ];
}

export async function faults(): Promise<Figure[]> {
  return withPostgres(async (url, folder) => {
    const site = new Site(folder, url);
    await site.start();
    return injectFaults(site).finally(() => site.stop());
  });
}
