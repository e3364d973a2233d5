import type { Buffering } from '../../net/buffering.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { costOf } from '../../tree/costs.js';
import { vanGinneken } from '../../tree/maxSlack/vanGinneken.js';
import { costFrontier } from '../../tree/minCost/costFrontier.js';
import { LinearCircuit } from './linearCircuit.js';

/** Gives each net its fastest buffering, from outputs to inputs, which makes every required time as late as it can be. */
export class FastestSweep {
  private readonly known: ({ required: number[]; buffering: Buffering } | undefined)[] = [];

  constructor(
    private readonly circuit: LinearCircuit,
    private readonly check: () => void,
  ) {}

  run(isOpen: (net: number) => boolean = () => true): void {
    const { circuit, known } = this;
    circuit.findRequired((net) => {
      if (!isOpen(net)) return;
      const { problem, tree } = circuit.nets[net];
      if (!known[net]?.required.every((time, sink) => time === problem.sinks[sink].required)) {
        const buffering = circuit.hasSites(net)
          ? vanGinneken(problem, tree, null, this.check)
          : circuit.bufferings[net];
        known[net] = { required: problem.sinks.map(({ required }) => required), buffering };
      }
      circuit.set(net, known[net]!.buffering);
    });
  }
}

/** Lists are thinned beyond this, since thousands of nets wait. Chosen by trial. */
const LONGEST_LIST = 150;

/** From outputs to inputs, gives each net the cheapest buffering that its slack allows. */
export function recoverCost(circuit: LinearCircuit, check: () => void): void {
  circuit.findArrivals();
  circuit.findRequired((net) => {
    const { problem, tree, costs } = circuit.nets[net];
    const present = circuit.bufferings[net];
    if (costOf(costs, present) === 0) return;
    const enough = Math.min(circuit.arrival[net], timeBuffering(problem, present).slack) - 1e-9;
    const cheapest = costFrontier(problem, tree, costs, { longestList: LONGEST_LIST, check }).find(
      ({ slack }) => slack >= enough,
    );
    if (cheapest && cheapest.cost < costOf(costs, present)) circuit.set(net, cheapest.buffering());
  });
}

/** Gives the nets on failing paths their fastest buffering, until no path fails. */
export function meetDeadlines(circuit: LinearCircuit, check: () => void): void {
  const sweep = new FastestSweep(circuit, check);
  const hurried = new Set<number>();
  for (let before = -1; hurried.size > before && circuit.findArrivals() < 0;) {
    before = hurried.size;
    circuit.findRequired();
    circuit.required.forEach((time, net) => time < circuit.arrival[net] && hurried.add(net));
    sweep.run((net) => hurried.has(net));
  }
}
