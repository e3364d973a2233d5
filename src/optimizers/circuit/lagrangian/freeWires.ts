import { NONE } from '../../../design/netlist.js';
import { bestPieces, wireDelay } from '../../../design/repeatedWire.js';
import { addNode, startBuffering, type Buffering } from '../../net/buffering.js';
import { SiteTree, wiresOf, type TreeWire } from '../../net/siteTree.js';
import type { CircuitNet } from '../linear/linearCircuit.js';

interface WirePlan {
  repeater: number;
  /** µm; one piece means no repeater. */
  pieces: number[];
}

/** Over one net's wires. Chosen by trial. */
const MOST_SWEEPS = 4;

/**
 * Liu, Aziz and Wong's local refinement where a repeater may stand anywhere: each wire in turn gets the count, size
 * and places with the least Lagrangian, by the closed form of its quadratic program.
 */
export function refineFreeWires({ problem, tree, costs }: CircuitNet, weights: Float64Array): Buffering {
  const { resistance, capacitance } = problem.layers[problem.defaultLayer];
  const wires = wiresOf(tree);
  const wireEndingAt = new Map(wires.map(({ bottom }, wire) => [bottom, wire]));
  const above = wires.map(({ top }) => wireEndingAt.get(top) ?? NONE);
  const sinkOf = (wire: number): number => tree.sink[wires[wire].bottom];
  const flow = wires.map((_, wire) => weights[sinkOf(wire)] ?? 0);
  for (let wire = wires.length - 1; wire >= 0; wire--) if (above[wire] !== NONE) flow[above[wire]] += flow[wire];
  const plans: WirePlan[] = wires.map(({ length }) => ({ repeater: NONE, pieces: [length] }));

  for (let sweep = 0, hasChanged = true; hasChanged && sweep < MOST_SWEEPS; sweep++) {
    hasChanged = false;
    // The weighted resistance that drives each wire's start.
    const upstream: number[] = [];
    for (const [wire, parent] of above.entries()) {
      const { repeater, pieces } = plans[parent] ?? { repeater: NONE, pieces: [0] };
      const gate =
        parent === NONE
          ? weights.reduce((a, b) => a + b) * problem.drivers[0].resistance
          : repeater === NONE
            ? upstream[parent]
            : flow[parent] * problem.repeaters[repeater].resistance;
      upstream[wire] = gate + (flow[parent] ?? 0) * resistance * pieces.at(-1)!;
    }
    const loads = wires.map((_, wire) => problem.sinks[sinkOf(wire)]?.capacitance ?? 0);
    for (let at = wires.length - 1; at >= 0; at--) {
      const multiplier = Math.max(flow[at], 1e-12);
      const wire = {
        resistance,
        capacitance,
        length: wires[at].length,
        source: upstream[at] / multiplier,
        load: loads[at],
      };
      const whole = [wire.length];
      let best = { repeater: NONE, pieces: whole, value: multiplier * wireDelay(wire, problem.repeaters[0], whole) };
      for (const [repeater, model] of problem.repeaters.entries()) {
        const step = model.inverting ? 2 : 1;
        for (let count = step, last = Infinity; count * costs.repeaters[repeater] < best.value; count += step) {
          const pieces = bestPieces(wire, model, count);
          const value = count * costs.repeaters[repeater] + multiplier * wireDelay(wire, model, pieces);
          if (value >= last) break;
          if ((last = value) < best.value) best = { repeater, pieces, value };
        }
      }
      hasChanged ||= best.repeater !== plans[at].repeater || best.pieces.length !== plans[at].pieces.length;
      plans[at] = best;
      if (above[at] !== NONE)
        loads[above[at]] +=
          capacitance * best.pieces[0] + (problem.repeaters[best.repeater]?.inputCapacitance ?? wire.load);
    }
  }
  return bufferingOf(tree, wires, plans);
}

/** The same wires, with a node wherever a plan has a repeater. */
function bufferingOf(old: SiteTree, wires: TreeWire[], plans: WirePlan[]): Buffering {
  const buffering = startBuffering(old.pointOf(0), old.layer[0], old.course);
  const nodeOf = [0];
  for (const [wire, { nodes, bottom }] of wires.entries()) {
    const { repeater, pieces } = plans[wire];
    let [piece, toNext] = [0, pieces[0]];
    for (const node of nodes) {
      const [from, to, length] = [old.pointOf(old.parent[node]), old.pointOf(node), old.length[node]];
      let at = nodeOf[old.parent[node]];
      for (; piece < pieces.length - 1 && (toNext <= length || node === bottom); toNext += pieces[++piece]) {
        const share = length > 0 ? Math.min(1, toNext / length) : 0;
        const point = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
        at = addNode(buffering, at, point, { layer: old.layer[node], isSite: true, repeater });
      }
      toNext -= length;
      nodeOf[node] = addNode(buffering, at, to, { layer: old.layer[node], sink: old.sink[node] });
    }
  }
  return buffering;
}
