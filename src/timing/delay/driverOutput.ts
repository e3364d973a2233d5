import { lookup, type Table } from '../../design/table.js';
import type { PiLoad } from './moments.js';
import type { Swing } from './swing.js';
import { rampResponse, Waveform } from './waveform.js';

/** A wire with less than this share of the driver's resistance shields nothing. */
const NEGLIGIBLE = 1e-3;
/** Charge is compared over the output's transition, but no longer than this many source ramps. */
const LONGEST_WINDOW = 1.4;
const MAX_ITERATIONS = 20;

/**
 * What a gate puts out into a π load, after Dartu, Menezes and Pileggi: the gate is a ramp behind a resistance,
 * and the effective capacitance is the one that draws the same charge from it as the π load does.
 */
export class DriverOutput {
  /** fF: the load at which to read the gate's delay table. */
  ceff = 0;
  slew = 0;
  /** Whether the source was fitted. If not, the output is a straight edge with the table's slew. */
  fitted = false;
  private readonly shape = new Waveform();
  private thresholdTime = 0;
  private rampTime = 0;
  private slowTau = 0;
  private fastTau = 0;

  /** The source's resistance is `sourceShare` times the slope of the delay table. */
  constructor(
    public swing: Swing,
    private readonly sourceShare = Math.LN2,
  ) {}

  get waveform(): Waveform {
    return this.shape;
  }

  /** When the waveform crosses the output threshold. */
  get switchTime(): number {
    return this.thresholdTime;
  }

  setStraightEdge(slew: number, load: number): void {
    this.ceff = load;
    this.slew = slew;
    this.fitted = false;
    this.shape.setRamp(slew * this.swing.rampPerSlew);
    this.thresholdTime = this.swing.output * slew * this.swing.rampPerSlew;
  }

  /** Finds the effective load, the waveform and its slew. */
  drive(delay: Table, slew: Table, inputSlew: number, pi: PiLoad): void {
    const load = this.findCeff(delay, slew, inputSlew, pi);
    if (Number.isNaN(this.rampTime)) return this.setStraightEdge(Math.max(0, lookup(slew, inputSlew, load)), load);
    const { shape, swing, slowTau, fastTau } = this;
    const slowShare = (slowTau - pi.resistance * pi.far) / (slowTau - fastTau);
    shape.setRamp(this.rampTime);
    shape.addPole(slowTau, slowShare);
    shape.addPole(fastTau, 1 - slowShare);
    this.ceff = load;
    this.fitted = true;
    this.thresholdTime = shape.crossing(swing.output);
    this.slew = (shape.crossing(swing.upper) - shape.crossing(swing.lower)) / swing.derate;
  }

  /** The effective load alone; the waveform stays as it is. */
  findCeff(delay: Table, slew: Table, inputSlew: number, pi: PiLoad): number {
    const total = pi.near + pi.far;
    const source = this.sourceShare * Math.abs(lookup(delay, inputSlew, total + 1) - lookup(delay, inputSlew, total));
    this.rampTime = NaN;
    if (source < 1e-5 || pi.resistance < NEGLIGIBLE * source || pi.far <= NEGLIGIBLE * pi.near) return total;

    // Source and π load together have two real poles.
    const sum = pi.resistance * pi.far + source * total;
    const product = source * pi.resistance * pi.far * pi.near;
    const slow = (this.slowTau = (sum + Math.sqrt(sum * sum - 4 * product)) / 2);
    const fast = (this.fastTau = product / slow);
    const slowShare = (slow - (pi.resistance * pi.far * pi.near) / total) / (slow - fast);

    let load = total;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const outputSlew = lookup(slew, inputSlew, load);
      this.rampTime = this.swing.rampBehind(source * load, outputSlew);
      if (Number.isNaN(this.rampTime)) return total;
      const window = Math.min(outputSlew * this.swing.rampPerSlew, LONGEST_WINDOW * this.rampTime);
      const charge = total * (slowShare * rampResponse(window, slow) + (1 - slowShare) * rampResponse(window, fast));
      const previous = load;
      load = Math.min(total, loadDrawing(charge, window, source, load));
      if (Math.abs(load - previous) < 2e-3 * load) break;
    }
    return load;
  }
}

/** One Newton step, from `guess`, towards the capacitance that draws `charge` from a unit ramp within `window`. */
function loadDrawing(charge: number, window: number, source: number, guess: number): number {
  const tau = source * guess;
  const decay = Math.exp(-window / tau);
  const voltage = window - tau * (1 - decay);
  const slope = voltage - tau * (1 - decay) + window * decay;
  // No capacitor charges faster than the source rises, which bounds the answer from below.
  return Math.max(charge / window, guess + (charge - guess * voltage) / slope);
}
