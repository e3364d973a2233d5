import type { DesignChange } from '../../design/changes.js';
import type { Warning } from '../../design/diagnostics.js';
import { Database } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { loadDesign } from '../designs/loadDesign.js';
import { applyChanges } from '../history/applyChanges.js';
import { mergeDesigns } from '../history/mergeDesigns.js';
import { librariesOf, takeStep } from './takeStep.js';
import { writeToBranch, type BranchWrite, type WriteResult } from './writeToBranch.js';

export function editRevision(
  database: Database,
  { changes, ...write }: BranchWrite & { changes: DesignChange[] },
): Promise<WriteResult> {
  return writeToBranch(database, write, async ({ base, head }, madeIn) => {
    if (!base || !head) throw new FieldError('NOT_FOUND', `There is no branch ${write.branch} to edit`, ['branch']);
    const libraries = await librariesOf(database, changes);
    const warnings: Warning[] = [];
    const warn = (warning: Warning): void => void warnings.push(warning);
    const original = await loadDesign(database, base.id);
    const edited = applyChanges(original, changes, libraries, head.id === base.id ? warn : () => {});
    const steps = changes.map((change) => ({ madeIn, change }));
    const state = { origin: 'EDITS' as const, steps, warnings, libraryIds: [...libraries.keys()].reverse() };
    if (head.id === base.id) return { ...state, design: edited };

    // The merge only finds conflicts. What a command does depends on the design, so the changes are made again on the head.
    let design = await loadDesign(database, head.id);
    mergeDesigns(original, edited, design);
    for (const step of steps) design = await takeStep(database, design, step, warn);
    return { ...state, design };
  });
}
