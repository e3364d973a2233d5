import { lookup } from '../../design/table.js';
import { dataPowerPerEnergy } from '../../timing/power.js';
import type { Buffering } from '../net/buffering.js';
import type { NetProblem } from '../net/netProblem.js';
import type { CurveAxis } from '../tradeOffCurve.js';
import type { Workspace } from '../workspace.js';

export const COST_KINDS = ['area', 'count', 'power'] as const;

/** The cost of each ps by which a target is missed: so high that the nearest choice wins where none meets it. */
export const MISS_PENALTY = 1e9;

/** What each choice in a net's problem costs. */
export interface Costs {
  axis: CurveAxis;
  repeaters: number[];
  drivers: number[];
  /** For each µm, by layer. */
  layers: number[];
}

/** Power is as the evaluator counts it, at the typical slew. Without power data, it is the area. */
export function costsOf(work: Workspace, problem: NetProblem, kind: (typeof COST_KINDS)[number]): Costs {
  const { cells, voltage } = work.netlist.library;
  const { repeaters, drivers, layers } = problem;
  const free = layers.map(() => 0);
  if (kind === 'count') {
    return {
      axis: { name: 'count', unit: null },
      repeaters: repeaters.map(() => 1),
      drivers: drivers.map(() => 0),
      layers: free,
    };
  }
  const perEnergy = dataPowerPerEnergy(work.design);
  const perLoad = (perEnergy * (voltage ?? 0) ** 2) / 2;
  const powerOf = (id: number): number =>
    cells[id].pins.reduce((sum, { internalEnergy, direction, capacitance }) => {
      const inside = internalEnergy ? lookup(internalEnergy, work.repeaters.typicalSlew, 0) : 0;
      return sum + perEnergy * inside + (direction === 'input' ? perLoad * capacitance[0] : 0);
    }, cells[id].leakage ?? 0);
  if (kind === 'power' && repeaters.some(({ cell }) => powerOf(cell) > 0)) {
    return {
      axis: { name: 'power', unit: 'µW' },
      repeaters: repeaters.map(({ cell }) => Math.max(0, powerOf(cell))),
      drivers: drivers.map(({ cell }, index) => (index === 0 ? 0 : powerOf(cell) - powerOf(drivers[0].cell))),
      layers: layers.map(({ capacitance }) => perLoad * capacitance),
    };
  }
  const areaOf = ({ area }: { area: number }): number => area;
  return {
    axis: { name: 'area', unit: 'µm²' },
    repeaters: repeaters.map(areaOf),
    drivers: drivers.map(areaOf),
    layers: free,
  };
}

export function costOf(costs: Costs, { tree, repeater, layer, driver }: Buffering): number {
  return tree.length.reduce(
    (sum, length, node) => sum + length * costs.layers[layer[node]] + (costs.repeaters[repeater[node]] ?? 0),
    costs.drivers[driver],
  );
}
