import { RISE } from '../../../design/minMax.js';
import type { PinId } from '../../../design/netlist.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { Sketch } from '../sketch/sketch.js';
import { arcInput, checkMargin } from '../sketch/timeSketch.js';

/** What timing is worth, and how sharply. */
export interface Prices {
  /** In the cost's unit, for each ps. */
  tns: number;
  wns: number;
  /** ps: the slack to reach; and the difference in slack that changes a path's weight by a factor of e. */
  target: number;
  temperature: number;
}

/** No exponent goes beyond this, so that no weight becomes zero or infinite. */
const MOST_EXPONENT = 600;

/**
 * Lagrange multipliers as a flow from the endpoints back to the inputs. Each endpoint has an amount and each arc a
 * share of its output's, so the flow is conserved by construction. A path's multiplier is exponential in its slack.
 * Arrays over pins and edges are indexed as the sketch's are.
 */
export class Multipliers {
  /** The cost of each ps of arrival. */
  readonly multiplier: Float64Array;
  /** The multiplier times the delay that each ps of slew adds to it; and what that ps costs the gate's other paths. */
  readonly slewMultiplier: Float64Array;
  readonly slewCost: Float64Array;
  /** The slew from which a sink governs its gate's output, and what each ps costs more from there on. */
  readonly slewKnee: Float64Array;
  readonly slewCostBeyond: Float64Array;
  /** By sink: the ps by which each fF delays it, and the multiplier of other sinks that is delayed with it. */
  readonly loadDelay: Float64Array;
  readonly othersMultiplier: Float64Array;
  /** By arc. */
  readonly share: Float64Array;
  /** ps, counted from the target. */
  wns = 0;
  tns = 0;

  constructor(private readonly sketch: Sketch) {
    const pins = sketch.cellPin.length;
    [this.multiplier, this.slewMultiplier, this.slewCost, this.slewKnee, this.slewCostBeyond] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(2 * pins),
    );
    [this.othersMultiplier, this.loadDelay] = [0, 1].map(() => new Float64Array(pins));
    this.share = new Float64Array(sketch.arcFrom.length);
  }

  /**
   * After timing: sets the arcs' shares, and the endpoints' multipliers and required times, for a sweep. The dual of the
   * TNS gives each endpoint at most its price. That of the WNS gives its price to the endpoints of all scenes together.
   */
  static update(scenes: Multipliers[], prices: Prices): void {
    for (const each of scenes) each.reset(prices);
    // The target itself takes part as one more endpoint, so the flow dries up once timing is met.
    const floor = Math.min(0, ...scenes.map(({ wns }) => wns));
    let whole = weightOf(-floor, prices);
    for (const each of scenes)
      for (const { pin } of each.sketch.endpoints) whole += weightOf(each.slackOf(pin) - floor, prices);
    for (const each of scenes) each.priceEndpoints(prices, floor, prices.wns / whole);
  }

  reset(prices: Prices): void {
    this.updateShares(prices.temperature);
    for (const values of [this.multiplier, this.slewMultiplier, this.slewCost, this.slewCostBeyond]) values.fill(0);
    this.slewKnee.fill(NO_DEADLINE);
    this.sketch.required.fill(Infinity);
    this.updateRequireds(prices.target);
  }

  private updateShares(temperature: number): void {
    const { sketch, share } = this;
    const { arrival, arcDelay, arcKind } = sketch;
    for (const { driver, firstArc, endArc } of sketch.nets) {
      let [rising, falling] = [0, 0];
      for (let arc = firstArc; arc < endArc; arc++) {
        const edge = arcKind[arc] & 1;
        share[arc] = Math.exp(
          Math.max(-MOST_EXPONENT, (arcInput(sketch, arc) + arcDelay[arc] - arrival[2 * driver + edge]) / temperature),
        );
        if (edge === RISE) rising += share[arc];
        else falling += share[arc];
      }
      for (let arc = firstArc; arc < endArc; arc++) share[arc] /= (arcKind[arc] & 1) === RISE ? rising : falling;
    }
  }

  private updateRequireds(target: number): void {
    const { endpoints, slew, required } = this.sketch;
    [this.wns, this.tns] = [Infinity, 0];
    for (const endpoint of endpoints) {
      const { pin, deadline } = endpoint;
      for (let edge = 0; edge < 2; edge++)
        required[2 * pin + edge] = deadline[edge] - checkMargin(endpoint, edge, slew[2 * pin + edge]) - target;
      this.wns = Math.min(this.wns, this.slackOf(pin));
      this.tns += Math.min(0, this.slackOf(pin) + target);
    }
  }

  /** An endpoint with the slack `floor` gets `pooled` of the WNS's price. */
  priceEndpoints(prices: Prices, floor: number, pooled: number): void {
    const { multiplier } = this;
    const { endpoints, slew } = this.sketch;
    for (const endpoint of endpoints) {
      const { pin } = endpoint;
      const slack = this.slackOf(pin);
      const amount =
        (endpoint.weight * prices.tns) / (1 + weightOf(-slack, prices)) + pooled * weightOf(slack - floor, prices);
      const fallOverRise = weightOf(this.slackAt(2 * pin + 1) - this.slackAt(2 * pin), prices);
      for (let edge = 0; edge < 2; edge++) {
        const side = 2 * pin + edge;
        multiplier[side] = amount / (1 + (edge === RISE ? fallOverRise : 1 / fallOverRise));
        this.slewMultiplier[side] =
          multiplier[side] * (checkMargin(endpoint, edge, slew[side] + 1) - checkMargin(endpoint, edge, slew[side]));
      }
    }
  }

  private slackAt(side: number): number {
    return Math.min(NO_DEADLINE, this.sketch.required[side] - this.sketch.arrival[side]);
  }

  private slackOf(pin: PinId): number {
    return Math.min(this.slackAt(2 * pin), this.slackAt(2 * pin + 1));
  }
}

function weightOf(slack: number, { temperature }: Prices): number {
  return Math.exp(Math.max(-MOST_EXPONENT, Math.min(MOST_EXPONENT, -slack / temperature)));
}
