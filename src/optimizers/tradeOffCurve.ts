import { applyEdits } from '../design/applyEdits.js';
import { cloneDesign, type Design } from '../design/design.js';
import { diffDesigns } from '../design/diffDesigns.js';
import { Editor } from '../design/editor.js';
import type { Edits } from '../design/edits.js';
import { namedForModules } from '../design/hierarchyHomes.js';

export interface CurveAxis {
  name: string;
  unit: string | null;
}

/** The choices that a method weighed, as plain JSON. Any point can become a solution. */
export interface TradeOffCurve {
  /** The net that it belongs to; null for the whole circuit. */
  net: string | null;
  axes: CurveAxis[];
  /** What all the points share. */
  base: Edits;
  /** A value for each axis, in the method's own model; and edits that follow `base`. */
  points: { values: number[]; edits: Edits }[];
  /** The index of the point that the solution took, if it took one. */
  chosen: number | null;
}

/** One point as edits to the design that the curve was made for. */
export function editsOfPoint(design: Design, curve: TradeOffCurve, index: number): Edits {
  const editor = new Editor(cloneDesign(design));
  applyEdits(editor, curve.base);
  applyEdits(editor, curve.points[index].edits);
  return namedForModules(design, diffDesigns(design, editor.design));
}
