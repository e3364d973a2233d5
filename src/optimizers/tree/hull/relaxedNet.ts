import { NONE } from '../../../design/netlist.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import type { Costs } from '../costs.js';
import { leastResistanceOf } from '../slackCandidates.js';
import { HullStep, type PricedRepeater, type WeightedTree } from './hullStep.js';

/** One net with its deadlines relaxed: for any multipliers, the buffering with the least Lagrangian. */
export class RelaxedNet {
  private readonly step = new HullStep();
  private readonly net: WeightedTree;
  /** The problem's index of each of `net.repeaters`. */
  private readonly order: number[];

  constructor(
    private readonly problem: NetProblem,
    tree: SiteTree,
    private readonly costs: Costs,
    layerChoices: number[] | null,
  ) {
    const { repeaters, sinks, layers } = problem;
    this.order = [...repeaters.keys()].sort((a, b) => repeaters[a].inputCapacitance - repeaters[b].inputCapacitance);
    this.net = {
      tree,
      capacitance: Float64Array.from(sinks, ({ capacitance }) => capacitance),
      weight: new Float64Array(sinks.length),
      inverted: null,
      repeaters: this.order.map((index) => priced(repeaters[index], costs.repeaters[index], repeaters[index].maxLoad)),
      layers: layers.map(({ resistance, capacitance }, at) => ({ resistance, capacitance, cost: costs.layers[at] })),
      layerChoices,
      leastResistance: leastResistanceOf(problem),
      slewLimit: sinks.reduce((least, { slewLimit }) => Math.min(least, slewLimit), Infinity),
      slewPerElmore: 1,
    };
  }

  /** `value` is the cost plus the weighted arrivals. */
  solve(weights: Float64Array, keepsLimits = true): { buffering: Buffering; value: number } {
    const { step, net, order, costs } = this;
    const repeaters = keepsLimits ? net.repeaters : net.repeaters.map((each) => priced(each, each.cost, Infinity));
    step.climb({ ...net, weight: weights, repeaters, slewLimit: keepsLimits ? net.slewLimit : Infinity });
    const flow = weights.reduce((sum, weight) => sum + weight, 0);
    let best = { value: Infinity, candidate: NONE, driver: 0 };
    for (const [driver, gate] of this.problem.drivers.entries()) {
      const candidate = step.best(flow * gate.resistance, keepsLimits ? { ...gate, maxFanout: Infinity } : null);
      if (candidate === NONE) continue;
      const delay = gate.intrinsic + gate.resistance * step.loadOf(candidate);
      const value = step.costOf(candidate) + costs.drivers[driver] + flow * delay;
      if (value < best.value) best = { value, candidate, driver };
    }
    if (best.candidate === NONE && keepsLimits) return this.solve(weights, false);
    const buffering = { ...unbuffered(net.tree), driver: best.driver };
    step.forEachChoice(best.candidate, (node, choice) => {
      if (choice >= 0) buffering.repeater[node] = order[choice];
      else buffering.layer[node] = ~choice;
    });
    return { buffering, value: best.value };
  }
}

/** Always with the same fields in the same order, which keeps the step's inner loop fast. */
export function priced(
  gate: Omit<PricedRepeater, 'cost' | 'maxFanout'>,
  cost: number,
  maxLoad: number,
  maxFanout = Infinity,
): PricedRepeater {
  const { intrinsic, resistance, slewIntrinsic, slewResistance, inverting, inputCapacitance } = gate;
  return {
    intrinsic,
    resistance,
    slewIntrinsic,
    slewResistance,
    inverting,
    inputCapacitance,
    cost,
    maxLoad,
    maxFanout,
  };
}
