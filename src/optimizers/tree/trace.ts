import { NONE } from '../../design/netlist.js';
import { unbuffered, type Buffering } from '../net/buffering.js';
import type { SiteTree } from '../net/siteTree.js';

/** The choices behind a candidate, shared between candidates. Null is no choice at all. */
export type Trace = Step | null;

interface Step {
  /** NONE where two branches join. */
  node: number;
  /** A repeater's index, or the complement (~) of a layer's. */
  choice: number;
  below: Trace;
  beside: Trace;
}

export function withRepeater(node: number, repeater: number, below: Trace): Trace {
  return { node, choice: repeater, below, beside: null };
}

export function withLayer(node: number, layer: number, below: Trace): Trace {
  return { node, choice: ~layer, below, beside: null };
}

export function joined(below: Trace, beside: Trace): Trace {
  return below && beside ? { node: NONE, choice: 0, below, beside } : (below ?? beside);
}

export function traceBack(tree: SiteTree, trace: Trace, driver = 0): Buffering {
  const buffering = { ...unbuffered(tree), driver };
  const waiting = [trace];
  while (waiting.length > 0) {
    const step = waiting.pop();
    if (!step) continue;
    if (step.node !== NONE && step.choice >= 0) buffering.repeater[step.node] = step.choice;
    else if (step.node !== NONE) buffering.layer[step.node] = ~step.choice;
    waiting.push(step.below, step.beside);
  }
  return buffering;
}
