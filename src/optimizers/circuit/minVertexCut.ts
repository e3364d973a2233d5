import { NONE } from '../../design/netlist.js';
import { sumOf } from '../../util/totals.js';
import { LinearCircuit } from './linear/linearCircuit.js';

/**
 * The vertices of least capacity that separate the sources from the sinks, by Dinic's maximum flow. Each vertex is an
 * edge from its entry to its exit. A vertex of capacity null is no use: a path that has only those stays uncut.
 */
export function minVertexCut(
  capacities: (number | null)[],
  edges: [number, number][],
  sources: number[],
  sinks: number[],
): number[] {
  const [source, sink] = [2 * capacities.length, 2 * capacities.length + 1];
  const firstArc = new Int32Array(sink + 1).fill(NONE);
  const [head, room, nextArc]: number[][] = [[], [], []];
  const link = (from: number, to: number, capacity: number): void => {
    nextArc.push(firstArc[from], firstArc[to]);
    [firstArc[from], firstArc[to]] = [head.length, head.length + 1];
    head.push(to, from);
    room.push(capacity, 0);
  };
  const dearerThanAll = 1 + sumOf(capacities, (capacity) => capacity ?? 0);
  capacities.forEach((capacity, vertex) => link(2 * vertex, 2 * vertex + 1, capacity ?? dearerThanAll));
  for (const [from, to] of edges) link(2 * from + 1, 2 * to, Infinity);
  for (const vertex of sources) link(source, 2 * vertex, Infinity);
  for (const vertex of sinks) link(2 * vertex + 1, sink, Infinity);

  const level = new Int32Array(sink + 1);
  for (;;) {
    level.fill(NONE)[source] = 0;
    const reached = [source];
    for (const node of reached) {
      for (let arc = firstArc[node]; arc !== NONE; arc = nextArc[arc]) {
        if (room[arc] <= 1e-12 || level[head[arc]] !== NONE) continue;
        level[head[arc]] = level[node] + 1;
        reached.push(head[arc]);
      }
    }
    const isCut = (vertex: number): boolean => level[2 * vertex] !== NONE && level[2 * vertex + 1] === NONE;
    if (level[sink] === NONE) return [...capacities.keys()].filter((at) => isCut(at) && capacities[at] !== null);

    const current = firstArc.slice();
    const path: number[] = [];
    while (path.length > 0 || current[source] !== NONE) {
      const node = path.length > 0 ? head[path.at(-1)!] : source;
      const arc = current[node];
      if (node === sink) {
        const flow = path.reduce((least, each) => Math.min(least, room[each]), Infinity);
        for (const each of path.splice(0)) [room[each], room[each ^ 1]] = [room[each] - flow, room[each ^ 1] + flow];
      } else if (arc === NONE) level[head[path.pop()!]] = NONE;
      else if (room[arc] > 1e-12 && level[head[arc]] === level[node] + 1) path.push(arc);
      else current[node] = nextArc[arc];
    }
  }
}

/** The cut through a circuit's critical nets. `capacityOf` gives null for a net that can gain nothing. */
export function cutCriticalNets(
  circuit: LinearCircuit,
  bound: number,
  capacityOf: (net: number) => number | null,
): number[] {
  const { nets, arrival, required, delays } = circuit;
  const critical = [...nets.keys()].filter((net) => required[net] - arrival[net] <= bound);
  const vertexOf = new Map(critical.map((net, vertex) => [net, vertex]));
  const capacities = critical.map(capacityOf);

  const edges = critical.flatMap((net, vertex) =>
    nets[net].inputs.flatMap((input): [number, number][] =>
      vertexOf.has(input.net) && required[net] - circuit.inputArrival(input) <= bound
        ? [[vertexOf.get(input.net)!, vertex]]
        : [],
    ),
  );
  const where = (holds: (net: number) => boolean): number[] =>
    [...critical.keys()].filter((vertex) => holds(critical[vertex]));
  const sources = where((net) => required[net] - nets[net].start <= bound);
  const sinks = where((net) =>
    nets[net].deadlines.some((deadline, sink) => deadline - arrival[net] - delays[net][sink] <= bound),
  );
  return minVertexCut(capacities, edges, sources, sinks).map((vertex) => critical[vertex]);
}
