import { Command } from 'commander';
import { formatWarning } from '../../design/diagnostics.js';
import { castsDoubt } from '../../design/warningKinds.js';
import type { Progress } from '../../optimizers/runControl.js';
import { ApiClient } from '../client/apiClient.js';
import { parameterTyper, RUN_EVENTS } from '../client/followRun.js';
import {
  done,
  fetchNode,
  PAGE_FIELDS,
  remote,
  revisionIdOf,
  SOLUTION_WARNING_FIELDS,
  solutionWarnings,
  type WarnedSolution,
} from '../client/remote.js';
import { collect, settingsOfFlags } from '../support/options.js';
import { counted, note, printWarning, UsageError, type Answer } from '../support/output.js';
import { progressBar } from '../support/progressBar.js';
import { withStartOptions, type StartFlags } from './run.js';
import { SOLUTION_FIELDS, solutionJson, solutionTable, type ListedSolution } from './solutions.js';

export function sweepCommand(): Command {
  const command = new Command('sweep')
    .description('run a grid of optimizers and parameters, and show the Pareto front of slack and area')
    .option('--algorithm <NAME>', 'an optimizer; repeatable (default: auto)', collect)
    .option('--set <name=A,B,...>', 'values to try, for each optimizer that has the parameter; repeatable', collect);
  return remote(
    withStartOptions(command),
    async (api, revision: string, flags: StartFlags & { algorithm?: string[] }) => {
      const typers = await Promise.all((flags.algorithm ?? ['auto']).map((name) => parameterTyper(api, name)));
      const settings = Object.entries(settingsOfFlags(flags.set));
      const stray = settings.find(([name]) => !typers.some((typer) => typer.has(name)));
      if (stray) throw new UsageError(`None of these optimizers has a parameter ${stray[0]}`);
      const gridOf = (typer: (typeof typers)[number]): object =>
        Object.fromEntries(
          settings
            .filter(([name]) => typer.has(name))
            .map(([name, list]) => [name, list.split(',').map((text) => typer.typed(name, text))]),
        );
      const input = {
        revisionId: await revisionIdOf(api, revision),
        grid: Object.fromEntries(typers.map((typer) => [typer.inputField, gridOf(typer)])),
        fromSolutionId: flags.from,
        force: flags.force,
      };
      const { id } = (await api.mutate<{ sweep: { id: string } }>('sweepStart', input, 'sweep { id }')).sweep;
      return flags.detach ? done(id, { sweep: id }) : followSweep(api, id);
    },
  );
}

async function followSweep(api: ApiClient, id: string): Promise<Answer> {
  const listRuns = (): Promise<
    { id: string; errorMessage: string | null; solution: (ListedSolution & WarnedSolution) | null }[]
  > =>
    api.all(
      `query ($id: ID!, $after: String) { sweep(id: $id) { runs(first: 500, after: $after, direction: ASC) { nodes { id errorMessage solution { ${SOLUTION_FIELDS} ${SOLUTION_WARNING_FIELDS} } } ${PAGE_FIELDS} } } }`,
      { id },
    );
  const started = await listRuns();
  const bar = progressBar();
  try {
    for (const [at, run] of started.entries()) {
      for await (const { fraction } of api.follow<Progress & { sequence: number }>(RUN_EVENTS, { id: run.id })) {
        bar.show({
          phase: `run ${at + 1} of ${started.length}`,
          fraction: (at + fraction) / started.length,
          worstSlack: null,
          bufferCount: null,
        });
      }
    }
  } finally {
    bar.stop();
  }
  const runs = await listRuns();
  for (const run of runs.filter(({ solution }) => !solution)) {
    note(`${run.id} has no solution: ${run.errorMessage ?? 'it was cancelled'}`);
    process.exitCode = 1;
  }
  const sweep = await fetchNode<{ paretoFront: ListedSolution[] }>(
    api,
    'sweep',
    id,
    `paretoFront(metrics: [WORST_SLACK, LOGIC_AREA]) { ${SOLUTION_FIELDS} }`,
  );
  const solutions = runs.flatMap(({ solution }) => solution ?? []);
  solutions.flatMap(solutionWarnings).filter(castsDoubt).forEach(printWarning);
  return {
    json: {
      sweep: id,
      solutions: solutions.map((each) => ({
        ...solutionJson(each),
        warnings: solutionWarnings(each).map(formatWarning),
      })),
      paretoFront: sweep.paretoFront.map((solution) => solution.id),
    },
    text: `The Pareto front of ${counted(solutions.length, 'solution')}:\n${solutionTable(sweep.paretoFront)}`,
  };
}
