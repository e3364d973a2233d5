import { join } from 'node:path';
import { Command } from 'commander';
import { PACKAGE_ROOT } from '../../store/packageRoot.js';
import { answering } from '../support/output.js';

export function flowsCommand(): Command {
  const command = new Command('flows').description(
    'print the folder of the files that make Slackline a step of OpenROAD and its flows',
  );
  const folder = join(PACKAGE_ROOT, 'flows');
  return answering(command, () => ({ json: { folder }, text: folder }));
}
