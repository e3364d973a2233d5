import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { eventsOf, queueRun } from '../../bench/support/apiSteps.js';
import { runCli, Service, until } from '../../bench/support/processes.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { cliJson, freshDatabase, useFolder } from '../support/server.js';

const folder = useFolder();
const API_ONLY = ['--workers', '0'];

describe('on the embedded Postgres', () => {
  const start = (...args: string[]) =>
    Service.start(['serve', '--data-dir', join(folder, 'data'), ...args], { SLACKLINE_ADMIN_TOKEN: '' });
  const postgresPid = () =>
    Number(readFileSync(join(folder, 'data/postgres/data/postmaster.pid'), 'utf8').split('\n')[0]);
  let server: Service;
  afterAll(() => server?.stop());

  it('pushes, runs, streams, compares and exports, and keeps it all through Ctrl-C and kill -9', async () => {
    server = await start();
    const token = /SLACKLINE_TOKEN=(\S+)/.exec(server.output)![1];
    const json = (...args: string[]) => cliJson(args, { SLACKLINE_URL: server.url, SLACKLINE_TOKEN: token });
    const { files } = await json('generate', '--cells', '400', '--out', join(folder, 'design'));
    const pushed = await json('push', 'chip', ...files);
    expect(pushed.changedNets).toBeGreaterThan(400);

    const api = new ApiClient(server.url, token);
    const run = await queueRun(api, pushed.revision);
    const statusesSeen = new Set();
    const events = await eventsOf(
      api,
      run,
      0,
      async ({ worstSlack }) =>
        worstSlack !== null && statusesSeen.add((await api.query(`{ run(id: "${run}") { status } }`)).run.status),
    );
    expect(statusesSeen).toContain('RUNNING');
    expect(events.map(({ sequence }) => sequence)).toEqual(events.map((_, at) => at + 1));
    expect(events.at(-1)).toMatchObject({ status: 'SUCCEEDED', fraction: 1 });
    expect(await eventsOf(api, run, 2)).toEqual(events.slice(2));

    const first = await json('run', pushed.revision, '--algorithm', 'max-slack');
    expect(first).toMatchObject({
      reused: true,
      before: pushed.metrics,
      after: { worstSlack: events.at(-1)!.worstSlack, bufferCount: first.buffers.length },
    });
    expect(first.after.worstSlack).toBeGreaterThan(first.before.worstSlack + 100);
    expect((await json('optimize', ...files, '--algorithm', 'max-slack')).buffers).toEqual(first.buffers);
    const second = await json('run', 'chip', '--algorithm', 'max-slack', '--set', 'maxBuffers=20');
    const compared = await json('compare', first.solution, second.solution);
    expect(compared.metrics.bufferCount).toMatchObject({
      a: first.buffers.length,
      b: second.buffers.length,
      delta: second.buffers.length - first.buffers.length,
    });
    expect(compared.parameters).toEqual({ maxBuffers: [null, '20'] });
    expect(compared.changedNets).toBeGreaterThan(20);

    const out = join(folder, 'out');
    await json('export', first.solution, '--out', out);
    expect(readdirSync(out).sort()).toEqual(['design.def', 'design.spef', 'design.v', 'eco.tcl', 'metrics.json']);
    const timed = await json(
      'timing',
      join(out, 'design.def'),
      ...files.filter((file: string) => !file.endsWith('.def')),
    );
    expect(timed.worstSlack).toBeCloseTo(first.after.worstSlack, 6);

    await expect(start()).rejects.toThrow('DATA_FOLDER_IN_USE');
    const pid = postgresPid();
    expect(await server.stop('SIGINT')).toBe(0);
    await until(() => !existsSync(`/proc/${pid}/cwd`));
    server = await start(...API_ONLY);
    expect(await json('compare', first.solution, second.solution)).toEqual(compared);
    await server.stop('SIGKILL');
    server = await start(...API_ONLY);
    expect((await json('show', first.solution)).buffers).toEqual(first.buffers);

    await json('backup', join(folder, 'all.backup'), '--data-dir', join(folder, 'data'));
    const DATABASE_URL = await freshDatabase();
    const whole = readFileSync(join(folder, 'all.backup'));
    writeFileSync(join(folder, 'cut.backup'), whole.subarray(0, whole.length - 2000));
    expect(await runCli(['restore', join(folder, 'cut.backup')], { DATABASE_URL })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('nothing was restored'),
    });
    await (await Service.start(['serve', ...API_ONLY], { DATABASE_URL })).stop();
    expect((await runCli(['restore', join(folder, 'all.backup')], { DATABASE_URL })).code).toBe(0);
    expect((await runCli(['restore', join(folder, 'all.backup')], { DATABASE_URL })).stderr).toContain(
      'DATABASE_NOT_EMPTY',
    );
    const snapshot = () =>
      Promise.all([
        json('solutions', 'chip'),
        json('log', 'chip'),
        json('activity'),
        json('show', first.solution),
        json('compare', first.solution, second.solution),
      ]);
    const before = await snapshot();
    await server.stop();
    server = await Service.start(['serve', ...API_ONLY], { DATABASE_URL });
    expect(await snapshot()).toEqual(before);
    expect((await json('push', 'other', 'examples/tree.json')).changedNets).toBe(1);
  });
});
