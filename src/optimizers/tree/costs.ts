import type { Cell } from '../../design/library.js';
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

/** Power is as the evaluator counts it, at the net's own activity and the typical slew. Without power data, it is the area. */
export function costsOf(work: Workspace, problem: NetProblem, kind: (typeof COST_KINDS)[number]): Costs {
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
  const power = kind === 'power' ? powerCosts(work, problem) : null;
  if (power?.repeaters.some((cost) => cost > 0)) return power;
  const areaOf = ({ area }: { area: number }): number => area;
  return {
    axis: { name: 'area', unit: 'µm²' },
    repeaters: repeaters.map(areaOf),
    drivers: drivers.map(areaOf),
    layers: free,
  };
}

function powerCosts({ netlist, power, repeaters: { typicalSlew } }: Workspace, problem: NetProblem): Costs {
  const { driverPin, repeaters, drivers, layers } = problem;
  const { cells } = netlist.library;
  const perLoad = power.perLoad(driverPin);
  const ofInputs = ({ pins }: Cell, perLoadAt: (pin: number) => number): number =>
    pins.reduce(
      (sum, { direction, capacitance }, pin) => sum + (direction === 'input' ? perLoadAt(pin) * capacitance[0] : 0),
      0,
    );
  const ofRepeater = (cell: Cell): number => {
    const { internal, leakage } = power.ofRepeater(cell, driverPin, typicalSlew, 0);
    return Math.max(0, internal + leakage + ofInputs(cell, () => perLoad));
  };
  const ofDriver = (cell: Cell): number => {
    const instance = netlist.pinOwner[driverPin];
    const { internal, leakage } = power.ofInstance(instance, cell);
    return internal + leakage + ofInputs(cell, (pin) => power.perLoad(netlist.instanceFirstPin[instance] + pin));
  };
  return {
    axis: { name: 'power', unit: 'µW' },
    repeaters: repeaters.map(({ cell }) => ofRepeater(cells[cell])),
    drivers: drivers.map(({ cell }, index) =>
      index === 0 ? 0 : ofDriver(cells[cell]) - ofDriver(cells[drivers[0].cell]),
    ),
    layers: layers.map(({ capacitance }) => perLoad * capacitance),
  };
}

export function costOf(costs: Costs, { tree, repeater, layer, driver }: Buffering): number {
  return tree.length.reduce(
    (sum, length, node) => sum + length * costs.layers[layer[node]] + (costs.repeaters[repeater[node]] ?? 0),
    costs.drivers[driver],
  );
}
