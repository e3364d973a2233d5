import type { Design } from '../../design/design.js';
import { InputError, type Warning } from '../../design/diagnostics.js';
import type { Edits } from '../../design/edits.js';
import { NONE } from '../../design/netlist.js';
import { renameAdded, renamingFor } from '../../design/renameAdded.js';
import { completeEdits } from '../../evaluation/completeEdits.js';
import type { Metrics } from '../../evaluation/metrics.js';
import { SiteMap } from '../../layout/siteMap.js';
import { Database } from '../../store/database.js';
import { fromJson } from '../../store/jsonColumn.js';
import { loadEdits } from '../../store/packing/loadPacked.js';
import { stepsOf, type SolutionStep } from '../../store/revisions/steps.js';
import type { RevisionRow } from '../../store/rows.js';
import { loadDesign } from '../designs/loadDesign.js';
import { Conflicted } from '../history/conflicts.js';
import { differences, partKey } from '../history/differences.js';
import { mergeDesigns } from '../history/mergeDesigns.js';
import { takeStep, withSolution } from './takeStep.js';
import { writeToBranch, type BranchWrite, type WriteResult } from './writeToBranch.js';

type ApplyRequest = BranchWrite & { solutionId: string; asSites: boolean; merge?: boolean };

/** The expected head must be the solution's own revision. It adds no revision to a branch that has the edits already. */
export function applySolution(
  database: Database,
  { solutionId, asSites, merge = true, ...write }: ApplyRequest,
): Promise<WriteResult> {
  return writeToBranch(database, write, async (heads, madeIn) => {
    const [base, head] = [heads.base!, heads.head!];
    const taken = await stepsOf(database, head.id);
    if (taken.some((step) => 'solutionId' in step && step.solutionId === solutionId && step.asSites === asSites))
      return null;

    const step: SolutionStep = { madeIn, solutionId, asSites, renaming: [] };
    const state = { origin: 'SOLUTION', appliedSolutionId: solutionId } as const;
    const original = await loadDesign(database, base.id);
    const solved = completeEdits(original, await withSolution(database, original, step));
    const changes = differences(original, solved, false);
    if (head.hash === base.hash)
      return changes.length === 0 ? null : { ...state, design: solved, steps: [step], warnings: [] };

    const later = await loadDesign(database, head.id);
    const unlike = new Set(differences(solved, later, false).map(partKey));
    const missing = new Set(changes.filter((each) => unlike.has(partKey(each))).map(({ name }) => name));
    if (missing.size === 0) return null;
    const own = await database.prisma.solution.findUniqueOrThrow({ where: { id: solutionId } });
    if (!merge) throw new InputError('BRANCH_MOVED_ON', movedOnMessage(write.branch, base, head, own));
    const edits = await loadEdits(database, solutionId);
    // A name stays only where the head has that very thing. A net's pins go by name, so their cells must be the same too.
    for (const { pin, net } of edits.connections)
      if (net && missing.has(pin.slice(0, pin.lastIndexOf('/')))) missing.add(net);
    step.renaming = renamingFor(edits, [original.netlist, later.netlist]).filter(([name]) => missing.has(name));
    const merged = mergeDesigns(original, await withSolution(database, original, step), later);
    const design = await takeStep(database, later, step, () => {});
    // The step draws a route as it was made, where the merge has dropped it because one of its pins has moved.
    const misfits = differences(merged, await withSolution(database, later, step), false);
    if (misfits.length > 0)
      throw new Conflicted(
        misfits.map(({ before, after, ...part }) => ({ ...part, base: null, ours: after, theirs: before })),
      );

    return {
      ...state,
      design,
      steps: [step],
      warnings: asSites ? [] : warnOfMisplacedCells(design, renameAdded(edits, step.renaming)),
      remarkOn: (metrics) => mergeWarning(base, head, own, metrics),
    };
  });
}

const BRANCH_ADVICE = 'To have it as it was made, apply it to a new branch with --branch NAME';

function slackText({ worstSlack }: Metrics): string {
  return worstSlack === null ? 'none' : `${worstSlack.toFixed(1)} ps`;
}

function movedOnMessage(branch: string, base: RevisionRow, head: RevisionRow, own: Metrics): string {
  return (
    `the solution was made for revision ${base.number}, where its worst slack is ${slackText(own)}, but ${branch} is at ` +
    `revision ${head.number}, with ${slackText(fromJson<Metrics>(head.metrics))}. Merged, it may do worse. ${BRANCH_ADVICE}`
  );
}

function mergeWarning(base: RevisionRow, head: RevisionRow, own: Metrics, merged: Metrics): Warning {
  const message =
    `the solution was made for revision ${base.number}, and is merged into revision ${head.number}: its worst slack was ` +
    `${slackText(own)}, and the merged design's is ${slackText(merged)}. ${BRANCH_ADVICE}`;
  return { code: 'SOLUTION_MERGED', message };
}

/** The places that were free for the solution may have been taken since. */
function warnOfMisplacedCells(design: Design, { addedInstances, moved, resized }: Edits): Warning[] {
  const sites = new SiteMap(design);
  const placed = [
    ...addedInstances.filter(({ position }) => position).map(({ name }) => name),
    ...[...moved, ...resized].map(({ instance }) => instance),
  ];
  const faults = [...new Set(placed)].flatMap((name) => {
    const instance = design.netlist.findInstance(name);
    const fault = instance !== NONE && !Number.isNaN(design.netlist.instanceX[instance]) && sites.faultOf(instance);
    return fault ? `${name} ${fault}` : [];
  });
  if (faults.length === 0) return [];
  const message = `after the merge, ${faults.length} of the solution's cells have no legal place: ${faults[0]}`;
  return [{ code: 'MERGED_PLACEMENT_ILLEGAL', message }];
}
