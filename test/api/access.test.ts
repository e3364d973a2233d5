import { readFileSync } from 'node:fs';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { beforeAll, expect, it } from 'vitest';
import { pushFiles, queueRun, solutionOfRun } from '../../bench/support/apiSteps.js';
import { sqlOn } from '../../bench/support/processes.js';
import { ApiClient } from '../../src/cli/client/apiClient.js';
import { example, useTeam } from '../support/server.js';

const server = useTeam();
const users = {};
const ids = {};
let upload;

beforeAll(async () => {
  const { admin, teamId } = server;
  for (const [login, role] of [
    ['viewer', 'VIEWER'],
    ['editor', 'EDITOR'],
    ['stranger', 'VIEWER'],
    ['spare', 'VIEWER'],
  ])
    users[login] = await server.addUser(login, role);
  await users.stranger.api.mutate('teamCreate', { name: 'elsewhere' });
  await admin.mutate('memberRemove', { userId: users.stranger.id });
  const revision = await pushFiles(admin, 'tree', [example('tree')]);
  const run = await queueRun(admin, revision.id, { minCost: {} });
  const solution = (await solutionOfRun(admin, run)).id;
  const { sweep } = await admin.mutate(
    'sweepStart',
    { revisionId: revision.id, grid: { maxSlack: {} } },
    'sweep { id }',
  );
  const { comment } = await admin.mutate(
    'commentCreate',
    { subjectId: solution, body: 'hello' },
    'comment { id thread { id } }',
  );
  const { invitation } = await admin.mutate('invitationCreate', { role: 'VIEWER' }, 'invitation { id }');
  upload = await admin.upload(example('line'), teamId);
  Object.assign(ids, {
    team: teamId,
    circuit: revision.circuit.id,
    revision: revision.id,
    library: revision.library.id,
    run,
    solution,
    sweep: sweep.id,
    thread: comment.thread.id,
    comment: comment.id,
    invitation: invitation.id,
    user: users.spare.id,
  });
});

const change = (name: string, input: object) => [
  `mutation ($input: ${name[0].toUpperCase()}${name.slice(1)}Input!) { ${name}(input: $input) { userErrors { code } } }`,
  { input },
];
const fetchById = (name: string) => [`{ ${name}(id: "${ids[name]}") { id } }`];

/** For each root field: the least that a caller must be, and a request. */
function requests() {
  const { team: teamId, circuit: circuitId, revision: revisionId, solution: solutionId, run: runId } = ids;
  const buffers = [{ name: 'b', inputCapacitance: 1, outputResistance: 1, intrinsicDelay: 1, area: 1 }];
  return {
    viewer: ['stranger', '{ viewer { user { id } } }'],
    algorithms: ['stranger', '{ algorithms { name } }'],
    node: ['viewer', `{ node(id: "${solutionId}") { id } }`],
    comparison: ['viewer', `{ comparison(solutionIds: ["${solutionId}", "${solutionId}"]) { csv } }`],
    check: ['viewer', `{ check(id: "${revisionId}", baselineId: "${solutionId}") { passed } }`],
    ...Object.fromEntries(
      ['team', 'circuit', 'revision', 'library', 'run', 'sweep', 'solution'].map((name) => [
        name,
        ['viewer', ...fetchById(name)],
      ]),
    ),
    runEvents: ['viewer', `subscription ($after: Int!) { runEvents(runId: "${runId}", after: $after) { sequence } }`],
    teamActivity: [
      'viewer',
      `subscription ($after: Int) { teamActivity(teamId: "${teamId}", after: $after) { sequence } }`,
    ],
    sessionCreate: ['outsider', ...change('sessionCreate', { login: 'spare', password: "spare's password" })],
    invitationAccept: [
      'outsider',
      ...change('invitationAccept', { secret: 'wrong', login: 'new', password: 'long enough!' }),
    ],
    sessionDelete: ['stranger', 'mutation { sessionDelete { userErrors { code } } }'],
    passwordSet: ['stranger', ...change('passwordSet', { password: 'short' })],
    tokenCreate: ['stranger', ...change('tokenCreate', { name: 'second' })],
    tokenRevoke: ['admin', ...change('tokenRevoke', { tokenId: users.spare.tokenId })],
    teamCreate: ['stranger', ...change('teamCreate', { name: 'default' })],
    commentCreate: ['viewer', ...change('commentCreate', { subjectId: ids.thread, body: 'reply' })],
    ...Object.fromEntries(
      Object.entries({
        libraryCreate: { teamId, name: 'typed', buffers },
        revisionCreate: { teamId, circuitName: 'line', files: [upload] },
        revisionEdit: { expectedHeadId: revisionId, changes: [{ setConstraints: 'set_load 3 t0' }] },
        solutionApply: { solutionId, branch: 'applied' },
        solutionAdopt: { solutionId, index: 0 },
        solutionLabel: { solutionId, add: ['x'] },
        solutionApprove: { solutionId },
        baselineSet: { circuitId, solutionId },
        refCreate: { revisionId, name: 'v1', kind: 'TAG' },
        refDelete: { circuitId, name: 'v1' },
        runStart: { revisionId },
        runRepeat: { runId },
        runCancel: { runId },
        sweepStart: { revisionId, grid: { auto: {} } },
        sweepCancel: { sweepId: ids.sweep },
        threadResolve: { threadId: ids.thread },
        circuitArchive: { circuitId, archived: false },
      }).map(([name, input]) => [name, ['editor', ...change(name, input)]]),
    ),
    invitationCreate: ['admin', ...change('invitationCreate', { teamId, role: 'ADMIN' })],
    invitationRevoke: ['admin', ...change('invitationRevoke', { invitationId: ids.invitation })],
    memberUpdate: ['admin', ...change('memberUpdate', { teamId, userId: ids.user, role: 'ADMIN' })],
    memberRemove: ['admin', ...change('memberRemove', { teamId, userId: ids.user })],
    circuitDelete: ['admin', ...change('circuitDelete', { circuitId })],
  };
}

const DENIALS = ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND'];

async function isAllowed(who: string, query: string, variables?: object) {
  const secret = users[who]?.secret ?? null;
  if (query.startsWith('subscription')) {
    const stream = new ApiClient(server.url, secret ?? '').follow(query, {});
    return stream.next().then(
      () => stream.return(null).then(() => true),
      ({ code }) => (expect(DENIALS).toContain(code), false),
    );
  }
  const { data, code } = await server.post(query, variables, secret);
  if (code) expect(DENIALS).toContain(code);
  const [value] = Object.values(data ?? {});
  return !code && value !== null && !DENIALS.includes(value.userErrors?.[0]?.code);
}

it('gives each root field to exactly those who may have it', async () => {
  const schema = buildClientSchema(await server.admin.query(getIntrospectionQuery()));
  const rootFields = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()].flatMap((type) =>
    Object.keys(type!.getFields()),
  );
  expect(Object.keys(requests()).sort()).toEqual(rootFields.sort());
  const ranks = ['outsider', 'stranger', 'viewer', 'editor', 'admin'];
  for (const who of ranks.slice(0, -1)) {
    for (const [name, [least, query, variables]] of Object.entries(requests())) {
      expect([who, name, await isAllowed(who, query, variables)]).toEqual([
        who,
        name,
        ranks.indexOf(who) >= ranks.indexOf(least),
      ]);
    }
  }
});

it("hides every kind of node, and the team's files, from another team", async () => {
  for (const id of Object.values(ids)) {
    const query = `{ node(id: "${String(id)}") { id } }`;
    expect([
      (await server.post(query)).data.node,
      (await server.post(query, {}, users.stranger.secret)).data.node,
    ]).toEqual([{ id }, null]);
  }
  const status = async (who: string, method: string, teamId = `?teamId=${ids.team}`) =>
    (
      await fetch(`${server.url}/files/${upload.sha256}${teamId}`, {
        method,
        body: method === 'PUT' ? readFileSync('examples/line.json') : null,
        headers: { authorization: `Bearer ${users[who]?.secret}` },
      })
    ).status;
  const everyone = ['outsider', 'stranger', 'viewer', 'editor'];
  expect(await Promise.all(everyone.map((who) => status(who, 'GET')))).toEqual([401, 404, 200, 200]);
  expect(await Promise.all(everyone.map((who) => status(who, 'PUT')))).toEqual([401, 404, 403, 201]);
  expect(await status('stranger', 'GET', '')).toBe(404);
  for (const id of [ids.revision, ids.solution]) {
    const answers = everyone.map((who) =>
      fetch(`${server.url}/layouts/${id}`, { headers: { authorization: `Bearer ${users[who]?.secret}` } }),
    );
    expect((await Promise.all(answers)).map((answer) => answer.status)).toEqual([401, 404, 200, 200]);
  }
});

it.each(['revoked token', 'removed member'])('ends the subscriptions of a %s', async (how) => {
  const user = await server.addUser(how, 'VIEWER');
  const stream = user.api.follow('subscription ($after: Int) { teamActivity(after: $after) { sequence summary } }', {});
  await stream.next();
  await (how === 'revoked token'
    ? user.api.mutate('tokenRevoke', { tokenId: user.tokenId })
    : server.admin.mutate('memberRemove', { userId: user.id }));
  await server.admin.mutate('commentCreate', { subjectId: ids.thread, body: `secret from the ${how}` });
  const drain = async () => {
    for await (const { summary } of stream) expect(summary).not.toContain(`secret from the ${how}`);
  };
  await expect(drain()).rejects.toMatchObject({ code: how === 'revoked token' ? 'UNAUTHENTICATED' : 'NOT_FOUND' });
});

it("signs a browser in with a cookie that only the server's own pages can use", async () => {
  const { headers } = await server.post(
    ...change('sessionCreate', { login: 'viewer', password: "viewer's password" }),
    null,
  );
  expect(headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
  const cookie = headers.get('set-cookie').split(';')[0];
  const whoAmI = (origin: string) => server.post('{ viewer { user { login } } }', {}, null, { cookie, origin });
  expect((await whoAmI(server.url)).data.viewer.user.login).toBe('viewer');
  expect((await whoAmI('http://other.example')).code).toBe('BAD_ORIGIN');
  await server.post('mutation { sessionDelete { userErrors { code } } }', {}, null, { cookie });
  expect((await whoAmI(server.url)).code).toBe('UNAUTHENTICATED');
});

it('limits failed sign-ins, lets tokens expire, uses an invitation once, and keeps the last admin', async () => {
  await server.addUser('forgetful', 'VIEWER');
  const signIn = (password: string) =>
    new ApiClient(server.url, '').mutate('sessionCreate', { login: 'forgetful', password }).catch(({ code }) => code);
  expect(new Set(await Promise.all(Array.from({ length: 10 }, () => signIn('wrong'))))).toEqual(
    new Set(['SIGN_IN_FAILED']),
  );
  expect(await signIn("forgetful's password")).toBe('RATE_LIMITED');

  const { secret } = await server.admin.mutate('tokenCreate', { name: 'brief', days: 0 }, 'secret');
  expect((await server.post('{ algorithms { name } }', {}, secret)).status).toBe(401);
  expect(JSON.stringify(await sqlOn(server.databaseUrl, 'SELECT * FROM "Token"'))).not.toContain(users.viewer.secret);

  const { link } = await server.json('team', 'invite', 'editor');
  const joined = await server.cli(
    ['account', 'join', link, '--login', 'ana'],
    { SLACKLINE_TOKEN: '' },
    'a good password\n',
  );
  expect((await server.cli(['team', 'members'], { SLACKLINE_TOKEN: joined.stdout })).stdout).toMatch(/ana +editor/);
  expect((await server.cli(['account', 'join', link, '--login', 'bo'], {}, 'a good password\n')).stderr).toContain(
    'INVITATION_INVALID',
  );
  expect((await server.cli(['team', 'role', server.login, 'viewer'])).stderr).toContain('LAST_ADMIN');
});
