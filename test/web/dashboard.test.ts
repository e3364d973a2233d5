import { readFileSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { demoFiles, pushFiles, solve } from '../../bench/support/apiSteps.js';
import { launchBrowser } from '../../bench/support/browser.js';
import { cuttableProxy } from '../../bench/support/cuttableProxy.js';
import { ADMIN_TOKEN, Service, until } from '../../bench/support/processes.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { generateDesign } from '../../src/generator/generateDesign.js';
import { figure } from '../../src/web/ui/format.js';
import { CHIP_TEXTS } from '../service/smallChip.js';
import { COMMON_TEXTS, FAST, SCENE_TEXTS, SLOW } from '../service/smallScenes.js';
import { describeWith } from '../support/available.js';
import { example, useServer } from '../support/server.js';

const MARKUP = '<img src=x onerror=alert(1)>';

describeWith(['chromium'], 'the dashboard', () => {
  const server = useServer(['--workers', '0']);
  const problems: string[] = [];
  let browser: Browser;
  let worker: Service | undefined;
  const startWorker = async () => (worker ??= await Service.start(['worker'], { DATABASE_URL: server.databaseUrl }));

  beforeAll(async () => void (browser = await launchBrowser()));
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), worker?.stop()]));

  async function open(url: string) {
    const page = await (await browser.newContext()).newPage();
    page.setDefaultTimeout(60_000);
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', ({ message }) => problems.push(message));
    page.on(
      'request',
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || problems.push(request.url()),
    );
    await page.goto(url);
    return page;
  }
  const signedIn = (path = '/') => open(`${server.url}/sign-in?next=${path}#${ADMIN_TOKEN}`);
  const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
  const follow = (page: Page, name: string) => page.getByRole('link', { name, exact: true }).first().click();
  const choose = (page: Page, texts: Record<string, string>) =>
    page
      .locator('input[type=file]')
      .setInputFiles(
        Object.entries(texts).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
      );
  const pathOf = (page: Page) => new URL(page.url()).pathname;
  const picture = (page: Page) => page.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

  it('takes two people from files to a live run, a comparison, comments and a download', async () => {
    const page = await signedIn();
    await follow(page, 'Members');
    await press(page, 'Invite');
    const proxy = await cuttableProxy(server.url);
    const mate = await open((await page.getByLabel('The link').inputValue()).replace(server.url, proxy.url));
    await mate.getByLabel('Login').fill('editor');
    await mate.getByLabel('New password').fill('a long password');
    await press(mate, 'Join');
    await mate.getByText('There are no circuits yet.').waitFor();

    await follow(page, 'Circuits');
    await page.locator('input[type=file]').setInputFiles(
      generateDesign({ cells: 1200, seed: 1 }).map((file) => ({
        name: file.name,
        mimeType: 'text/plain',
        buffer: Buffer.from([...file.text()].join('')),
      })),
    );
    await page.getByLabel('Circuit name').fill(MARKUP);
    await press(page, 'Create the circuit');
    await follow(page, 'New run');
    const form = pathOf(page);
    await page.getByLabel('Effort').selectOption('low');
    await press(page, 'Start the run');

    // The teammate never reloads.
    await follow(mate, MARKUP);
    await follow(mate, 'Runs');
    await follow(mate, 'auto');
    await mate.getByText('Waiting for a worker').waitFor();
    await startWorker();
    await mate.getByText(/Phase: .* · [1-9]\d?%/).waitFor();
    proxy.cutWebSockets();
    await page.reload();
    for (const each of [page, mate]) await each.getByText('Succeeded').waitFor();
    const { run } = await server.admin.query(
      'query ($id: ID!) { run(id: $id) { parameters { name value } events(first: 1000) { nodes { worstSlack } } } }',
      { id: pathOf(page).split('/')[2] },
    );
    expect(run.parameters).toContainEqual({ name: 'effort', value: 'low' });
    const measured = run.events.nodes.filter(({ worstSlack }) => worstSlack !== null).length;
    expect(measured).toBeGreaterThan(3);
    for (const each of [page, mate])
      await expect
        .poll(() => each.locator('figure').first().locator('.mark').count(), { timeout: 30_000 })
        .toBe(measured);

    await page.goto(server.url + form);
    await page.getByRole('radio', { name: /^max-slack/ }).check();
    await press(page, 'Start the run');
    await follow(page, 'Open the solution');
    await follow(page, 'Comments');
    await mate.goto(proxy.url + pathOf(page));
    await page.getByLabel('New comment').fill(MARKUP);
    await press(page, 'Comment');
    expect(await mate.locator('.thread p').textContent()).toBe(MARKUP);
    await press(mate, 'Resolve');
    await page.getByRole('button', { name: 'Reopen' }).waitFor();
    expect(await page.locator('main img').count()).toBe(0);

    await follow(page, 'Files');
    const [download] = await Promise.all([page.waitForEvent('download'), follow(page, 'eco.tcl')]);
    expect(readFileSync(await download.path(), 'utf8')).toContain('slackline::add_cell sl_buf');

    await follow(page, MARKUP);
    await page.getByRole('button', { name: 'Buffer count' }).click();
    await expect.poll(() => page.locator('th[aria-sort]').textContent()).toContain('Buffer count');
    for (const row of [0, 1]) await page.getByLabel('Pick for a comparison').nth(row).check();
    await press(page, 'Compare 2');
    expect(await page.getByRole('row', { name: 'Buffer count' }).textContent()).toContain('worse');
    await page.getByRole('row', { name: 'algorithm auto max-slack' }).waitFor();
    await page.getByRole('checkbox', { name: /^Added/ }).waitFor();
    await mate.close();
    proxy.close();
  });

  it('draws a solution, and pans it by the keyboard', async () => {
    await startWorker();
    const { id, metrics } = await solve(server.admin, (await pushFiles(server.admin, 'drawn', demoFiles(400))).id, {
      auto: { effort: 'LOW' },
    });
    const page = await signedIn(`/solutions/${id}/layout`);
    expect(await page.locator('label', { hasText: 'New buffers' }).locator('small').textContent()).toBe(
      `${metrics.bufferCount}`,
    );
    await page.locator('.scale-bar').waitFor();
    await until(async () => (await picture(page)).length > 20_000);
    const whole = await picture(page);
    await page.locator('canvas').press('ArrowLeft');
    await expect.poll(() => picture(page)).not.toBe(whole);
    await page.locator('canvas').press('0');
    await expect.poll(() => picture(page)).toBe(whole);

    await follow(page, 'Nets');
    await page.getByLabel('Search nets').fill('in[3]');
    await press(page, 'in[3]');
    expect(await page.locator('label', { hasText: 'Driver' }).locator('small').textContent()).toBe('1');
    await follow(page, 'Paths');
    await page.getByRole('heading', { name: /^The path to/ }).waitFor();
    await follow(page, 'Power');
    await page.getByRole('cell', { name: 'Sequential' }).waitFor();
  });

  it('sweeps, and adopts a point of a curve', async () => {
    await startWorker();
    const page = await signedIn(`/revisions/${(await pushFiles(server.admin, 'tree', [example('tree')])).id}/new-run`);
    await page.getByRole('radio', { name: /^min-cost/ }).check();
    await page.getByRole('combobox', { name: 'Kind' }).selectOption('sweep');
    await page.getByLabel('Target slack').fill('0, soon');
    await press(page, 'Start the sweep');
    expect(await page.getByRole('alert').textContent()).toContain('“soon” is not a number');
    await page.getByLabel('Target slack').fill('0, 100');
    await press(page, 'Start the sweep');
    await page.getByText('2 have ended').waitFor();
    await page.locator('.mark').first().press('Enter');
    await follow(page, 'Trade-off');
    await page
      .getByRole('button', { name: /^Point 0:/ })
      .first()
      .press('Enter');
    await press(page, 'Adopt this point');
    expect(await page.locator('.tile', { hasText: 'Buffer count' }).locator('strong').textContent()).toBe('0');
  });

  it('says that hold fails, and that the constraints are not the baseline’s', async () => {
    await startWorker();
    const solveWith = async (sdc: string) => {
      const files = [...demoFiles(), memoryFile('more.sdc', `create_clock -name clk -period 9000 clk\n${sdc}`)];
      const revision = await pushFiles(server.admin, 'held', files);
      return {
        circuitId: revision.circuit.id,
        solutionId: (await solve(server.admin, revision.id, { auto: { effort: 'LOW' } })).id,
      };
    };
    const baseline = await solveWith('');
    await server.admin.mutate('baselineSet', baseline);
    const { solutionId } = await solveWith('set_clock_uncertainty -hold 500 clk');

    const page = await signedIn(`/solutions/${solutionId}`);
    expect(await page.locator('.tile', { hasText: 'Timing' }).locator('strong').textContent()).toBe('✕ Fails hold');
    await page.getByRole('row', { name: /^Worst hold slack .* failed$/ }).waitFor();
    await page.getByText(/have different constraints.*clocks clk/).waitFor();

    const { solution } = await server.admin.query(
      `{ solution(id: "${solutionId}") { holdEndpoints(first: 20) { nodes { name } } } }`,
    );
    const names = solution.holdEndpoints.nodes.map(({ name }) => name);
    await follow(page, 'Paths');
    await page.getByRole('heading', { name: 'Setup endpoints, worst first' }).waitFor();
    await page.getByLabel('Check', { exact: true }).selectOption('hold');
    const list = page.getByRole('region', { name: 'Hold endpoints, worst first' });
    const listed = () => list.locator('tbody td:first-child').allTextContents();
    await expect.poll(listed, { timeout: 30_000 }).toEqual(names);
    expect(await list.locator('tbody td').nth(1).textContent()).toMatch(/[-−]\d/);
    await page.getByLabel('Search endpoints').fill(names[12]);
    await expect.poll(listed, { timeout: 30_000 }).toEqual([names[12]]);

    await page.goto(`${server.url}/compare?ids=${baseline.solutionId},${solutionId}`);
    await page.getByRole('row', { name: /^In doubt .* CONSTRAINTS_DIFFER$/ }).waitFor();
    await follow(page, 'held');
    await page.getByRole('cell', { name: '✓ Met' }).waitFor();
  });

  it('compares a solution with a revision, and holds that to a limit', async () => {
    await startWorker();
    const revision = await pushFiles(server.admin, 'judged', demoFiles());
    const { metrics } = await solve(server.admin, revision.id);
    const page = await signedIn(`/circuits/${revision.circuit.id}/revisions`);
    await page.getByLabel('Pick for a comparison').check();
    await follow(page, 'Overview');
    await page.getByRole('region', { name: 'Leaderboard' }).getByLabel('Pick for a comparison').check();
    await press(page, 'Compare 2');
    await page.getByRole('row', { name: `Cells added 0 ${metrics.bufferCount} +` }).waitFor();
    await follow(page, 'A: revision 1 (main)');
    await page.getByRole('combobox', { name: 'Metric' }).selectOption('logicArea');
    await page.getByRole('combobox', { name: 'Must be' }).selectOption('max');
    await page.getByLabel('Limit').fill('1.5');
    await press(page, 'Add the limit');
    await page.getByRole('row', { name: /^Logic area .* at most 1.5 ✕ failed$/ }).waitFor();
  });

  it("says that a solution's branch has moved on, applies it on a new one, and shows the read options", async () => {
    await startWorker();
    const options = { wireRc: { resistance: 8, capacitance: 0.4 } };
    const { id: expectedHeadId } = await pushFiles(server.admin, 'moving', demoFiles(), { options });
    const { id, metrics } = await solve(server.admin, expectedHeadId);
    const page = await signedIn(`/solutions/${id}`);
    const apply = page.getByRole('button', { name: 'Apply', exact: true });
    await apply.waitFor();
    const changes = [{ setConstraints: 'set_clock_uncertainty 100 [get_clocks clk]' }];
    await server.admin.mutate('revisionEdit', { expectedHeadId, changes });
    await page.getByText('made for revision 1, and main is now at revision 2').waitFor();
    expect(await apply.count()).toBe(0);

    await page.getByLabel('Branch name').fill('as made');
    await press(page, 'Apply on a new branch');
    await page.getByText('8 Ω/µm, 0.4 fF/µm').waitFor();
    const { revision } = await server.admin.query(
      `{ revision(id: "${pathOf(page).split('/')[2]}") { branch metrics { worstSlack } } }`,
    );
    expect(revision).toEqual({ branch: 'as made', metrics: { worstSlack: metrics.worstSlack } });

    await page.goto(`${server.url}/solutions/${id}`);
    page.once('dialog', (dialog) => void dialog.accept());
    await press(page, 'Merge into main');
    await page.getByRole('row', { name: /merged into revision 2.*SOLUTION_MERGED/ }).waitFor();
  });

  it('takes the files and values that an SDC needs, and shows them', async () => {
    const page = await signedIn();
    const texts = {
      ...CHIP_TEXTS,
      'demo.sdc': 'set period $::env(PERIOD); source /flow/clock.inc',
      'clock.inc': 'create_clock -name clk -period $period',
    };
    await choose(page, texts);
    await page.getByLabel('Circuit name').fill('sourcing');
    await page.getByLabel('clock.inc runs only').check();
    await page.getByText('How to read the files').click();
    await page.getByLabel('Values for the SDC').fill('PERIOD = 700\n\nNOTE=a=b\n');
    await press(page, 'Create the circuit');
    await page.getByText('PERIOD=700, NOTE=a=b').waitFor();
    expect(await page.locator('dt:text("Sourced files") + dd').textContent()).toBe('clock.inc');
  });

  it('sets up scenes, shows them against the checks, and keeps the chosen one in the address', async () => {
    await startWorker();
    const page = await signedIn();
    await choose(page, { 'bad.json': '{"scenes": [{"name": "a", "libs": []}]}' });
    expect(await page.getByRole('alert').textContent()).toContain('bad.json: a scene has no field libs');
    const scenes = [SLOW, { ...FAST, liberty: ['../pdk/fast.lib'], spef: [], wireRc: [2, 0.1], checks: ['hold'] }];
    await choose(page, { ...COMMON_TEXTS, ...SCENE_TEXTS, 'scenes.json': JSON.stringify({ scenes }) });
    await page.getByRole('group', { name: 'Scene 2' }).waitFor();
    await press(page, 'Add a scene');
    const third = page.getByRole('group', { name: 'Scene 3' });
    await third.getByLabel('Name').fill('scan');
    for (const file of ['fast.lib', 'scan.sdc', 'min.spef']) await third.getByLabel(file).check();
    await page.getByLabel('Circuit name').fill('scenes');
    await press(page, 'Create the circuit');
    await page.getByText('fast.lib, func.sdc, 2 Ω/µm, 0.1 fF/µm, hold only').waitFor();

    const id = pathOf(page).split('/')[2];
    const { revision } = await server.admin.query(
      `{ revision(id: "${id}") { metrics { scenes { worstSlack worstHoldSlack } } } }`,
    );
    const [slow, fast, scan] = revision.metrics.scenes;
    const matrix = page.getByRole('region', { name: 'Scenes' });
    const row = (name: string) => matrix.getByRole('row', { name: new RegExp(`^${name} `) });
    const shown = (slack: number) => `${slack < 0 ? '✕' : '✓'} ${figure(slack)}`;
    expect(await row('slow').getByRole('link').first().textContent()).toBe(shown(slow.worstSlack));
    expect((await row('fast').getByRole('cell').allTextContents()).slice(1, 3)).toEqual([
      'Not checked',
      expect.stringContaining(shown(fast.worstHoldSlack)),
    ]);
    await row('scan').getByRole('link').first().click();
    const firstSlack = (title: string) =>
      page.getByRole('region', { name: title }).locator('tbody tr:first-child td:last-child').textContent();
    expect(await firstSlack('Setup endpoints, worst first')).toBe(figure(scan.worstSlack));
    await follow(page, 'Nets');
    expect(await firstSlack('Nets, worst first')).toBe(figure(scan.worstSlack));
    await page.getByLabel('Scene', { exact: true }).selectOption('');
    await expect.poll(() => firstSlack('Nets, worst first')).toBe(figure(slow.worstSlack));

    const solution = await solve(server.admin, id);
    await page.goto(`${server.url}/solutions/${solution.id}`);
    expect(await row('slow').textContent()).toContain('better');
    await page.goto(`${server.url}/compare?ids=${id},${solution.id}&scene=scan`);
    await page.getByRole('heading', { name: 'Endpoints in scan, worst regression first' }).waitFor();
    expect(await row('slow B').textContent()).toContain(shown(solution.metrics.scenes[0].worstSlack!));

    await follow(page, 'scenes');
    await page.getByLabel('Scene', { exact: true }).selectOption('scan');
    await page
      .getByRole('button', { name: `As pushed: 1, ${figure(scan.worstSlack)}` })
      .first()
      .waitFor();
    await follow(page, 'Revisions');
    await press(page, 'Change the scenes');
    await page.getByRole('group', { name: 'Scene 1' }).getByRole('button', { name: 'Remove the scene' }).click();
    await press(page, 'Create the revision');
    await page.getByRole('heading', { name: 'Revision 2' }).waitFor();
    expect(await matrix.locator('tbody td:first-child').allTextContents()).toEqual(['fast', 'scan']);
  });

  it('names the place of a fault in a file, and says what is not found', async () => {
    const page = await signedIn();
    await page
      .locator('input[type=file]')
      .setInputFiles({ name: 'bad.json', mimeType: 'text/plain', buffer: Buffer.from('{\n"nets": [,]\n}') });
    await page.getByLabel('Circuit name').fill('bad');
    await press(page, 'Create the circuit');
    expect(await page.getByRole('alert').textContent()).toContain('bad.json:2');
    await page.goto(`${server.url}/solutions/none`);
    await page.getByText('There is no such solution').waitFor();
  });

  it('sends a stranger to sign in, and then on to the shared address', async () => {
    await server.addUser('viewer', 'VIEWER');
    const page = await open(`${server.url}/teams/${server.teamId}/members`);
    await page.getByLabel('Login').fill('viewer');
    await page.getByLabel('Password', { exact: true }).fill("viewer's password");
    await press(page, 'Sign in');
    await page.getByRole('row', { name: 'viewer Viewer' }).waitFor();
    expect(await page.getByRole('button', { name: 'Invite' }).count()).toBe(0);
    expect(problems.splice(0)).toEqual([expect.stringContaining('401')]);
  });
});
