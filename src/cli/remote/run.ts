import { Command, Option } from 'commander';
import { fromEnum } from '../../api/core/names.js';
import { followRun, parameterTyper } from '../client/followRun.js';
import { done, remote, REVISION_HELP, revisionIdOf } from '../client/remote.js';
import { settingsOfFlags, withAlgorithmOptions, withStrictOption } from '../support/options.js';

export interface StartFlags {
  set?: string[];
  from?: string;
  force?: boolean;
  detach?: boolean;
}

export function withStartOptions(command: Command): Command {
  return withStrictOption(command)
    .argument('<REVISION>', REVISION_HELP)
    .option('--from <SOLUTION>', "keep this solution's changes where they still fit, and optimize the rest")
    .option('--force', 'compute even if an identical request has a stored solution')
    .addOption(new Option('--detach', 'only start it').conflicts('strict'));
}

export function runCommand(): Command {
  return remote(
    withStartOptions(withAlgorithmOptions(new Command('run').description('start a run and follow it'))),
    async (api, revision: string, flags: StartFlags & { algorithm: string }) => {
      const settings = Object.entries(settingsOfFlags(flags.set));
      const typer = await parameterTyper(api, flags.algorithm);
      const optimizer = {
        [typer.inputField]: Object.fromEntries(settings.map(([name, text]) => [name, typer.typed(name, text)])),
      };
      const input = {
        revisionId: await revisionIdOf(api, revision),
        optimizer,
        fromSolutionId: flags.from,
        force: flags.force,
      };
      const { run } = await api.mutate<{ run: { id: string } }>('runStart', input, 'run { id }');
      return flags.detach ? done(run.id, { run: run.id }) : followRun(api, run.id);
    },
  );
}

export function runControlCommands(): Command[] {
  return [
    remote(
      withStrictOption(new Command('follow'))
        .description('follow a run that was started before')
        .argument('<RUN>', 'its id'),
      followRun,
    ),
    remote(
      withStrictOption(new Command('repeat'))
        .description('compute a run again, exactly as it was')
        .argument('<RUN>', 'its id'),
      async (api, runId: string) =>
        followRun(api, (await api.mutate<{ run: { id: string } }>('runRepeat', { runId }, 'run { id }')).run.id),
    ),
    remote(
      new Command('cancel').description('stop a run or a sweep').argument('<ID>', 'its id'),
      async (api, id: string) => {
        if (id.startsWith('swp_'))
          return api.mutate('sweepCancel', { sweepId: id }).then(() => done(`${id} is stopped`, { sweep: id }));
        const { run } = await api.mutate<{ run: { status: string } }>('runCancel', { runId: id }, 'run { status }');
        return done(`${id} is ${fromEnum(run.status)}`, { run: id, status: fromEnum(run.status) });
      },
    ),
  ];
}
