import type { Design } from '../../design/design.js';
import { MIN_MAX_EDGES, EARLY, LATE } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import type { TimingGraph } from '../graph/timingGraph.js';
import { Moments, type PiLoad } from './moments.js';
import type { NetWiring } from './netWiring.js';
import type { PortModels } from './portModels.js';
import { wireModels } from './wireModels.js';

/** Each net reduced to what delays depend on: a π load at its driver, and two moments at each sink. */
export class NetLoads {
  /** By pin and `minMaxEdge`: for a sink its two moments; for a driver its whole load and the far part of it. */
  private first: Float64Array = new Float64Array(0);
  private second: Float64Array = new Float64Array(0);
  /** By driver and `minMaxEdge`. */
  private piResistance: Float32Array = new Float32Array(0);

  private readonly moments = new Moments();
  private readonly pi: PiLoad = { near: 0, resistance: 0, far: 0 };
  private nodeLoad: Float64Array = new Float64Array(0);
  private nodeOfPin: Int32Array = new Int32Array(0);
  /** Of the net in hand: each pin's node, and by pin and `minMaxEdge` its capacitance. */
  private pinNodes: Int32Array = new Int32Array(0);
  private pinLoads: Float64Array = new Float64Array(0);
  /** Until a net has wires, all moments are zero, and their memory is left untouched. */
  private hasWires = false;

  constructor(
    private readonly design: Design,
    private readonly graph: TimingGraph,
    private readonly wiring: NetWiring,
    private readonly ports: PortModels,
    private readonly minMaxEdges: number,
  ) {}

  reserve(pins: number): void {
    this.first = grow(this.first, pins * MIN_MAX_EDGES);
    this.second = grow(this.second, pins * MIN_MAX_EDGES);
    this.piResistance = grow(this.piResistance, pins * MIN_MAX_EDGES);
    this.nodeOfPin = grow(this.nodeOfPin, pins);
  }

  pinCapacitance(pin: PinId, minMaxEdge: number): number {
    const { netlist } = this.design;
    return netlist.isPort(pin) ? this.ports.load(pin, minMaxEdge) : netlist.cellPinOf(pin).capacitance[minMaxEdge];
  }

  total(driver: PinId, minMaxEdge: number): number {
    return this.first[driver * MIN_MAX_EDGES + minMaxEdge];
  }

  /** Only good until the next call. */
  piLoad(driver: PinId, minMaxEdge: number): PiLoad {
    const at = driver * MIN_MAX_EDGES + minMaxEdge;
    this.pi.far = this.hasWires ? this.second[at] : 0;
    this.pi.near = this.first[at] - this.pi.far;
    this.pi.resistance = this.hasWires ? this.piResistance[at] : 0;
    return this.pi;
  }

  elmore(sink: PinId, minMaxEdge: number): number {
    return this.hasWires ? this.first[sink * MIN_MAX_EDGES + minMaxEdge] : 0;
  }

  higherMoment(sink: PinId, minMaxEdge: number): number {
    return this.hasWires ? this.second[sink * MIN_MAX_EDGES + minMaxEdge] : 0;
  }

  reduce(driver: PinId): void {
    const isSplit = this.minMaxEdges > EARLY && this.wiring.differsByMinMax(this.design.netlist.pinNet[driver]);
    this.reduceMinMaxEdges(driver, LATE, isSplit ? EARLY : this.minMaxEdges);
    if (isSplit) this.reduceMinMaxEdges(driver, EARLY, this.minMaxEdges);
  }

  private reduceMinMaxEdges(driver: PinId, firstMinMaxEdge: number, endMinMaxEdge: number): void {
    const { pinNet, pinNext } = this.design.netlist;
    const { graph, moments, nodeOfPin, first, second } = this;
    const head = graph.firstPinDrivenBy(driver);
    const tree = head === NONE ? null : this.wiring.treeOf(pinNet[driver], driver, firstMinMaxEdge);
    const size = tree?.size ?? 1;
    if (size > this.nodeLoad.length) this.nodeLoad = grow(this.nodeLoad, size);
    const higher = wireModels[this.design.delayModel.wire].higherMoment;
    if (tree && !this.hasWires) this.admitWires();

    // A pin that the wiring lacks hangs directly on the driver.
    for (let pin = head; tree && pin !== NONE; pin = pinNext[pin]) nodeOfPin[pin] = 0;
    for (let node = 1; tree && node < size; node++) if (tree.pin[node] !== NONE) nodeOfPin[tree.pin[node]] = node;
    // OpenSTA counts the driver's own pin; the lumped model of the literature does not.
    let count = this.design.delayModel.load === 'lumped' ? 0 : this.gather(0, driver, 0);
    for (let pin = head; pin !== NONE; pin = pinNext[pin])
      if (pin !== driver) count = this.gather(count, pin, tree ? nodeOfPin[pin] : 0);
    const { nodeLoad, pinNodes, pinLoads } = this;

    for (let minMaxEdge = firstMinMaxEdge; minMaxEdge < endMinMaxEdge; minMaxEdge++) {
      for (let node = 0; node < size; node++) nodeLoad[node] = tree ? tree.capacitance[node] : 0;
      for (let index = 0; index < count; index++)
        nodeLoad[pinNodes[index]] += pinLoads[index * MIN_MAX_EDGES + minMaxEdge];
      if (tree) moments.compute(tree, nodeLoad);

      const at = driver * MIN_MAX_EDGES + minMaxEdge;
      first[at] = tree ? moments.near + moments.far : nodeLoad[0];
      if (!this.hasWires) continue;
      second[at] = tree ? moments.far : 0;
      this.piResistance[at] = tree ? moments.resistance : 0;
      for (let pin = head; pin !== NONE; pin = pinNext[pin]) {
        if (graph.drives[pin]) continue;
        first[pin * MIN_MAX_EDGES + minMaxEdge] = tree ? moments.first[nodeOfPin[pin]] : 0;
        second[pin * MIN_MAX_EDGES + minMaxEdge] = tree ? moments[higher][nodeOfPin[pin]] : 0;
      }
    }
  }

  private admitWires(): void {
    this.hasWires = true;
    // A sink may have the id of a driver that is gone.
    for (let at = 0; at < this.first.length; at++)
      if (!this.graph.drives[Math.floor(at / MIN_MAX_EDGES)]) this.first[at] = 0;
  }

  private gather(index: number, pin: PinId, node: number): number {
    const { netlist } = this.design;
    if (index === this.pinNodes.length) {
      this.pinNodes = grow(this.pinNodes, index + 1);
      this.pinLoads = grow(this.pinLoads, this.pinNodes.length * MIN_MAX_EDGES);
    }
    const own = netlist.isPort(pin) ? null : netlist.cellPinOf(pin).capacitance;
    for (let minMaxEdge = 0; minMaxEdge < this.minMaxEdges; minMaxEdge++)
      this.pinLoads[index * MIN_MAX_EDGES + minMaxEdge] = own ? own[minMaxEdge] : this.ports.load(pin, minMaxEdge);
    this.pinNodes[index] = node;
    return index + 1;
  }
}
