import type { DelayModel } from '../../design/design.js';
import type { DriverOutput } from './driverOutput.js';
import { Waveform } from './waveform.js';

/** ps. */
export interface WireResponse {
  delay: number;
  slew: number;
}

/** How a driver's output arrives at one sink. */
export interface WireModel {
  /** Which of the sink's `Moments` it takes as `higher`. */
  higherMoment: 'second' | 'inductive';
  respond(output: DriverOutput, elmore: number, higher: number, response: WireResponse): void;
}

/** A time constant below this share of the slew only shifts the edge. */
const MERE_SHIFT = 0.02;

const atSink = new Waveform();

function throughPole(output: DriverOutput, tau: number, share: number, response: WireResponse): void {
  const { swing } = output;
  if (tau <= MERE_SHIFT * output.slew) {
    response.delay = share * tau;
    response.slew = Math.sqrt(output.slew ** 2 + share * (swing.slewPerElmore * tau) ** 2);
    return;
  }
  atSink.setFiltered(output.waveform, tau, share);
  response.delay = Math.max(0, atSink.crossing(swing.output) - output.switchTime);
  response.slew = Math.max(output.slew, (atSink.crossing(swing.upper) - atSink.crossing(swing.lower)) / swing.derate);
}

export const RLC_DELAY_PER_ELMORE = 0.695;

/** What inductance adds to the delay of a step, from the sums of R · C and L · C. */
export function ringingDelay(elmore: number, inductive: number): number {
  const flight = Math.sqrt(inductive);
  return flight > 0 ? 1.047 * Math.exp(-elmore / (2 * flight) / 0.85) * flight : 0;
}

export const wireModels: Record<DelayModel['wire'], WireModel> = {
  /** The mean of the impulse response is the delay, and its deviation widens the slew, as in the TAU contests. */
  elmore: {
    higherMoment: 'second',
    respond(output, elmore, second, response) {
      response.delay = elmore;
      response.slew = Math.sqrt(output.slew ** 2 + Math.max(0, 2 * second - elmore * elmore));
    },
  },

  /** One pole with the Elmore delay, as in OpenSTA, which takes the pole's step response where no gate drives it. */
  'single-pole': {
    higherMoment: 'second',
    respond(output, elmore, _second, response) {
      if (output.fitted) return throughPole(output, elmore, 1, response);
      response.delay = -elmore * Math.log(1 - output.swing.output);
      response.slew = output.slew + elmore * output.swing.slewPerElmore;
    },
  },

  /** Matches two moments: near the driver with a pole and a zero, far from it with a pole and a pure delay. */
  moments: {
    higherMoment: 'second',
    respond(output, elmore, second, response) {
      if (second > elmore * elmore) return throughPole(output, second / elmore, (elmore * elmore) / second, response);
      const tau = Math.sqrt(Math.max(0, 2 * second - elmore * elmore));
      throughPole(output, tau, 1, response);
      response.delay += elmore - tau;
    },
  },

  /** Ismail, Friedman and Neves's fits to the step response of a second-order system. */
  rlc: {
    higherMoment: 'inductive',
    respond(output, elmore, inductive, response) {
      const flight = Math.sqrt(inductive);
      const damping = flight > 0 ? elmore / (2 * flight) : Infinity;
      const ringing = 6.017 * Math.exp(-(damping ** 1.35) / 0.4) - 5 * Math.exp(-(damping ** 1.25) / 0.64);
      const tenToNinety = ringing * flight + 2.195 * elmore;
      response.delay = ringingDelay(elmore, inductive) + RLC_DELAY_PER_ELMORE * elmore;
      response.slew = Math.hypot(output.slew, (tenToNinety * output.swing.slewPerElmore) / Math.log(9));
    },
  },
};
