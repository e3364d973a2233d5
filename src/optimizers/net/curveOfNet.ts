import { cloneDesign } from '../../design/design.js';
import { diffDesigns } from '../../design/diffDesigns.js';
import type { TradeOffCurve } from '../tradeOffCurve.js';
import type { Workspace } from '../workspace.js';
import { applyBuffering } from './applyBuffering.js';
import type { NetResult } from './improveNet.js';
import { addedTree, stripTree } from './repeaterTree.js';

// Both chosen by trial.
/** Each point costs a look at every pin, so a large design keeps only some: at least this many, within that work. */
const LEAST_POINTS = 24;
const PIN_VISITS = 2e6;

/** One net's curve, with all other nets as the run left them. */
export function curveOfNet(work: Workspace, { problem, answer, taken }: NetResult): TradeOffCurve | null {
  if (!answer.curve) return null;
  const { editor, design } = work;
  const { axes, points } = answer.curve;
  const stride = Math.ceil(points.length / Math.max(LEAST_POINTS, PIN_VISITS / design.netlist.pinCount));
  const shown = points.filter(
    ({ buffering }, at) => at % stride === 0 || at === points.length - 1 || buffering === taken,
  );

  let curve = null as TradeOffCurve | null;
  editor.trial(() => {
    stripTree(work, problem.driverPin, addedTree(work, problem.driverPin));
    const base = cloneDesign(design);
    const made: TradeOffCurve = {
      net: problem.name,
      axes,
      base: diffDesigns(work.original, base),
      points: [],
      chosen: null,
    };
    for (const { values, buffering } of shown) {
      editor.trial(() => {
        if (!values.every(Number.isFinite) || !applyBuffering(work, problem, buffering())) return false;
        if (buffering === taken) made.chosen = made.points.length;
        made.points.push({ values, edits: diffDesigns(base, design) });
        return false;
      });
    }
    if (made.points.length > 0) curve = made;
    return false;
  });
  return curve;
}
