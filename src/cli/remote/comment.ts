import { Command } from 'commander';
import { circuitIdOf, commandGroup, done, PAGE_FIELDS, remote, revisionIdOf } from '../client/remote.js';

interface ListedThread {
  id: string;
  net: string | null;
  resolvedAt: string | null;
  revision: { id: string };
  solution: { id: string } | null;
  comments: { nodes: { body: string; author: { login: string } }[] };
}

export function commentCommand(): Command {
  const add = new Command('add')
    .description('start a thread, or reply to one')
    .argument('<SUBJECT>', 'a thread, solution or revision')
    .argument('<TEXT>', 'the comment')
    .option('--net <NAME>', 'the net that a new thread is about');
  return commandGroup('comment', 'discuss revisions, solutions and nets', [
    remote(add, async (api, subject: string, body: string, { net }: { net?: string }) => {
      const subjectId = /^(thr|sol)_\w{14}$/.test(subject) ? subject : await revisionIdOf(api, subject);
      const { comment } = await api.mutate<{ comment: { id: string; thread: { id: string } } }>(
        'commentCreate',
        { subjectId, body, net },
        'comment { id thread { id } }',
      );
      return done(`Added to ${comment.thread.id}`, { comment: comment.id, thread: comment.thread.id });
    }),
    remote(
      new Command('list')
        .description("list a circuit's open threads")
        .argument('<CIRCUIT>', 'its name')
        .option('--all', 'resolved ones too'),
      async (api, circuit: string, { all }: { all?: boolean }) => {
        const threads = await api.all<ListedThread>(
          `query ($id: ID!, $resolved: Boolean, $after: String) { circuit(id: $id) { threads(first: 10, after: $after, resolved: $resolved) { ${PAGE_FIELDS}
          nodes { id net resolvedAt revision { id } solution { id } comments(first: 1000) { nodes { body createdAt author { login } } } } } } }`,
          { id: await circuitIdOf(api, circuit), resolved: all ? null : false },
        );
        const textOf = ({ id, net, resolvedAt, revision, solution, comments }: ListedThread): string =>
          [
            `${id} on ${(solution ?? revision).id}${net ? `, net ${net}` : ''}${resolvedAt ? ' (resolved)' : ''}`,
            ...comments.nodes.map(({ author, body }) => `  ${author.login}: ${body}`),
          ].join('\n');
        return {
          json: threads.map((thread) => ({ ...thread, comments: thread.comments.nodes })),
          text: threads.map(textOf).join('\n\n') || 'No threads',
        };
      },
    ),
    remote(
      new Command('resolve')
        .description('resolve a thread')
        .argument('<THREAD>', 'its id')
        .option('--undo', 'open it again'),
      (api, threadId: string, { undo }: { undo?: boolean }) =>
        api
          .mutate('threadResolve', { threadId, resolved: !undo })
          .then(() => done(`${threadId} is ${undo ? 'open' : 'resolved'}`, { resolved: !undo })),
    ),
  ]);
}
