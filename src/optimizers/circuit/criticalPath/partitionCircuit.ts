import { groupBy } from '../../../util/groupBy.js';
import { leastBy } from '../../../util/leastBy.js';
import type { Buffering } from '../../net/buffering.js';
import { costOf } from '../../tree/costs.js';
import { LinearCircuit } from '../linear/linearCircuit.js';
import { FastestSweep } from '../linear/netByNet.js';
import { mostCriticalPath, pathBufferings } from './bufferPath.js';
import { TooManyOptions } from './netOptions.js';
import { propagateFront } from './propagateFront.js';

const NOISE = 1e-7;
/** A part that is solved exactly has at most this many nets for each one that may be open. Chosen by trial. */
const NETS_PER_OPEN = 4;

/**
 * Buffers a circuit path by path. Nets that are not fixed yet stand in with their fastest buffering, which must meet
 * all deadlines, and every step keeps it so.
 */
export function partitionCircuit(circuit: LinearCircuit, exactNets: number, check: () => void): void {
  const { nets } = circuit;
  const bare = [...circuit.bufferings];
  const isOpen = nets.map((_, net) => circuit.hasSites(net));
  const sweep = new FastestSweep(circuit, check);
  const lean = new LinearCircuit(nets);
  lean.setAll(bare);
  const tooHard = new Set<string>();

  /** Fixes these bufferings if the rest can still meet all deadlines. */
  const fix = (members: number[], bufferings: Buffering[]): boolean => {
    const old = members.map((net) => circuit.bufferings[net]);
    const chosen = new Set(members);
    members.forEach((net, at) => circuit.set(net, bufferings[at]));
    sweep.run((net) => isOpen[net] && !chosen.has(net));
    const holds = circuit.findArrivals() >= -NOISE;
    members.forEach((net, at) => {
      if (holds) isOpen[net] = false;
      (holds ? lean : circuit).set(net, holds ? bufferings[at] : old[at]);
    });
    return holds;
  };

  while (lean.findArrivals() < -NOISE) {
    check();
    lean.findRequired();
    // Trimming: a net with slack to spare without any new repeater needs none.
    const failing = [...nets.keys()].filter((net) => lean.required[net] < lean.arrival[net] - NOISE);
    sweep.run((net) => isOpen[net]);
    circuit.findArrivals();
    const open = failing.filter((net) => isOpen[net]);
    if (open.length === 0) return;

    const isWhole = isOpen.filter(Boolean).length <= exactNets && nets.length <= NETS_PER_OPEN * exactNets;
    const parts = isWhole ? [[...nets.keys()]] : connectedParts(circuit, failing);
    const small = parts.find(
      (part) =>
        part.length <= NETS_PER_OPEN * exactNets &&
        part.some((net) => isOpen[net]) &&
        part.filter((net) => isOpen[net]).length <= exactNets &&
        !tooHard.has(part.join()),
    );
    if (small) {
      tooHard.add(small.join());
      const ceiling = small.reduce((sum, net) => sum + costOf(nets[net].costs, circuit.bufferings[net]), NOISE);
      try {
        const exact = propagateFront(lean, small, (net) => isOpen[net], ceiling, check);
        if (exact) fix(small, exact);
      } catch (error) {
        if (!(error instanceof TooManyOptions)) throw error;
      }
      continue;
    }

    const worstNet = leastBy(open, (net) => circuit.required[net] - circuit.arrival[net]);
    const path = mostCriticalPath(circuit, worstNet);
    const members = path.map(({ net }) => net);
    const fastest = members.map((net) => circuit.bufferings[net]);
    const tries = [...pathBufferings(circuit, path, (net) => isOpen[net], check), (): Buffering[] => fastest];
    if (!tries.some((bufferings) => fix(members, bufferings()))) return;
  }
  circuit.setAll(lean.bufferings);
}

function connectedParts({ nets }: LinearCircuit, members: number[]): number[][] {
  const leader = new Map(members.map((net) => [net, net]));
  const leaderOf = (net: number): number => {
    while (leader.get(net) !== net) leader.set(net, (net = leader.get(leader.get(net)!)!));
    return net;
  };
  for (const net of members)
    for (const input of nets[net].inputs) if (leader.has(input.net)) leader.set(leaderOf(input.net), leaderOf(net));
  return [...groupBy(members, leaderOf).values()];
}
