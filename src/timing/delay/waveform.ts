/** The response of the pole 1 / (1 + s·τ) to the ramp v = t. */
export function rampResponse(time: number, tau: number): number {
  return tau > 0 ? time + tau * Math.expm1(-time / tau) : time;
}

const MAX_POLES = 3;
/** Shares of the time. Halley's last step leaves about its cube, unless it passes the kink where the ramp ends. */
const LAST_STEP = { smooth: 2e-2, overKink: 1e-4 };
/** After this many time constants, a pole has died away. */
const SETTLED = 18;

/** A rise from 0 to 1: a saturated ramp that starts at time 0, seen through a weighted sum of poles. */
export class Waveform {
  private rampTime = 0;
  private poles = 0;
  private readonly tau = new Float64Array(MAX_POLES);
  /** The weights' shortfall from 1 is the share of the ramp that passes without delay. */
  private readonly weight = new Float64Array(MAX_POLES);
  /** How far each pole is from its final value when the ramp ends. */
  private readonly shortfall = new Float64Array(MAX_POLES);

  setRamp(rampTime: number): void {
    this.rampTime = Math.max(rampTime, 1e-6);
    this.poles = 0;
  }

  addPole(tau: number, weight: number): void {
    if (tau <= 0) return;
    this.tau[this.poles] = tau;
    this.weight[this.poles] = weight;
    this.shortfall[this.poles++] = (-tau * Math.expm1(-this.rampTime / tau)) / this.rampTime;
  }

  /** Becomes `input`, with `share` of it passed through one more pole. */
  setFiltered(input: Waveform, tau: number, share: number): void {
    this.rampTime = input.rampTime;
    this.poles = input.poles;
    // Partial fractions divide by the distance between poles.
    for (let i = 0; i < input.poles; i++) if (Math.abs(input.tau[i] - tau) < 1e-6 * tau) tau *= 1 + 2e-6;
    let newWeight = share;
    for (let i = 0; i < input.poles; i++) {
      const kept = (share * input.weight[i] * input.tau[i]) / (input.tau[i] - tau);
      this.tau[i] = input.tau[i];
      this.shortfall[i] = input.shortfall[i];
      this.weight[i] = (1 - share) * input.weight[i] + kept;
      newWeight -= kept;
    }
    this.addPole(tau, newWeight);
  }

  /** When it reaches `level`: Halley's method, kept inside a bracket. */
  crossing(level: number): number {
    const { rampTime, poles, tau, weight, shortfall } = this;
    let meanTau = 0;
    for (let i = 0; i < poles; i++) meanTau += weight[i] * tau[i];
    let early = level * rampTime;
    let late = Infinity;
    let time = early + meanTau * (0.3 + level);
    for (let iteration = 0; poles > 0 && iteration < 60; iteration++) {
      const ramping = time < rampTime;
      let value = ramping ? time / rampTime : 1;
      let slope = ramping ? 1 / rampTime : 0;
      let bend = 0;
      for (let i = 0; i < poles; i++) {
        const rate = 1 / tau[i];
        const age = (ramping ? time : time - rampTime) * rate;
        const decay = age > SETTLED ? 0 : weight[i] * Math.exp(-age);
        const pull = ramping ? -decay / rampTime : shortfall[i] * decay * rate;
        value -= tau[i] * (ramping ? weight[i] / rampTime + pull : pull);
        slope += pull;
        bend -= pull * rate;
      }
      if (value < level) early = time;
      else late = time;
      const tangent = (level - value) / slope;
      const step = tangent / Math.max(0.5, Math.min(2, 1 + (tangent * bend) / (2 * slope)));
      if (Math.abs(step) < time * (time + step < rampTime === ramping ? LAST_STEP.smooth : LAST_STEP.overKink))
        return time + step;
      time += step;
      if (!(time > early && time < late)) time = late === Infinity ? 2 * early : (early + late) / 2;
    }
    return time;
  }
}
