import { elmoreDelay } from '../../../design/wires.js';
import { leastBy } from '../../../util/leastBy.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import type { Drive } from '../../net/driverModels.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { climbTree, type TreeRules } from '../climbTree.js';
import { MISS_PENALTY, type Costs } from '../costs.js';
import { leafCandidate } from '../slackCandidates.js';
import type { ContinuousLibrary } from './continuousLibrary.js';
import { envelopeOf, powerAt, reducePlanes, type Plane } from './surface.js';

// All but the last are chosen by trial.
/** Unbuffered loads span a far wider range than buffers' inputs, so a surface has more planes than there are sizes. */
const PLANES_PER_SIZE = 6;
/** A frugal gate drives about this many times its own input. */
const USUAL_GAIN = 25;
/** Sizes that are tried between two planes on the way down. */
const REFINEMENTS = [-2 / 3, -1 / 3, 0, 1 / 3, 2 / 3];
/** The real cells nearest to the best size that are tried. */
const SNAP_CHOICES = 3;
/** Too much load counts as worse than being 10 ns late. */
const OVERLOADED = 1e4 * MISS_PENALTY;

/** Rao, Blaauw, Sylvester, Alpert and Nassif's two passes: surfaces go up the tree, and one chosen point comes down. */
export class SurfaceSearch {
  /** The surface at the driver's output. */
  readonly planes: Plane[];
  private readonly sizeStep: number;

  constructor(
    private readonly problem: NetProblem,
    private readonly tree: SiteTree,
    private readonly costs: Costs,
    private readonly library: ContinuousLibrary,
    planeCount: number,
    check: () => void,
  ) {
    const largest = library.cells.at(-1)!.size;
    this.sizeStep = largest ** (1 / (planeCount - 1));
    const sizes = Array.from({ length: largest > 1 ? planeCount : 1 }, (_, at) => this.sizeStep ** at);
    const gates = sizes.map((size) => library.at(size));
    const resistanceFor = (load: number): number =>
      (gates.find(({ inputCapacitance }) => USUAL_GAIN * inputCapacitance >= load) ?? gates.at(-1)!).resistance;

    const rules: TreeRules<Plane> = {
      leaf: (sink) => {
        const { load, required } = leafCandidate(problem, sink);
        const powers = Float64Array.of(0);
        return [{ load, least: -required, most: -required, powers, morePower: 0, origin: { kind: 'sink' } }];
      },
      wire: (planes, { layer, length, resistance, capacitance }) =>
        planes.map((below) => {
          const delay = elmoreDelay(resistance, capacitance, below.load);
          return {
            load: below.load + capacitance,
            least: below.least + delay,
            most: below.most + delay,
            powers: below.powers,
            morePower: below.morePower + costs.layers[layer] * length,
            origin: { kind: 'wire', below, resistance },
          };
        }),
      merge: (lefts, rights) =>
        lefts.flatMap((left) =>
          rights.map((right): Plane => ({
            load: left.load + right.load,
            least: Math.max(left.least, right.least),
            most: Math.max(left.most, right.most),
            powers: null,
            morePower: 0,
            origin: { kind: 'fork', left, right },
          })),
        ),
      repeat: (planes, node) =>
        gates.flatMap(({ intrinsic, resistance, inputCapacitance, power, maxLoad }, at) => {
          const below = planes.filter(({ load }) => load <= maxLoad);
          const shifts = below.map(({ load }) => intrinsic + resistance * load);
          return below.length === 0
            ? []
            : envelopeOf(below, shifts, inputCapacitance, power, { kind: 'buffer', node, size: sizes[at], below });
        }),
      prune: (planes) => reducePlanes(planes, PLANES_PER_SIZE * planeCount, resistanceFor),
    };
    this.planes = climbTree({ ...problem, repeaters: [{ inverting: false }] }, tree, rules, check);
  }

  /** The least power on the surface, before snapping, that gives this slack. */
  powerFor(slack: number): number {
    return this.bestBehind(this.problem.drivers[0], this.planes, -slack).power;
  }

  /** The most slack on the surface, and the slack from which less saves no power. */
  slackRange(): [number, number] {
    const [{ intrinsic, resistance }] = this.problem.drivers;
    const slacks = (end: 'least' | 'most'): number[] =>
      this.planes.map((plane) => -(plane[end] + intrinsic + resistance * plane.load));
    return [Math.max(...slacks('least')), Math.min(...slacks('most'))];
  }

  /** The forward pass. Each buffer is snapped to a real cell at once, so that those behind it make up for the change. */
  descend(slack: number): Buffering {
    const buffering = unbuffered(this.tree);
    const [driver] = this.problem.drivers;
    const waiting = [{ ...this.bestBehind(driver, this.planes, -slack), upstream: driver.resistance }];
    for (const { plane, delay, upstream } of waiting) {
      const { origin } = plane;
      const next = (below: Plane, allowed: number, resistance = upstream): unknown =>
        waiting.push({ plane: below, delay: allowed, upstream: resistance, power: 0 });
      if (origin.kind === 'wire')
        next(origin.below, delay - (plane.least - origin.below.least), upstream + origin.resistance);
      else if (origin.kind === 'fork') for (const branch of [origin.left, origin.right]) next(branch, delay);
      else if (origin.kind === 'envelope') {
        const gate = { intrinsic: -upstream * plane.load, resistance: upstream, maxLoad: Infinity };
        const best = this.bestBehind(gate, origin.members, delay);
        next(best.plane, best.delay);
      } else if (origin.kind === 'buffer') {
        const through = (gate: Drive & { inputCapacitance: number }): ReturnType<typeof this.bestBehind> =>
          this.bestBehind(gate, origin.below, delay - upstream * (gate.inputCapacitance - plane.load));
        const size = leastBy(
          REFINEMENTS.map((step) => origin.size * this.sizeStep ** step),
          (each) => this.library.at(each).power + through(this.library.at(each)).power,
        );
        const nearest = this.library.cells.toSorted(
          (a, b) => Math.abs(Math.log(a.size / size)) - Math.abs(Math.log(b.size / size)),
        );
        const { index } = leastBy(
          nearest.slice(0, SNAP_CHOICES),
          (cell) => this.costs.repeaters[cell.index] + through(this.problem.repeaters[cell.index]).power,
        );
        const best = through(this.problem.repeaters[index]);
        buffering.repeater[origin.node] = index;
        next(best.plane, best.delay, this.problem.repeaters[index].resistance);
      }
    }
    return buffering;
  }

  /** The plane with the least power, and the delay left for it, where a gate and all behind it may take `delay`. */
  private bestBehind(
    { intrinsic, resistance, maxLoad }: Drive,
    planes: Plane[],
    delay: number,
  ): { plane: Plane; delay: number; power: number } {
    const choices = planes.map((plane) => {
      const left = delay - intrinsic - resistance * plane.load;
      const overload = plane.load > maxLoad ? OVERLOADED * (plane.load / maxLoad) : 0;
      return { plane, delay: left, power: powerAt(plane, left) + overload };
    });
    return leastBy(choices, ({ power }) => power);
  }
}
