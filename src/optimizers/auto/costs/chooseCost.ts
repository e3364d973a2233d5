import { thresholdVoltages } from '../../../design/thresholdVoltages.js';
import type { Workspace } from '../../workspace.js';
import { area } from './area.js';
import type { Cost } from './cost.js';
import { leakageOf } from './leakage.js';

export const OBJECTIVES = ['area', 'leakage'] as const;

/** A lower threshold voltage takes no more area, so by area alone it would be free. */
export function chooseCost({ netlist, warn }: Workspace, objective: (typeof OBJECTIVES)[number] | null): Cost {
  const hasThresholds = (): boolean => thresholdVoltages(netlist.library).names.length > 1;
  if (objective === 'area' || (objective === null && !hasThresholds())) return area;
  const cost = leakageOf(netlist);
  if (!cost) warn({ code: 'NO_POWER_DATA', message: 'The library gives no leakage, so this run prices area instead' });
  return cost ?? area;
}
