import { applyEdits } from '../../design/applyEdits.js';
import { applyPlannedSites } from '../../design/applyPlannedSites.js';
import type { DesignChange } from '../../design/changes.js';
import type { Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { Editor } from '../../design/editor.js';
import type { Edits } from '../../design/edits.js';
import type { Library } from '../../design/library.js';
import { NONE, type Netlist } from '../../design/netlist.js';
import { renameAdded } from '../../design/renameAdded.js';
import { completeEdits } from '../../evaluation/completeEdits.js';
import type { Connection } from '../../store/database.js';
import { loadEdits, loadPacked } from '../../store/packing/loadPacked.js';
import type { SolutionStep, Step } from '../../store/revisions/steps.js';
import { excerpt } from '../../util/excerpt.js';
import { loadDesign } from '../designs/loadDesign.js';
import { applyUserChange, changesRules, copyForChanges, fieldOfChange, kindOfChange } from '../history/applyChanges.js';
import { Conflicted, type Conflict } from '../history/conflicts.js';
import { mergeDesigns } from '../history/mergeDesigns.js';
import { readSource, sourceOf } from './source.js';

/**
 * Takes a step on another design than the one that it was made for, or throws `Conflicted` and changes nothing. A mere
 * move or rewiring is made in place, to spare a copy for each of thousands; any other step returns a copy.
 */
export async function takeStep(connection: Connection, design: Design, step: Step, warn: Warn): Promise<Design> {
  if ('sinceId' in step) {
    const since = await (step.sinceId
      ? loadDesign(connection, step.sinceId)
      : sourceOf(connection, step.madeIn).then((source) => readSource(source)));
    return mergeDesigns(since, design, await loadDesign(connection, step.madeIn), step.except);
  }
  try {
    if ('solutionId' in step) return completeEdits(design, await withSolution(connection, design, step));
    const next = changesRules(step.change) ? copyForChanges(design) : design;
    applyUserChange(next, step.change, await librariesOf(connection, [step.change]), warn);
    return next;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if ('change' in step && isRemoval(step.change) && error.code === 'NOT_FOUND') return design;
    throw new Conflicted([conflictOfStep(step, error.message)]);
  }
}

export function conflictOfStep(step: Step, cause: string): Conflict {
  const [kind, scene] = 'change' in step ? [kindOfChange(step.change), step.change.scene] : ['CELL' as const];
  return { kind, name: describeStep(step), scene: scene ?? undefined, base: null, ours: cause, theirs: step.madeIn };
}

function describeStep(step: Step): string {
  if ('sinceId' in step) return `changes of ${step.madeIn}`;
  if ('solutionId' in step) return `changes of ${step.solutionId}`;
  const field = fieldOfChange(step.change);
  const value = step.change[field];
  return `${field} ${excerpt(typeof value === 'string' ? value : JSON.stringify(value))}`;
}

/** Those that the changes name, by id. */
export async function librariesOf(connection: Connection, changes: DesignChange[]): Promise<Map<string, Library>> {
  const libraries = new Map<string, Library>();
  for (const { useLibrary: id } of changes)
    if (id) libraries.set(id, await loadPacked<Library>(connection, 'BufferLibrary', 'packed', id));
  return libraries;
}

/** With the solution's own edits, but not yet with what follows from them. */
export async function withSolution(connection: Connection, original: Design, step: SolutionStep): Promise<Design> {
  const design = copyForChanges(original);
  const edits = renameAdded(await loadEdits(connection, step.solutionId), step.renaming);
  if (step.asSites)
    applyPlannedSites(design, edits, await loadPacked(connection, 'Solution', 'packedPlan', step.solutionId));
  else applyEdits(new Editor(design), stillToMake(edits, design.netlist));
  return design;
}

/** Two solutions may remove the same filler, or add the very same repeater. */
function stillToMake(edits: Edits, netlist: Netlist): Edits {
  return {
    ...edits,
    removedInstances: edits.removedInstances.filter((name) => netlist.findInstance(name) !== NONE),
    addedNets: edits.addedNets.filter((name) => netlist.findNet(name) === NONE),
    addedInstances: edits.addedInstances.filter(({ name }) => netlist.findInstance(name) === NONE),
    removedNets: edits.removedNets.filter((name) => netlist.findNet(name) !== NONE),
  };
}

function isRemoval({ removeNet, removeBlockage, removeConstraint }: DesignChange): boolean {
  return (removeNet ?? removeBlockage ?? removeConstraint) != null;
}
