import { applyChange, type DesignChange } from './changes.js';
import { InputError } from './diagnostics.js';
import type { Editor } from './editor.js';
import type { Edits } from './edits.js';

/** Edits that do not fit their design, or that would break it. */
export class IllegalEdit extends InputError {
  constructor(cause: string) {
    super('ILLEGAL_EDIT', cause);
  }
}

/** Makes the edits as they are. Whether they keep the logic and the placement legal is for the evaluator to say. */
export function applyEdits(editor: Editor, edits: Edits): void {
  try {
    for (const change of changesOf(edits)) applyChange(editor, change);
  } catch (error) {
    throw error instanceof InputError ? new IllegalEdit(error.message) : error;
  }
}

/** A solution's edits one by one, in the order that they apply. */
export function* changesOf(edits: Edits): Generator<DesignChange> {
  if (edits.die) yield { growDie: edits.die };
  for (const removeCell of edits.removedInstances) yield { removeCell };
  for (const addNet of edits.addedNets) yield { addNet };
  for (const setWireRule of edits.wireRules ?? []) yield { setWireRule };
  for (const addCell of edits.addedInstances) yield { addCell };
  for (const { instance: name, cell } of edits.resized) yield { resizeCell: { name, cell } };
  for (const { instance: name, x, y, orientation } of edits.moved) yield { moveCell: { name, x, y, orientation } };
  for (const connectPin of edits.connections) yield { connectPin };
  for (const removeNet of edits.removedNets) yield { removeNet };
  for (const setRoute of edits.routes) yield { setRoute };
}
