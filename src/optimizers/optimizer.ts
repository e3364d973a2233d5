import type { Plan } from '../design/plan.js';
import { COMMON_PARAMETERS, type CommonValues } from './commonParameters.js';
import type { ParameterSet, ParameterValue, Values } from './parameters.js';
import type { TradeOffCurve } from './tradeOffCurve.js';
import type { Workspace } from './workspace.js';

export type StopReason = 'timingMet' | 'finished' | 'timeLimit' | 'areaBudget' | 'bufferBudget' | 'changeBudget';

/** A figure of the method's own, such as a bound or a yield. Unlike a metric, it is not the evaluator's. */
export interface Detail {
  name: string;
  value: number;
  unit: string | null;
  description: string;
}

export function detail(name: string, value: number, unit: string | null, description: string): Detail {
  return { name, value, unit, description };
}

/** What a method gives beside the changes that it made in its workspace. */
export interface Outcome {
  curve?: TradeOffCurve | null;
  details?: Detail[];
  plan?: Plan;
}

interface Declaration<Declared extends ParameterSet, Given> {
  name: string;
  summary: string;
  /** Null for a method of our own. */
  paper: string | null;
  whenToUse: string;
  parameters: Declared;
  run(work: Workspace, values: Given): Outcome;
}

export type Optimizer = Declaration<ParameterSet, Record<string, ParameterValue>>;

/** Adds the common parameters to a method's own. */
export function declareOptimizer<const Declared extends ParameterSet>(
  declaration: Declaration<Declared, Values<Declared> & CommonValues>,
): Optimizer {
  return {
    ...declaration,
    parameters: { ...declaration.parameters, ...COMMON_PARAMETERS },
    run: (work, values) => declaration.run(work, values as Values<Declared> & CommonValues),
  };
}
