import { Command, Option } from 'commander';
import { InputError } from '../../design/diagnostics.js';
import type { CurveSummary } from '../../store/solutions/saveSolution.js';
import type { ApiClient } from '../client/apiClient.js';
import { solutionAnswer } from '../client/followRun.js';
import { done, fetchNode, found, remote } from '../client/remote.js';
import { withWriteOptions, writeRevision, type WriteFlags } from '../client/writeRevision.js';
import { numberIn, withStrictOption } from '../support/options.js';
import { printWarning, table, withUnit, type Answer } from '../support/output.js';

const aboutSolution = (name: string, description: string): Command =>
  new Command(name).description(description).argument('<SOLUTION>', 'its id');

/** It tries without a merge first, so that the warning comes before anything is stored. */
async function apply(
  api: ApiClient,
  solutionId: string,
  flags: WriteFlags & { asSites?: boolean; merge: boolean },
): Promise<Answer> {
  const write = (merge: boolean): Promise<Answer> =>
    writeRevision(api, 'solutionApply', { solutionId, asSites: flags.asSites, merge }, flags, 'unchanged');
  try {
    return await write(false);
  } catch (error) {
    if (!flags.merge || !(error instanceof InputError) || error.code !== 'BRANCH_MOVED_ON') throw error;
    printWarning({ code: error.code, message: error.message });
    return write(true);
  }
}

/** What can be done with one solution. */
export function solutionCommands(): Command[] {
  return [
    remote(
      withStrictOption(aboutSolution('show', "show a solution's report")).addOption(
        new Option('--metrics21', 'print its metrics as METRICS2.1 JSON').conflicts('strict'),
      ),
      async (api, id: string, flags: { metrics21?: boolean }) => {
        if (!flags.metrics21) return solutionAnswer(api, id);
        const { metrics21 } = await fetchNode<{ metrics21: string }>(api, 'solution', id, 'metrics21');
        return done(metrics21, JSON.parse(metrics21) as object);
      },
    ),
    remote(
      withStrictOption(
        withWriteOptions(aboutSolution('apply', "make a solution's edits part of the design, as a new revision")),
      )
        .option('--as-sites', "take only a plan's repeater blocks, as the sites for tree-fixed-sites")
        .option('--no-merge', 'store nothing and exit 1 if the branch has moved on since the run'),
      apply,
    ),
    remote(aboutSolution('curve', "list the points of a solution's trade-off curve"), async (api, id: string) => {
      const fields = 'curve { net axes { name unit } points chosen }';
      const solution = await fetchNode<{ curve: CurveSummary | null }>(api, 'solution', id, fields);
      const curve = found(solution.curve, 'trade-off curve for this solution');
      const axes = curve.axes.map(({ name, unit }) => withUnit(name, unit));
      const rows = curve.points.map((values, at) => [at, ...values, at === curve.chosen ? 'chosen' : '']);
      return { json: curve, text: table(['point', ...axes, ''], rows) };
    }),
    remote(
      withStrictOption(aboutSolution('adopt', 'make a solution of one point of a trade-off curve')).argument(
        '<POINT>',
        'its number',
        numberIn(0, 1e9),
      ),
      async (api, solutionId: string, index: number) =>
        solutionAnswer(
          api,
          (await api.mutate<{ solution: { id: string } }>('solutionAdopt', { solutionId, index }, 'solution { id }'))
            .solution.id,
        ),
    ),
    remote(
      aboutSolution('label', 'label a solution')
        .argument('<LABEL...>', 'the labels')
        .option('--remove', 'remove them instead'),
      async (api, solutionId: string, labels: string[], { remove }: { remove?: boolean }) => {
        const { solution } = await api.mutate<{ solution: { labels: string[] } }>(
          'solutionLabel',
          { solutionId, [remove ? 'remove' : 'add']: labels },
          'solution { labels }',
        );
        return done(`Labels: ${solution.labels.join(', ') || 'none'}`, solution);
      },
    ),
    remote(
      aboutSolution('approve', 'approve a solution').option('--undo', 'withdraw the approval'),
      async (api, solutionId: string, { undo }: { undo?: boolean }) => {
        await api.mutate('solutionApprove', { solutionId, approved: !undo });
        return done(`${solutionId} is ${undo ? 'no longer ' : ''}approved`, { approved: !undo });
      },
    ),
    remote(
      aboutSolution('baseline', "pin a solution as its circuit's baseline").option('--undo', 'unpin the baseline'),
      async (api, id: string, { undo }: { undo?: boolean }) => {
        const { circuit } = await fetchNode<{ circuit: { id: string } }>(api, 'solution', id, 'circuit { id }');
        const solutionId = undo ? null : id;
        await api.mutate('baselineSet', { circuitId: circuit.id, solutionId });
        return done(undo ? 'The circuit has no baseline' : `${id} is the baseline`, { baseline: solutionId });
      },
    ),
  ];
}
