import type { Buffering } from '../../net/buffering.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { withinOne } from '../../tree/dual/multiplierUpdates.js';
import { RelaxedNet } from '../../tree/hull/relaxedNet.js';
import { LinearCircuit } from '../linear/linearCircuit.js';
import { circuitEndpoints } from '../linear/linearize.js';
import { refineFreeWires } from './freeWires.js';

/** A buffering of the whole circuit, with its cost and its worst slack. */
export interface Iterate {
  bufferings: Buffering[];
  cost: number;
  slack: number;
}

// All chosen by trial.
/** A net is solved again once a multiplier of its sinks has moved by this share. */
const LEAST_MOVE = 0.02;
const LEAST_SHARE = 1e-4;
/** At first, the longest path's delay is priced at one cheap repeater for each this many nets. */
const FIRST_DIVISOR = 10;
/** No deadline's multiplier falls below this share of its first value. */
const LEAST_OF_FIRST = 1e-3;
/** A step is full at a lateness of the longest path's delay over this. */
const STEP_GAIN = 20;

/** Multipliers on a circuit's timing graph, with as much flowing out of each gate as into it. */
export class FlowRelaxation {
  /** By net: the multiplier of each sink's deadline, and the share of its flow that each input takes. */
  private readonly ofDeadlines: Float64Array[];
  private readonly shares: Float64Array[];
  private readonly solvedWith: Float64Array[] = [];
  private readonly relaxed: RelaxedNet[] = [];
  private readonly span: number;
  private readonly least: number;

  constructor(
    private readonly circuit: LinearCircuit,
    private readonly isFreeWire: (net: number) => boolean,
    private readonly check: () => void,
  ) {
    const endpoints = circuitEndpoints(circuit);
    this.span = endpoints.reduce((most, { arrival }) => Math.max(most, arrival), 1e-3);
    const cheapest = Math.min(...(circuit.nets.at(0)?.costs.repeaters ?? []), 1e9) || 1;
    const first = (cheapest * circuit.nets.length) / (FIRST_DIVISOR * this.span * Math.max(1, endpoints.length));
    this.least = LEAST_OF_FIRST * first;
    this.ofDeadlines = circuit.nets.map(({ deadlines }) =>
      Float64Array.from(deadlines, (time) => (time < Infinity ? first : 0)),
    );
    this.shares = circuit.nets.map(({ inputs }) => new Float64Array(inputs.length + 1).fill(1));
  }

  /** One subgradient step towards this slack, scaled by each multiplier's size, and then the refinement of all nets. */
  iterate(target: number, step: number, onlyRaises = false): Iterate {
    const { circuit, span } = this;
    circuit.findArrivals();
    const factor = (late: number): number => Math.exp(step * withinOne((STEP_GAIN * late) / span));
    const weights = circuit.nets.map(({ deadlines }, net) => {
      const multipliers = this.ofDeadlines[net];
      deadlines.forEach((deadline, sink) => {
        if (deadline === Infinity) return;
        const late = circuit.arrival[net] + circuit.delays[net][sink] + target - deadline;
        const raise = late > 0 ? 1 + step : 1;
        multipliers[sink] = Math.max(this.least, multipliers[sink] * (onlyRaises ? raise : factor(late)));
      });
      return multipliers.slice();
    });
    for (let net = circuit.nets.length - 1; net >= 0; net--) {
      const { inputs, start } = circuit.nets[net];
      const shares = this.shares[net];
      const arrivalOf = (at: number): number => (at < inputs.length ? circuit.inputArrival(inputs[at]) : start);
      shares.forEach((share, at) => (shares[at] = share * factor(arrivalOf(at) - circuit.arrival[net])));
      if (start === -Infinity) shares[inputs.length] = 0;
      // The projection: the inputs share what flows out of the gate.
      const [sum, flow] = [shares.reduce((a, b) => a + b), weights[net].reduce((a, b) => a + b, 0)];
      shares.forEach((share, at) => (shares[at] = Math.max(LEAST_SHARE, share / sum)));
      inputs.forEach((input, at) => (weights[input.net][input.sink] += flow * shares[at]));
    }
    weights.forEach((each, net) => this.refine(net, each));
    return { slack: circuit.findArrivals(), cost: circuit.cost, bufferings: [...circuit.bufferings] };
  }

  private refine(net: number, weights: Float64Array): void {
    const { circuit } = this;
    const old = this.solvedWith.at(net);
    const total = weights.reduce((a, b) => a + b, 0);
    if (old?.every((weight, sink) => Math.abs(weight - weights[sink]) <= LEAST_MOVE * total) || !circuit.hasSites(net))
      return;
    this.check();
    this.solvedWith[net] = weights;
    const { problem, tree, costs } = circuit.nets[net];
    const free = this.isFreeWire(net) ? refineFreeWires(circuit.nets[net], weights) : null;
    if (free && timeBuffering(problem, free).withinLimits) return circuit.set(net, free);
    this.relaxed[net] ??= new RelaxedNet(problem, tree, costs, null);
    circuit.set(net, this.relaxed[net].solve(weights).buffering);
  }
}
