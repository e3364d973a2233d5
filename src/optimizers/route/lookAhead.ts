import { chargingDelay } from '../../design/wires.js';
import { leastBy } from '../../util/leastBy.js';
import { nonRedundant } from '../circuit/criticalPath/netOptions.js';
import type { NetProblem } from '../net/netProblem.js';
import type { StageModel } from './stageModel.js';

/** The way from the driver to some point: its delay so far, and the sums of the stage that is still open. */
interface Upstream {
  resistance: number;
  inductance: number;
  delay: number;
  rc: number;
  lc: number;
}

/** Steps in the table of a graph whose edges differ in length. Chosen by trial. */
const STEPS = 96;

/**
 * The best that the driver can do over each distance, on a straight line without obstacles. The line takes any number
 * of repeaters on one spot, so no longer way is faster, and on a uniform graph no route beats the table.
 */
export class LookAhead {
  private readonly rows: Upstream[][];
  private readonly layers: number[];
  private readonly step: number;
  /** Between two steps, a repeater may stand a little better than on either. */
  private readonly shortfall: number;

  constructor(
    private readonly problem: NetProblem,
    layers: number[],
    private readonly model: StageModel,
    pitch: number,
    distance: number,
  ) {
    const figuresOf = ({ layer }: { layer: number }): number[] => [
      problem.layers[layer].resistance,
      problem.layers[layer].capacitance,
      model.inductance[layer],
    ];
    const choices = layers.map((layer) => ({ layer, cost: 0 }));
    this.layers = nonRedundant(choices, figuresOf, Infinity).map(({ layer }) => layer);
    this.step = pitch || Math.max(distance, 1e-6) / STEPS;
    this.shortfall = pitch ? -1e-6 : 1;
    const [{ intrinsic, resistance }] = problem.drivers;
    this.rows = [this.withRepeaters([{ resistance, inductance: 0, delay: intrinsic, rc: 0, lc: 0 }])];
  }

  /** The least delay from the driver's input, over this distance, into an open stage with this load and these sums. */
  bound(distance: number, load: number, rc = 0, lc = 0): number {
    const row = this.rowAt(Math.max(0, Math.floor(distance / this.step - this.shortfall)));
    const { perRc, ringing } = this.model;
    let least = Infinity;
    for (const way of row) {
      let delay = way.delay + perRc * way.resistance * load;
      if (lc > 0 && delay < least)
        delay += ringing(way.rc + rc + way.resistance * load, way.lc + lc + way.inductance * load);
      if (delay < least) least = delay;
    }
    return least;
  }

  private rowAt(steps: number): Upstream[] {
    const { rows, problem, model, step } = this;
    while (rows.length <= steps) {
      const moved = rows.at(-1)!.flatMap((way) =>
        this.layers.map((layer) => {
          const resistance = problem.layers[layer].resistance * step;
          const capacitance = problem.layers[layer].capacitance * step;
          const inductance = model.inductance[layer] * step;
          const rc = chargingDelay(way.resistance, resistance, capacitance);
          return {
            resistance: way.resistance + resistance,
            inductance: way.inductance + inductance,
            delay: way.delay + model.perRc * rc,
            rc: way.rc + rc,
            lc: way.lc + chargingDelay(way.inductance, inductance, capacitance),
          };
        }),
      );
      rows.push(this.withRepeaters(lowerHull(moved)));
    }
    return rows[steps];
  }

  private withRepeaters(ways: Upstream[]): Upstream[] {
    const { perRc, ringing } = this.model;
    const { repeaters } = this.problem;
    for (let round = 0; round < repeaters.length; round++) {
      const added = repeaters.map(({ inputCapacitance: load, intrinsic, resistance }) => {
        const into = (way: Upstream): number =>
          way.delay +
          perRc * way.resistance * load +
          ringing(way.rc + way.resistance * load, way.lc + way.inductance * load);
        return { resistance, inductance: 0, delay: into(leastBy(ways, into)) + intrinsic, rc: 0, lc: 0 };
      });
      const next = lowerHull([...ways, ...added]);
      if (next.every((way) => ways.includes(way))) break;
      ways = next;
    }
    return ways;
  }
}

/** Whatever follows adds a multiple of the resistance to the delay, so only the convex hull counts. */
function lowerHull(ways: Upstream[]): Upstream[] {
  const hull: Upstream[] = [];
  for (const next of ways.sort((a, b) => a.resistance - b.resistance || a.delay - b.delay)) {
    if (hull.length > 0 && next.delay >= hull.at(-1)!.delay) continue;
    for (; hull.length > 1; hull.pop()) {
      const [a, b] = [hull.at(-2)!, hull.at(-1)!];
      const [before, after] = [b.resistance - a.resistance, next.resistance - b.resistance];
      if ((b.delay - a.delay) * after < (next.delay - b.delay) * before) break;
    }
    hull.push(next);
  }
  return hull;
}
