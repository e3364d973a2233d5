import { isDeepStrictEqual } from 'node:util';
import { applyEdits } from '../design/applyEdits.js';
import { cloneDesign, type Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { Editor } from '../design/editor.js';
import { noEdits, type Edits } from '../design/edits.js';
import { checkLayout } from './checks/checkLayout.js';
import { checkLogic } from './checks/checkLogic.js';
import { checkUntouched } from './checks/checkUntouched.js';
import { completeEdits } from './completeEdits.js';
import { measure, type Measurement } from './measure.js';

/** A repeater that a solution adds to `net` of the original design, with its lower left corner in µm. */
export interface AddedBuffer {
  name: string;
  net: string;
  cell: string;
  x: number | null;
  y: number | null;
}

export interface Evaluation extends Measurement {
  /** A copy with the edits made, and all that follows from them. */
  design: Design;
  buffers: AddedBuffer[];
}

/** Applies edits to a copy of the design, refuses them with an `IllegalEdit` if they break it, and times it afresh. */
export function evaluate(original: Design, edits: Edits, warn?: Warn): Evaluation {
  const design = withEdits(original, edits);
  if (!isDeepStrictEqual(edits, noEdits())) {
    checkUntouched(original, design.netlist);
    checkLogic(original.netlist, design.netlist);
    checkLayout(original, design, edits);
  }
  return measureEdited(completeEdits(original, design), edits, warn);
}

/** Times a stored solution again. It was judged when it was made, and a rule that came later must not lock it away. */
export function replay(original: Design, edits: Edits): Evaluation {
  return measureEdited(completeEdits(original, withEdits(original, edits)), edits);
}

function withEdits(original: Design, edits: Edits): Design {
  const design = cloneDesign(original);
  applyEdits(new Editor(design), edits);
  return design;
}

function measureEdited(design: Design, edits: Edits, warn?: Warn): Evaluation {
  const { netlist } = design;
  const buffers = edits.addedInstances.map(({ name, net, cell, position }) => ({
    name,
    net,
    cell,
    x: position?.x ?? null,
    y: position?.y ?? null,
  }));
  const { metrics, ...measured } = measure(design, warn);
  const bufferArea = buffers.reduce((sum, { cell }) => sum + netlist.library.cells[netlist.findCell(cell)].area, 0);
  const added = { bufferCount: buffers.length, bufferArea };
  const scenes = metrics.scenes.map((scene) => ({ ...scene, ...added }));
  return { ...measured, design, metrics: { ...metrics, ...added, scenes }, buffers };
}
