import { NONE } from '../../../design/netlist.js';
import { bestPieces } from '../../../design/repeatedWire.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import { wiresOf } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { LinearCircuit } from '../linear/linearCircuit.js';

/** A repeater has to win this share of its own delay. Chosen by trial. */
const LEAST_GAIN_SHARE = 0.02;

/**
 * CUTBIN's change to one net: each critical wire gets repeaters until no piece is longer than `longest`, and each other
 * branch a decoupling buffer at its start. A step that wins no slack is left out. Null if none does.
 */
export function zoomedBuffering(
  circuit: LinearCircuit,
  net: number,
  buffer: number,
  longest: number,
  bound: number,
): Buffering | null {
  const { problem, tree } = circuit.nets[net];
  const slacks = tree.sink.map((sink) =>
    sink === NONE ? Infinity : problem.sinks[sink].required - circuit.arrival[net] - circuit.delays[net][sink],
  );
  for (let node = tree.size - 1; node > 0; node--)
    slacks[tree.parent[node]] = Math.min(slacks[tree.parent[node]], slacks[node]);
  const wires = wiresOf(tree).filter(({ top }) => slacks[top] <= bound);
  const model = problem.repeaters[buffer];
  const layer = problem.layers[problem.defaultLayer];
  const present = circuit.bufferings[net];
  let best = { buffering: present, slack: timeBuffering(problem, present).slack };
  const leastGain = LEAST_GAIN_SHARE * Math.abs(model.intrinsic) + SLACK_NOISE;

  for (const { nodes, top, bottom, length } of wires) {
    const sites = nodes.filter((node) => tree.isSite[node]);
    const old = best.buffering;
    const count = nodes.filter((node) => old.repeater[node] !== NONE).length;
    const isCritical = slacks[nodes[0]] <= bound;
    if (count === sites.length || (isCritical && length / (count + 1) <= longest) || (!isCritical && count > 0))
      continue;
    const { loads } = timeBuffering(problem, old);
    const repeater = old.repeater.slice();
    if (isCritical) {
      const wire = { ...layer, length, source: resistanceAbove(problem, old, top), load: loads[bottom] };
      let gone = 0;
      const distances = new Map(nodes.map((node) => [node, (gone += tree.length[node])]));
      for (const node of nodes) repeater[node] = NONE;
      gone = 0;
      for (const piece of bestPieces(wire, model, count + 1).slice(0, -1)) {
        gone += piece;
        const free = sites.filter((site) => repeater[site] === NONE);
        repeater[leastBy(free, (site) => Math.abs(distances.get(site)! - gone))] = buffer;
      }
    } else {
      // A small branch is not worth a buffer until the zoom has come down to its size.
      if (loads[nodes[0]] - model.inputCapacitance <= layer.capacitance * longest) continue;
      repeater[sites[0]] = buffer;
    }
    const { slack } = timeBuffering(problem, { ...old, repeater });
    if (slack > best.slack + leastGain) best = { buffering: { ...old, repeater }, slack };
  }
  return best.buffering === present ? null : best.buffering;
}

function resistanceAbove(
  { drivers, repeaters, layers }: NetProblem,
  { tree, repeater, layer }: Buffering,
  from: number,
): number {
  let sum = 0;
  let node = from;
  for (; node > 0 && repeater[node] === NONE; node = tree.parent[node])
    sum += layers[layer[node]].resistance * tree.length[node];
  return sum + (node > 0 ? repeaters[repeater[node]] : drivers[0]).resistance;
}
