import { MIN_MAX_EDGES, LATE } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { lookup, type Table } from '../../design/table.js';
import type { Edge } from '../graph/cellGraph.js';
import type { ClockNetwork } from '../graph/clockNetwork.js';
import type { TimingGraph } from '../graph/timingGraph.js';
import type { PortModels } from './portModels.js';

/** Each edge into a driver has one delay for each output `minMaxEdge` and input edge. */
export const DELAYS_PER_EDGE = 2 * MIN_MAX_EDGES;

export function delayIndex(slot: number, minMaxEdge: number, inputEdge: number): number {
  return slot * DELAYS_PER_EDGE + minMaxEdge * 2 + inputEdge;
}

/** The arcs that switch one driver in one `minMaxEdge`, with their input slews. A port's drive counts as its edge 0. */
export class GateArcs {
  count = 0;
  readonly delay: Table[] = [];
  readonly slew: (Table | null)[] = [];
  readonly inputSlew: number[] = [];
  readonly unloadedDelay: number[] = [];
  /** Its `delayIndex`; NONE where only its slew counts. */
  readonly index: number[] = [];
  /** The first arcs set the slew. As in OpenSTA, those from a latch's data pin do not. */
  slewCount = 0;
  private late = true;

  constructor(
    private readonly graph: TimingGraph,
    private readonly clocks: ClockNetwork,
    private readonly ports: PortModels,
  ) {}

  collect(driver: PinId, minMaxEdge: number, slews: Float64Array): void {
    const { graph } = this;
    const minMax = minMaxEdge & 2;
    this.count = 0;
    this.late = minMax === LATE;
    if (graph.netlist.isPort(driver)) {
      for (const { delay, slew, inputSlew, unloadedDelay } of this.ports.drive(driver, minMaxEdge)) {
        this.add(delay, slew, inputSlew, unloadedDelay, delayIndex(0, minMaxEdge, 0));
      }
      this.slewCount = this.count;
      return;
    }
    const first = graph.firstPinOf(driver);
    const edges = graph.fanin(driver);
    for (const edge of edges) if (edge.passes !== 'clockedData') this.addEdge(first, edge, minMaxEdge, slews, true);
    for (const edge of graph.idleFanin(driver)) this.addEdge(first, edge, minMaxEdge, slews, false);
    this.slewCount = this.count;
    for (const edge of edges) if (edge.passes === 'clockedData') this.addEdge(first, edge, minMaxEdge, slews, true);
  }

  delayAt(arc: number, load: number): number {
    return lookup(this.delay[arc], this.inputSlew[arc], load) - this.unloadedDelay[arc];
  }

  slewAt(arc: number, load: number): number {
    const table = this.slew[arc];
    return table ? Math.max(0, lookup(table, this.inputSlew[arc], load)) : 0;
  }

  /** The arc with the slowest output in a late analysis, the fastest in an early one. There must be one. */
  governingArc(load: number): number {
    if (this.slewCount <= 1) return 0;
    let governing = 0;
    let extreme = this.slewAt(0, load);
    for (let arc = 1; arc < this.slewCount; arc++) {
      const slew = this.slewAt(arc, load);
      if (this.late ? slew <= extreme : slew >= extreme) continue;
      governing = arc;
      extreme = slew;
    }
    return governing;
  }

  private addEdge(first: PinId, edge: Edge, minMaxEdge: number, slews: Float64Array, isTimed: boolean): void {
    const from = first + edge.from;
    const ideal = edge.role === 'launch' ? this.clocks.idealSlew(from) : null;
    for (const { inputEdge, delay, slew } of edge.transitions[minMaxEdge]) {
      const inputMinMaxEdge = (minMaxEdge & 2) + inputEdge;
      const inputSlew = ideal ? ideal[inputMinMaxEdge] : slews[from * MIN_MAX_EDGES + inputMinMaxEdge];
      this.add(delay, slew, inputSlew, 0, isTimed ? delayIndex(edge.slot, minMaxEdge, inputEdge) : NONE);
    }
  }

  private add(delay: Table, slew: Table | null, inputSlew: number, unloadedDelay: number, index: number): void {
    const arc = this.count++;
    this.delay[arc] = delay;
    this.slew[arc] = slew;
    this.inputSlew[arc] = inputSlew;
    this.unloadedDelay[arc] = unloadedDelay;
    this.index[arc] = index;
  }
}
