// The figures that `auto` is held to, on each public design.

import { readFileSync, writeFileSync } from 'node:fs';
import type { Design } from '../../src/design/design.js';
import { measure } from '../../src/evaluation/measure.js';
import type { Metrics } from '../../src/evaluation/metrics.js';
import { writeDef } from '../../src/formats/def/writeDef.js';
import { asSourceFile } from '../../src/formats/input/sourceFile.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { readCase, type OpenRoadCase } from './realDesigns.js';

/** ps and µm². The violations are those of slew, capacitance and fanout together. */
export interface Closure {
  worstSlack: number;
  totalNegativeSlack: number;
  cellArea: number;
  violations: number;
}

const RECORD = new URL('../closure.json', import.meta.url);

/** ps or µm². Summing in another order moves a figure by less. */
const ROUNDING = 1e-6;

export function closureOf(metrics: Metrics): Closure {
  return {
    worstSlack: metrics.worstSlack!,
    totalNegativeSlack: metrics.totalNegativeSlack!,
    cellArea: metrics.cellArea,
    violations: metrics.slewViolations + metrics.capacitanceViolations + metrics.fanoutViolations,
  };
}

/** Runs `auto` on the case's design, and times the result as read afresh from its DEF. */
export function closeWithAuto(entry: OpenRoadCase, design: Design, sizing: boolean): Closure {
  const { evaluation } = optimize(design, { algorithm: 'auto', parameters: { sizing } });
  const def = asSourceFile({ name: 'ours.def', text: () => writeDef(evaluation.design) });
  return closureOf(measure(readCase(entry, def)).metrics);
}

export function recordedClosure(design: string, sizing: boolean): Closure | undefined {
  return readRecord()[keyOf(design, sizing)];
}

export function recordClosure(design: string, sizing: boolean, closure: Closure): void {
  writeFileSync(RECORD, `${JSON.stringify({ ...readRecord(), [keyOf(design, sizing)]: closure }, null, 2)}\n`);
}

/** A loss in any one figure is `worse`, whatever the others gain. */
export function againstRecord(now: Closure, recorded?: Closure): 'same' | 'better' | 'worse' | 'not recorded' {
  if (!recorded) return 'not recorded';
  const gains = [
    now.worstSlack - recorded.worstSlack,
    now.totalNegativeSlack - recorded.totalNegativeSlack,
    recorded.cellArea - now.cellArea,
    recorded.violations - now.violations,
  ];
  if (!gains.every((gain) => gain > -ROUNDING)) return 'worse';
  return gains.some((gain) => gain > ROUNDING) ? 'better' : 'same';
}

function readRecord(): Record<string, Closure> {
  return JSON.parse(readFileSync(RECORD, 'utf8')) as Record<string, Closure>;
}

function keyOf(design: string, sizing: boolean): string {
  return sizing ? design : `${design} sizing=false`;
}
