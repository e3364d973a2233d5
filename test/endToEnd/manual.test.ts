import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { buildProgram } from '../../src/cli/program.js';
import { describeWith } from '../support/available.js';
import { useTeam } from '../support/server.js';

const server = useTeam();
const pages = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];
const blocksOf = (page: string) => [...readFileSync(page, 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms)];

describeWith(['curl'], 'the manual', () => {
  it("runs the API page's examples in order, each on what those before it gave", async () => {
    const env = { ...process.env, SLACKLINE_URL: server.url, SLACKLINE_TOKEN: server.token };
    const known: Record<string, unknown> = {};
    const remember = (name: string, value) => {
      if (value?.id) known[name] = value.id;
      if (name === 'userErrors') expect(value).toEqual([]);
      if (value instanceof Object) for (const [key, inner] of Object.entries(value)) remember(key, inner);
    };
    const outputs: string[] = [];
    for (const [, language, text] of blocksOf('docs/api.md')) {
      if (language === 'sh')
        Object.assign(known, JSON.parse(execFileSync('sh', ['-c', text], { env, encoding: 'utf8' })));
      else if (language === 'js')
        outputs.push(execFileSync(process.execPath, ['--input-type=module', '-e', text], { env, encoding: 'utf8' }));
      else if (text.startsWith('subscription'))
        for await (const event of server.admin.follow(text, known)) outputs.push(JSON.stringify(event));
      else {
        const data = await server.admin.query(text, known);
        remember('data', data);
        outputs.push(JSON.stringify(data));
      }
    }
    for (const expected of [
      'SUCCEEDED',
      '"path":"/files/',
      '"verdict":"WORSE"',
      'got a solution from min-cost',
      '\nmetrics.json ',
    ])
      expect(outputs.join('\n')).toContain(expected);
  });
});

const commandLines = pages.flatMap((page) =>
  [...readFileSync(page, 'utf8').matchAll(/^(?:npx )?slackline ([^#\n]*)/gm)].map(([, line]) => line.trim()),
);

it.each(commandLines)('takes the flags and arguments of `slackline %s`', (line) => {
  const program = buildProgram();
  const reached: string[] = [];
  const commands = [...program.commands];
  for (const command of commands) commands.push(...command.action(() => void reached.push(command.name())).commands);
  const words = line.match(/"[^"]*"|\S+/g)!;
  program.parse(words, { from: 'user' });
  expect(words.slice(0, 2)).toContain(reached[0]);
});

it.each(pages)('%s links only to what exists', (page) => {
  const broken = [...readFileSync(page, 'utf8').matchAll(/(?:\]\(|src=")([^)"#]*)(?:#([\w-]+))?/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return (
        !existsSync(target) ||
        (anchor && !new RegExp(`^#+ ${anchor.replaceAll('-', '.')}$`, 'im').test(readFileSync(target, 'utf8')))
      );
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
