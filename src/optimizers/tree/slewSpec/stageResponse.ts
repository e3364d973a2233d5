import { Swing } from '../../../timing/delay/swing.js';
import { rampResponse, Waveform } from '../../../timing/delay/waveform.js';
import type { WireResponse } from '../../../timing/delay/wireModels.js';
import { divider, piLoadOf, seriesProduct, type Series } from './series.js';

/** A gate's output over its input slew and a lumped load, in ps and fF. */
export interface GateTables {
  delay(inputSlew: number, load: number): number;
  slew(inputSlew: number, load: number): number;
}

/** Rounds for Ceff; none where the wire's time constant is below this share of the gate's. Chosen by trial. */
const CEFF_ROUNDS = 3;
const NO_SHIELDING = 1e-3;
const waveform = new Waveform();

/**
 * A gate into an RC tree, after Dartu, Menezes and Pileggi: a ramp behind a resistance, which gives the tables' delay
 * and slew at Ceff, the capacitance that draws the same charge as the tree's π load.
 */
export class StageResponse {
  private readonly atDriver: Series;
  readonly rampTime: number;
  readonly resistance: number;
  /** When the ramp starts, from the gate's input. */
  readonly start: number;

  constructor(
    gate: GateTables,
    inputSlew: number,
    admittance: Series,
    private readonly swing: Swing,
  ) {
    const pi = piLoadOf(admittance);
    let ceff = Math.max(1e-6, admittance[1]);
    let source = sourceFor(gate, inputSlew, ceff, swing);
    for (let round = 0; round < CEFF_ROUNDS && pi.resistance * pi.far > NO_SHIELDING * source.switchTime; round++) {
      // Up to the switching point the output is about a ramp, which the far capacitance follows with its time constant.
      const window = Math.max(source.switchTime, 1e-6);
      ceff = pi.near + (pi.far * rampResponse(window, pi.resistance * pi.far)) / window;
      source = sourceFor(gate, inputSlew, ceff, swing);
    }
    this.rampTime = source.rampTime;
    this.resistance = source.resistance;
    this.start = gate.delay(inputSlew, ceff) - source.switchTime;
    this.atDriver = divider(source.resistance, admittance);
  }

  /** The delay from the gate's input, and the slew, at the end of a transfer function from its output. */
  at(transfer: Series): WireResponse {
    const { swing } = this;
    const [, m1, m2, m3] = seriesProduct(this.atDriver, transfer);
    waveform.setRamp(this.rampTime);
    const shift = fitPoles(-m1, m2, -m3);
    const slew = (waveform.crossing(swing.upper) - waveform.crossing(swing.lower)) / swing.derate;
    return { delay: this.start + shift + waveform.crossing(swing.output), slew };
  }
}

/** Asymptotic waveform evaluation with two poles. Where they are not stable, one pole and a pure delay, which it returns. */
function fitPoles(first: number, second: number, third: number): number {
  const variance = second - first * first;
  const sum = (third - first * second) / variance;
  const product = sum * first - second;
  const spread = Math.sqrt(sum * sum - 4 * product);
  if (Math.abs(variance) > 1e-6 * second && sum > 0 && product > 0 && spread > 1e-3 * sum) {
    const [slow, fast] = [(sum + spread) / 2, (sum - spread) / 2];
    const slowShare = (first - fast) / spread;
    if (slowShare > 0) {
      waveform.addPole(slow, slowShare);
      waveform.addPole(fast, 1 - slowShare);
      return 0;
    }
  }
  const tau = Math.sqrt(Math.max(0, 2 * second - first * first));
  waveform.addPole(tau, 1);
  return first - tau;
}

/** The share of the slew table's slope that the resistance stands for; the ramp gives the rest. Chosen by trial. */
const RESISTIVE_SHARE = 0.89;

function sourceFor(
  gate: GateTables,
  inputSlew: number,
  load: number,
  swing: Swing,
): { resistance: number; rampTime: number; switchTime: number } {
  const slew = Math.max(1e-6, gate.slew(inputSlew, load));
  const slope = (gate.slew(inputSlew, 1.1 * load) - slew) / (0.1 * load);
  const tau = (RESISTIVE_SHARE * Math.max(0, Math.min(slope * load, slew))) / swing.slewPerElmore;
  let rampTime = Math.sqrt(slew ** 2 - (tau * swing.slewPerElmore) ** 2) * swing.rampPerSlew;
  for (let round = 0; ; round++) {
    waveform.setRamp(rampTime);
    waveform.addPole(tau, 1);
    if (round === 2) return { resistance: tau / load, rampTime, switchTime: waveform.crossing(swing.output) };
    const found = (waveform.crossing(swing.upper) - waveform.crossing(swing.lower)) / swing.derate;
    const own = (tau * swing.slewPerElmore) ** 2;
    rampTime *= Math.sqrt((slew ** 2 - own) / Math.max(1e-18, found ** 2 - own));
  }
}
