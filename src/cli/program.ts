import { Command } from 'commander';
import { PACKAGE_VERSION } from '../store/packageRoot.js';
import { algorithmsCommand } from './local/algorithms.js';
import { flowsCommand } from './local/flows.js';
import { generateCommand } from './local/generate.js';
import { optimizeCommand } from './local/optimize.js';
import { timingCommand } from './local/timing.js';
import { accountCommand } from './remote/account.js';
import { activityCommand } from './remote/activity.js';
import { checkCommand } from './remote/check.js';
import { circuitCommand } from './remote/circuit.js';
import { commentCommand } from './remote/comment.js';
import { compareCommand } from './remote/compare.js';
import { diffCommand } from './remote/diff.js';
import { editCommand } from './remote/edit.js';
import { exportCommand } from './remote/export.js';
import { libraryCommand } from './remote/library.js';
import { logCommand } from './remote/log.js';
import { powerCommand } from './remote/power.js';
import { pushCommand } from './remote/push.js';
import { runCommand, runControlCommands } from './remote/run.js';
import { solutionCommands } from './remote/solution.js';
import { solutionsCommand } from './remote/solutions.js';
import { sweepCommand } from './remote/sweep.js';
import { teamCommand } from './remote/team.js';
import { adminTokenCommand } from './server/adminToken.js';
import { backupCommands } from './server/backup.js';
import { serveCommand, workerCommand } from './server/serve.js';

/** The commands load their heavy parts only when they run, so that each starts quickly. */
export function buildProgram(): Command {
  const program = new Command('slackline')
    .description('A shared database and optimizer for buffer insertion and interconnect timing closure.')
    .version(PACKAGE_VERSION)
    .addHelpText(
      'after',
      '\nCommands that use a server read SLACKLINE_URL, SLACKLINE_TOKEN and, if you are in several teams, SLACKLINE_TEAM.',
    );
  const groups = {
    'Without a server:': [timingCommand(), optimizeCommand(), algorithmsCommand(), generateCommand(), flowsCommand()],
    'The server:': [serveCommand(), workerCommand(), ...backupCommands(), adminTokenCommand()],
    'Designs:': [pushCommand(), editCommand(), logCommand(), diffCommand(), circuitCommand(), libraryCommand()],
    'Runs:': [runCommand(), sweepCommand(), ...runControlCommands()],
    'Solutions:': [
      solutionsCommand(),
      compareCommand(),
      checkCommand(),
      powerCommand(),
      exportCommand(),
      ...solutionCommands(),
    ],
    'People:': [commentCommand(), activityCommand(), teamCommand(), accountCommand()],
  };
  for (const [heading, commands] of Object.entries(groups))
    for (const command of commands) program.addCommand(command.helpGroup(heading));
  const all = [program];
  for (const command of all) all.push(...command.exitOverride().showHelpAfterError('See --help.').commands);
  return program;
}
