import type { Thresholds } from '../../design/library.js';
import { RISE } from '../../design/minMax.js';
import { Waveform } from './waveform.js';

const SAMPLES = 400;
const LEAST_RATIO = 0.01;
const RATIO_STEP = 1.03;

/** A library's thresholds for one edge, as shares of the way from the old value to the new. */
export class Swing {
  /** A ramp's whole duration, for each ps of slew. */
  readonly rampPerSlew: number;
  /** The slew of a step through a pole of 1 ps. */
  readonly slewPerElmore: number;
  private readonly rampRatios = new Float64Array(SAMPLES);
  private readonly leadRatios = new Float64Array(SAMPLES);

  constructor(
    readonly lower: number,
    readonly upper: number,
    readonly input: number,
    readonly output: number,
    readonly derate: number,
  ) {
    this.rampPerSlew = derate / (upper - lower);
    this.slewPerElmore = Math.log((1 - lower) / (1 - upper)) / derate;
    const waveform = new Waveform();
    for (let i = 0; i < SAMPLES; i++) {
      this.rampRatios[i] = LEAST_RATIO * RATIO_STEP ** i;
      waveform.setRamp(this.rampRatios[i]);
      waveform.addPole(1, 1);
      this.leadRatios[i] = waveform.crossing(output) - waveform.crossing(lower);
    }
  }

  /**
   * The ramp that, behind the pole `tau`, climbs from the lower to the output threshold as fast as a straight edge of
   * this slew does. NaN if even a step is slower.
   */
  rampBehind(tau: number, slew: number): number {
    const { rampRatios, leadRatios } = this;
    const lead = (slew * this.rampPerSlew * (this.output - this.lower)) / tau;
    if (!(lead > leadRatios[0])) return NaN;
    let low = 0;
    let high = SAMPLES - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (leadRatios[middle] < lead) low = middle;
      else high = middle;
    }
    const share = (lead - leadRatios[low]) / (leadRatios[high] - leadRatios[low]);
    return tau * (rampRatios[low] + share * (rampRatios[high] - rampRatios[low]));
  }
}

const swings = new Map<string, Swing>();

/** Equal thresholds give the same object, so that a change of library along a net is one comparison. */
export function swingOf(thresholds: Thresholds, edge: number): Swing {
  const along = (level: number): number => Number((edge === RISE ? level : 1 - level).toFixed(9));
  const [lower, upper] = [along(thresholds.slewLower[edge]), along(thresholds.slewUpper[edge])].sort((a, b) => a - b);
  const input = along(thresholds.input[edge]);
  const output = along(thresholds.output[edge]);
  const key = [lower, upper, input, output, thresholds.slewDerate].join();
  let swing = swings.get(key);
  if (!swing) swings.set(key, (swing = new Swing(lower, upper, input, output, thresholds.slewDerate)));
  return swing;
}
