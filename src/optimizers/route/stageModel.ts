import { elmoreDelay, type Wires } from '../../design/wires.js';
import { PS2_PER_PH_FF } from '../../timing/delay/rcTree.js';
import { ringingDelay, RLC_DELAY_PER_ELMORE } from '../../timing/delay/wireModels.js';
import type { Buffering } from '../net/buffering.js';
import type { NetProblem } from '../net/netProblem.js';

/** A stage's delay from its sums of R · C and L · C: `perRc` times the first, and `ringing` on top. */
export interface StageModel {
  perRc: number;
  ringing: (rc: number, lc: number) => number;
  /** By layer, ps²/fF for each µm. */
  inductance: number[];
}

export function elmoreStages({ layers }: NetProblem): StageModel {
  return { perRc: 1, ringing: () => 0, inductance: layers.map(() => 0) };
}

export function rlcStages({ layers }: Wires): StageModel {
  return {
    perRc: RLC_DELAY_PER_ELMORE,
    ringing: ringingDelay,
    inductance: layers.map(({ inductance }) => inductance * PS2_PER_PH_FF),
  };
}

/** A two-pin buffering's delay under a stage model. */
export function pathDelay(
  problem: NetProblem,
  { tree, repeater, layer }: Buffering,
  { perRc, ringing, inductance }: StageModel,
): number {
  let [load, rc, lc, delay] = [problem.sinks[0].capacitance, 0, 0, 0];
  for (let node = tree.size - 1; node >= 0; node--) {
    const gate = node === 0 ? { ...problem.drivers[0], inputCapacitance: 0 } : problem.repeaters[repeater[node]];
    if (gate) {
      rc += gate.resistance * load;
      delay += gate.intrinsic + perRc * rc + ringing(rc, lc);
      [load, rc, lc] = [gate.inputCapacitance, 0, 0];
    }
    const [wire, length] = [problem.layers[layer[node]], tree.length[node]];
    rc += elmoreDelay(wire.resistance * length, wire.capacitance * length, load);
    lc += elmoreDelay(inductance[layer[node]] * length, wire.capacitance * length, load);
    load += wire.capacitance * length;
  }
  return delay;
}
