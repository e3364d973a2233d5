import { Swing } from '../../../timing/delay/swing.js';
import type { WireResponse } from '../../../timing/delay/wireModels.js';
import { capacitor, seriesProduct, seriesSum, throughWire, UNITY, type Series } from '../../tree/slewSpec/series.js';
import { StageResponse, type GateTables } from '../../tree/slewSpec/stageResponse.js';

/** A whole wire: ps/fF, ps²/fF and fF. */
export interface Line {
  resistance: number;
  inductance: number;
  capacitance: number;
}

/** Time steps over one edge. Chosen by trial. */
const STEPS = 400;

/** A gate through a transmission line into a load, by the first three terms of the line's transfer function. */
export function throughLine(gate: GateTables, inputSlew: number, line: Line, load: number, swing: Swing): WireResponse {
  const { rampTime, resistance, start } = new StageResponse(
    gate,
    inputSlew,
    throughWire(line.resistance, line.capacitance, capacitor(load)).admittance,
    swing,
  );
  // The line's ABCD parameters, as series in θ² = Z · Y.
  const [series, shunt]: Series[] = [[line.resistance, line.inductance, 0, 0], capacitor(line.capacitance)];
  const square = seriesProduct(series, shunt);
  const powers = [UNITY, square, seriesProduct(square, square), seriesProduct(square, seriesProduct(square, square))];
  const sumOver = (divisors: number[]): Series =>
    powers.map((power, at) => seriesProduct(power, [1 / divisors[at], 0, 0, 0])).reduce(seriesSum);
  const [cosh, sinhOverTheta] = [sumOver([1, 2, 24, 720]), sumOver([1, 6, 120, 5040])];
  const voltage = seriesSum(cosh, seriesProduct(seriesProduct(series, sinhOverTheta), capacitor(load)));
  const current = seriesSum(seriesProduct(shunt, sinhOverTheta), seriesProduct(cosh, capacitor(load)));
  const [, b1, b2, b3] = seriesSum(voltage, seriesProduct(current, [resistance, 0, 0, 0]));
  const [lower, middle, upper] = crossings(b1, b2, b3 < 0.9 * b1 * b2 ? b3 : 0, Math.max(rampTime, 1e-6), [
    swing.lower,
    swing.output,
    swing.upper,
  ]);
  return { delay: start + middle, slew: (upper - lower) / swing.derate };
}

/** When a ramp through 1 / (1 + b1·s + b2·s² + b3·s³) first reaches each level, by the trapezoidal rule. */
function crossings(b1: number, b2: number, b3: number, rampTime: number, levels: number[]): number[] {
  const step = (rampTime + 3 * b1 + 3 * Math.sqrt(b2)) / STEPS;
  const k = 2 / step;
  const divisor = 1 + k * (b1 + k * (b2 + k * b3));
  // Tustin's filter: the cubic in s becomes one in the delay of a step.
  const a1 = (3 + k * (b1 - k * (b2 + 3 * k * b3))) / divisor;
  const a2 = (3 - k * (b1 + k * (b2 - 3 * k * b3))) / divisor;
  const a3 = (1 - k * (b1 - k * (b2 - k * b3))) / divisor;
  const input = (at: number): number => Math.max(0, Math.min(1, (at * step) / rampTime));
  const times: number[] = [];
  for (let at = 1, y1 = 0, y2 = 0, y3 = 0; times.length < levels.length; at++) {
    const y =
      (input(at) + 3 * input(at - 1) + 3 * input(at - 2) + input(at - 3)) / divisor - a1 * y1 - a2 * y2 - a3 * y3;
    while (times.length < levels.length && (y >= levels[times.length] || at > 20 * STEPS))
      times.push(step * (at - (y - levels[times.length]) / (y - y1 || 1)));
    [y1, y2, y3] = [y, y1, y2];
  }
  return times;
}
