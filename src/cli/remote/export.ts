import { Command } from 'commander';
import { fetchNode, remote } from '../client/remote.js';
import { writeFiles } from '../support/writeFiles.js';

export function exportCommand(): Command {
  const command = new Command('export')
    .description("write a solution's DEF, Verilog, SPEF, change list and metrics")
    .argument('<SOLUTION>', 'its id')
    .requiredOption('--out <DIR>', 'where to write');
  return remote(command, async (api, id: string, { out }: { out: string }) => {
    const solution = await fetchNode<{ files: Record<'name' | 'path', string>[] }>(
      api,
      'solution',
      id,
      'files { name path }',
    );
    const downloads = solution.files.map(({ name, path }) => ({ name, chunks: () => api.download(path) }));
    const files = await writeFiles(out, downloads);
    return { json: { files }, text: files.join('\n') };
  });
}
