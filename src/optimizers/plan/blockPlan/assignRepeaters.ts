import type { Rect } from '../../../design/geometry.js';
import { RectSet } from '../../../design/rectSet.js';
import { fastestCount, type WireRepeater } from '../../../design/repeatedWire.js';
import { Congestion } from '../congestion.js';
import type { CandidateBlock } from './candidateBlocks.js';
import { chainOf, type Chain } from './chain.js';
import type { Connection } from './connections.js';
import { independentRegions } from './feasibleRegions.js';
import { IterativeDeletion } from './iterativeDeletion.js';

export interface AssignSettings {
  repeater: WireRepeater;
  /** µm between candidate blocks. */
  pitch: number;
  congestionWeight: number;
  check: () => void;
}

// All chosen by trial.
/** The share of a target that is held back for what wider channels and off-centre slots add to the wire. */
const MARGIN = 0.01;
/** Where the fewest repeaters find no blocks, up to this many more are tried. */
const EXTRA_REPEATERS = 2;
/** Wires that a full block defeats get further rounds. */
const ROUNDS = 4;

/** Gives each long connection its blocks, where its regions hold any. */
export function assignRepeaters(
  connections: Connection[],
  candidates: CandidateBlock[],
  congestion: Congestion,
  settings: AssignSettings,
): void {
  const { repeater, pitch, congestionWeight, check } = settings;
  const index = new RectSet(candidates.map(({ x, y }, at) => ({ x0: x, y0: y, x1: x, y1: y, at })));
  const near = {
    tolerance: pitch / 2,
    blocksIn: ({ x0, y0, x1, y1 }: Rect) => index.touching(x0, y0, x1, y1).map(({ at }) => candidates[at]),
  };
  const addDirect = ({ from, to }: Connection, weight: number): void =>
    congestion.addTwoBendRoutes(congestion.grid.tileAt(from), congestion.grid.tileAt(to), weight);

  const chainFor = (connection: Connection): Chain | null => {
    check();
    const { wire, target } = connection;
    const fastest = fastestCount(wire, repeater).count;
    const choices = Array.from({ length: fastest + EXTRA_REPEATERS + 1 }, (_, count) =>
      independentRegions(wire, repeater, count, target! * (1 - MARGIN)),
    )
      .filter((regions) => regions !== null)
      .slice(0, EXTRA_REPEATERS + 1);
    // A repeater more costs far less area than a wider channel.
    for (const usesEdges of [false, true]) {
      for (const regions of choices) {
        const chain = chainOf(connection, regions, near, usesEdges);
        if (chain) return chain;
      }
    }
    return null;
  };

  for (const connection of connections) addDirect(connection, 1);
  let waiting = connections.filter(({ target }) => target !== null);
  for (let round = 0; round < ROUNDS; round++) {
    const chains = waiting.flatMap((connection) => chainFor(connection) ?? []);
    for (const { connection } of chains) addDirect(connection, -1);
    new IterativeDeletion(chains, congestion, congestionWeight).run(check);
    waiting = chains.map(({ connection }) => connection).filter(({ blocks }) => !blocks);
    for (const connection of waiting) addDirect(connection, 1);
  }
}
