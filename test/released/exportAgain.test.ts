import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { runCli } from '../../bench/support/processes.js';
import { withServer } from '../../bench/support/withPostgres.js';
import { freshDatabase, useFolder } from '../support/server.js';

const folder = useFolder();

it('replaces a change list that version 0.1.0 exported and kept', async () => {
  const backup = gunzipSync(readFileSync('test/released/0.1.0/database.backup')).toString();
  const firstId = (table: string) => new RegExp(`^\\{"name":"${table}".*\\n(\\w+)`, 'm').exec(backup)![1];
  const row = [firstId('Solution'), 0, 'eco.tcl', firstId('File')].join('\t');
  writeFileSync(join(folder, 'backup'), gzipSync(backup.replace(/^\{"name":"SolutionFile".*\n/m, `$&${row}\n`)));
  const DATABASE_URL = await freshDatabase();
  expect(await runCli(['restore', join(folder, 'backup')], { DATABASE_URL })).toMatchObject({ code: 0 });
  await withServer(DATABASE_URL, [], async (api) => {
    const { solution } = await api.query(`{ solution(id: "${firstId('Solution')}") { files { name path } } }`);
    const chunks = [];
    for await (const chunk of api.download(
      solution.files.find(({ name }: { name: string }) => name === 'eco.tcl').path,
    ))
      chunks.push(chunk);
    expect(Buffer.concat(chunks).toString()).toMatch(/^slackline::add_cell sl_buf[^]*^slackline::apply$/m);
  });
});
