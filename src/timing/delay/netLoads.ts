import type { Design } from '../../design/design.js';
import { CORNERS, EARLY, LATE } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import type { TimingGraph } from '../graph/timingGraph.js';
import { Moments, type PiLoad } from './moments.js';
import type { NetWiring } from './netWiring.js';
import type { PortModels } from './portModels.js';
import { wireModels } from './wireModels.js';

/** Each net reduced to what delays depend on: a π load at its driver, and two moments at each sink. */
export class NetLoads {
  /** By pin and corner: for a sink its two moments; for a driver its whole load and the far part of it. */
  private first: Float64Array = new Float64Array(0);
  private second: Float64Array = new Float64Array(0);
  /** By driver and corner. */
  private piResistance: Float32Array = new Float32Array(0);

  private readonly moments = new Moments();
  private readonly pi: PiLoad = { near: 0, resistance: 0, far: 0 };
  private nodeLoad: Float64Array = new Float64Array(0);
  private nodeOfPin: Int32Array = new Int32Array(0);
  /** Of the net in hand: each pin's node, and by pin and corner its capacitance. */
  private pinNodes: Int32Array = new Int32Array(0);
  private pinLoads: Float64Array = new Float64Array(0);
  /** Until a net has wires, all moments are zero, and their memory is left untouched. */
  private hasWires = false;

  constructor(
    private readonly design: Design,
    private readonly graph: TimingGraph,
    private readonly wiring: NetWiring,
    private readonly ports: PortModels,
    private readonly corners: number,
  ) {}

  reserve(pins: number): void {
    this.first = grow(this.first, pins * CORNERS);
    this.second = grow(this.second, pins * CORNERS);
    this.piResistance = grow(this.piResistance, pins * CORNERS);
    this.nodeOfPin = grow(this.nodeOfPin, pins);
  }

  pinCapacitance(pin: PinId, corner: number): number {
    const { netlist } = this.design;
    return netlist.isPort(pin) ? this.ports.load(pin, corner) : netlist.cellPinOf(pin).capacitance[corner];
  }

  total(driver: PinId, corner: number): number {
    return this.first[driver * CORNERS + corner];
  }

  /** Only good until the next call. */
  piLoad(driver: PinId, corner: number): PiLoad {
    const at = driver * CORNERS + corner;
    this.pi.far = this.hasWires ? this.second[at] : 0;
    this.pi.near = this.first[at] - this.pi.far;
    this.pi.resistance = this.hasWires ? this.piResistance[at] : 0;
    return this.pi;
  }

  elmore(sink: PinId, corner: number): number {
    return this.hasWires ? this.first[sink * CORNERS + corner] : 0;
  }

  higherMoment(sink: PinId, corner: number): number {
    return this.hasWires ? this.second[sink * CORNERS + corner] : 0;
  }

  reduce(driver: PinId): void {
    const isSplit = this.corners > EARLY && this.wiring.differsByMode(this.design.netlist.pinNet[driver]);
    this.reduceCorners(driver, LATE, isSplit ? EARLY : this.corners);
    if (isSplit) this.reduceCorners(driver, EARLY, this.corners);
  }

  private reduceCorners(driver: PinId, firstCorner: number, endCorner: number): void {
    const { pinNet, pinNext } = this.design.netlist;
    const { graph, moments, nodeOfPin, first, second } = this;
    const head = graph.firstPinDrivenBy(driver);
    const tree = head === NONE ? null : this.wiring.treeOf(pinNet[driver], driver, firstCorner);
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

    for (let corner = firstCorner; corner < endCorner; corner++) {
      for (let node = 0; node < size; node++) nodeLoad[node] = tree ? tree.capacitance[node] : 0;
      for (let index = 0; index < count; index++) nodeLoad[pinNodes[index]] += pinLoads[index * CORNERS + corner];
      if (tree) moments.compute(tree, nodeLoad);

      const at = driver * CORNERS + corner;
      first[at] = tree ? moments.near + moments.far : nodeLoad[0];
      if (!this.hasWires) continue;
      second[at] = tree ? moments.far : 0;
      this.piResistance[at] = tree ? moments.resistance : 0;
      for (let pin = head; pin !== NONE; pin = pinNext[pin]) {
        if (graph.drives[pin]) continue;
        first[pin * CORNERS + corner] = tree ? moments.first[nodeOfPin[pin]] : 0;
        second[pin * CORNERS + corner] = tree ? moments[higher][nodeOfPin[pin]] : 0;
      }
    }
  }

  private admitWires(): void {
    this.hasWires = true;
    // A sink may have the id of a driver that is gone.
    for (let at = 0; at < this.first.length; at++) if (!this.graph.drives[Math.floor(at / CORNERS)]) this.first[at] = 0;
  }

  private gather(index: number, pin: PinId, node: number): number {
    const { netlist } = this.design;
    if (index === this.pinNodes.length) {
      this.pinNodes = grow(this.pinNodes, index + 1);
      this.pinLoads = grow(this.pinLoads, this.pinNodes.length * CORNERS);
    }
    const own = netlist.isPort(pin) ? null : netlist.cellPinOf(pin).capacitance;
    for (let corner = 0; corner < this.corners; corner++)
      this.pinLoads[index * CORNERS + corner] = own ? own[corner] : this.ports.load(pin, corner);
    this.pinNodes[index] = node;
    return index + 1;
  }
}
