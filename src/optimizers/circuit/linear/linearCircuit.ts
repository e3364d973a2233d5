import { unbuffered, type Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { costOf, type Costs } from '../../tree/costs.js';

/** One net of a circuit with Elmore wires and linear gates. */
export interface CircuitNet {
  /** Its sinks' required times are kept up to date by `findRequired`. */
  problem: NetProblem;
  /** Without sites where the net may not be changed. */
  tree: SiteTree;
  costs: Costs;
  /** The sinks of earlier nets that switch its driver, each `lead` ps sooner than the driver's line says. */
  inputs: { net: number; sink: number; lead: number }[];
  /** ps: when a clock or a port switches the driver; −∞ if none does. */
  start: number;
  /** ps, by sink; ∞ where no path ends. */
  deadlines: number[];
}

/** A circuit as the papers see it, with one buffering for each net. Nets come in order from inputs to outputs. */
export class LinearCircuit {
  bufferings: Buffering[] = [];
  /** By net: when its driver's input switches, and by when it must. */
  readonly arrival: Float64Array;
  readonly required: Float64Array;
  /** By net and sink, from the driver's input. */
  readonly delays: Float64Array[] = [];

  constructor(readonly nets: CircuitNet[]) {
    [this.arrival, this.required] = [new Float64Array(nets.length), new Float64Array(nets.length)];
    this.setAll(nets.map(({ tree }) => unbuffered(tree)));
  }

  set(net: number, buffering: Buffering): void {
    if (this.bufferings[net] === buffering) return;
    this.bufferings[net] = buffering;
    this.delays[net] = timeBuffering(this.nets[net].problem, buffering).arrivals;
  }

  setAll(bufferings: Buffering[]): void {
    bufferings.forEach((buffering, net) => this.set(net, buffering));
  }

  get cost(): number {
    return this.nets.reduce((sum, { costs }, net) => sum + costOf(costs, this.bufferings[net]), 0);
  }

  inputArrival({ net, sink, lead }: CircuitNet['inputs'][number]): number {
    return this.arrival[net] + this.delays[net][sink] - lead;
  }

  /** Returns the worst slack. */
  findArrivals(): number {
    let worst = Infinity;
    for (let net = 0; net < this.nets.length; net++) {
      const { inputs, start, deadlines } = this.nets[net];
      let time = start;
      for (const input of inputs) time = Math.max(time, this.inputArrival(input));
      this.arrival[net] = time;
      for (let sink = 0; sink < deadlines.length; sink++)
        worst = Math.min(worst, deadlines[sink] - time - this.delays[net][sink]);
    }
    return worst;
  }

  /** From outputs to inputs. `visit` may rebuffer each net once its sinks' required times are known. */
  findRequired(visit?: (net: number) => void): void {
    const { nets } = this;
    for (const { problem, deadlines } of nets)
      for (let sink = 0; sink < deadlines.length; sink++) problem.sinks[sink].required = deadlines[sink];
    for (let net = nets.length - 1; net >= 0; net--) {
      visit?.(net);
      const { problem, inputs } = nets[net];
      let time = Infinity;
      for (let sink = 0; sink < problem.sinks.length; sink++)
        time = Math.min(time, problem.sinks[sink].required - this.delays[net][sink]);
      this.required[net] = time;
      for (const input of inputs) {
        const sink = nets[input.net].problem.sinks[input.sink];
        sink.required = Math.min(sink.required, time + input.lead);
      }
    }
  }

  hasSites(net: number): boolean {
    return this.nets[net].tree.isSite.includes(true);
  }
}
