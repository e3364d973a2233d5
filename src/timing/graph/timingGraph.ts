import type { Design } from '../../design/design.js';
import { UNKNOWN } from '../../design/logic.js';
import { NetUse, NONE, type InstanceId, type NetId, type Netlist, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import { addCheck, buildCellGraph, type CellGraph, type Edge, type PinCheck } from './cellGraph.js';
import { propagateConstants } from './propagateConstants.js';

/** The value of `netDriver` for a net with more than one driver. */
export const SEVERAL = -2;

const NO_EDGES: readonly Edge[] = [];
const NO_CHECKS: readonly PinCheck[] = [];

/** The netlist as the timer sees it: which pins drive, which are constant, and which arcs are active. */
export class TimingGraph {
  readonly netlist: Netlist;
  /** By pin: 1 for a cell's output or internal pin, and for a port that drives. */
  drives: Uint8Array = new Uint8Array(0);
  /** By pin: 0, 1 or UNKNOWN. */
  value: Uint8Array;
  /** By net: its driver, NONE or SEVERAL. */
  netDriver: Int32Array = new Int32Array(0);
  readonly cellGraphs: CellGraph[] = [];
  /** Pins and ports that no path leaves. */
  readonly disabledPins = new Set<PinId>();
  /** By instance: checks that its cell does not have, with their data pins. */
  private readonly addedChecks = new Map<InstanceId, { data: number; check: PinCheck }[]>();

  private readonly plainGraphs: CellGraph[] = [];
  private readonly graphsWithConstants = new Map<string, CellGraph>();
  private readonly disabledArcs = new Map<InstanceId, { from: string | null; to: string | null }[]>();

  constructor(design: Design) {
    const netlist = (this.netlist = design.netlist);
    this.value = propagateConstants(design);
    for (const arc of design.constraints.disabledArcs) {
      const instance = netlist.findInstance(arc.instance);
      this.disabledArcs.set(instance, [...(this.disabledArcs.get(instance) ?? []), arc]);
    }
    for (const pin of design.constraints.disabledPins.map((name) => netlist.findPin(name))) {
      if (pin === NONE) continue;
      this.disabledPins.add(pin);
      // Any entry gives the instance a graph of its own.
      if (!netlist.isPort(pin) && !this.disabledArcs.has(netlist.pinOwner[pin]))
        this.disabledArcs.set(netlist.pinOwner[pin], []);
    }
    this.reserve();
    for (const port of netlist.ports) this.drives[port.pin] = port.direction === 'input' ? 1 : 0;
    for (let instance = 0; instance < netlist.instanceCount; instance++) {
      if (netlist.instanceCell[instance] !== NONE) this.refreshInstance(instance);
    }
    for (let net = 0; net < netlist.netCount; net++) this.refreshNet(net);
  }

  /** Makes room for what the netlist has gained. */
  reserve(): void {
    this.drives = grow(this.drives, this.netlist.pinCount);
    this.value = grow(this.value, this.netlist.pinCount, UNKNOWN);
    this.netDriver = grow(this.netDriver, this.netlist.netCount, NONE);
  }

  refreshInstance(instance: InstanceId): void {
    const { pins } = this.netlist.cellOf(instance);
    const first = this.netlist.instanceFirstPin[instance];
    const graph = (this.cellGraphs[instance] = this.graphFor(instance));
    for (let index = 0; index < pins.length; index++) {
      const { direction } = pins[index];
      const drives = direction === 'inout' ? graph.fanin[index].length > 0 : direction !== 'input';
      this.drives[first + index] = drives ? 1 : 0;
    }
  }

  /** A bidirectional port drives unless a cell does. */
  refreshNet(net: NetId): void {
    const { netlist, drives } = this;
    let driver = NONE;
    let twoWayPorts: PinId[] | undefined;
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) {
      if (netlist.isPort(pin) && netlist.portOf(pin).direction === 'inout') (twoWayPorts ??= []).push(pin);
      else if (drives[pin]) driver = driver === NONE ? pin : SEVERAL;
    }
    if (twoWayPorts) {
      for (const port of twoWayPorts) drives[port] = driver === NONE ? 1 : 0;
      if (driver === NONE) driver = twoWayPorts.length === 1 ? twoWayPorts[0] : SEVERAL;
    }
    this.netDriver[net] = netlist.netUse[net] === NetUse.supply ? NONE : driver;
  }

  /** The pin that an `Edge`'s or `PinCheck`'s indices count from. */
  firstPinOf(pin: PinId): PinId {
    return this.netlist.instanceFirstPin[this.netlist.pinOwner[pin]];
  }

  fanin(pin: PinId): readonly Edge[] {
    const instance = this.netlist.pinOwner[pin];
    return instance < 0 ? NO_EDGES : this.cellGraphs[instance].fanin[pin - this.netlist.instanceFirstPin[instance]];
  }

  fanout(pin: PinId): readonly Edge[] {
    const instance = this.netlist.pinOwner[pin];
    return instance < 0 ? NO_EDGES : this.cellGraphs[instance].fanout[pin - this.netlist.instanceFirstPin[instance]];
  }

  idleFanin(pin: PinId): readonly Edge[] {
    const instance = this.netlist.pinOwner[pin];
    return instance < 0 ? NO_EDGES : this.cellGraphs[instance].idleFanin[pin - this.netlist.instanceFirstPin[instance]];
  }

  idleFanout(pin: PinId): readonly Edge[] {
    const instance = this.netlist.pinOwner[pin];
    return instance < 0
      ? NO_EDGES
      : this.cellGraphs[instance].idleFanout[pin - this.netlist.instanceFirstPin[instance]];
  }

  /** Whether paths go on from a driver to its net's loads. */
  leaves(driver: PinId): boolean {
    return this.disabledPins.size === 0 || !this.disabledPins.has(driver);
  }

  checks(pin: PinId): readonly PinCheck[] {
    const instance = this.netlist.pinOwner[pin];
    return instance < 0 ? NO_CHECKS : this.cellGraphs[instance].checks[pin - this.netlist.instanceFirstPin[instance]];
  }

  driversOf(net: NetId): PinId[] {
    const driver = net === NONE ? NONE : this.netDriver[net];
    if (driver === SEVERAL) return this.netlist.pinsOf(net).filter((pin) => this.drives[pin]);
    return driver === NONE ? [] : [driver];
  }

  /** The pin itself if it drives, else its net's driver, NONE or SEVERAL. */
  sourceOf(pin: PinId): PinId {
    if (this.drives[pin]) return pin;
    const net = this.netlist.pinNet[pin];
    return net === NONE ? NONE : this.netDriver[net];
  }

  /** Calls `visit` for each driver whose signal is on this pin. */
  forEachSource(pin: PinId, visit: (driver: PinId) => void): void {
    const source = this.sourceOf(pin);
    if (source === SEVERAL) this.driversOf(this.netlist.pinNet[pin]).forEach((driver) => visit(driver));
    else if (source !== NONE) visit(source);
  }

  /** The head of the list, through `pinNext`, of the pins on the net that a driver drives; itself among them. */
  firstPinDrivenBy(driver: PinId): PinId {
    const net = this.netlist.pinNet[driver];
    return net === NONE || this.netDriver[net] === NONE ? NONE : this.netlist.netFirstPin[net];
  }

  /** The pins that a signal goes to next, along its net or along the edges that `follows` admits. */
  successors(pin: PinId, follows: (edge: Edge) => boolean = () => true): PinId[] {
    const next = this.fanout(pin).flatMap((edge) => (follows(edge) ? [this.firstPinOf(pin) + edge.to] : []));
    if (!this.drives[pin] || !this.leaves(pin)) return next;
    for (let sink = this.firstPinDrivenBy(pin); sink !== NONE; sink = this.netlist.pinNext[sink]) {
      if (!this.drives[sink]) next.push(sink);
    }
    return next;
  }

  /** Stops timing the arcs from one pin to another of its instance. */
  disableArc(from: PinId, to: PinId): void {
    const { netlist } = this;
    const instance = netlist.pinOwner[to];
    const arc = { from: netlist.cellPinOf(from).name, to: netlist.cellPinOf(to).name };
    this.disabledArcs.set(instance, [...(this.disabledArcs.get(instance) ?? []), arc]);
    this.cellGraphs[instance] = this.graphFor(instance);
  }

  addCheck(instance: InstanceId, data: number, check: PinCheck): void {
    this.addedChecks.set(instance, [...(this.addedChecks.get(instance) ?? []), { data, check }]);
    this.cellGraphs[instance] = this.graphFor(instance);
  }

  private privateGraph(instance: InstanceId): CellGraph {
    const cell = this.netlist.cellOf(instance);
    const disabled = this.disabledArcs.get(instance) ?? [];
    const matches = (name: string | null, pin: number): boolean => name === null || name === cell.pins[pin].name;
    const between =
      (list: typeof disabled) =>
      (from: number, to: number): boolean =>
        list.some((arc) => matches(arc.from, from) && matches(arc.to, to));
    const graph = buildCellGraph(cell, this.valuesOf(instance), {
      pin: (pin) => this.disabledPins.has(this.netlist.instanceFirstPin[instance] + pin),
      arc: between(disabled),
      // As in OpenSTA, an instance that is disabled as a whole keeps its checks.
      check: between(disabled.filter(({ from, to }) => from !== null || to !== null)),
    });
    for (const { data, check } of this.addedChecks.get(instance) ?? []) addCheck(graph, data, check);
    return graph;
  }

  valuesOf(instance: InstanceId): Uint8Array {
    const first = this.netlist.instanceFirstPin[instance];
    return this.value.slice(first, first + this.netlist.cellOf(instance).pins.length);
  }

  private graphFor(instance: InstanceId): CellGraph {
    if (this.disabledArcs.has(instance) || this.addedChecks.has(instance)) return this.privateGraph(instance);
    const cell = this.netlist.instanceCell[instance];
    const first = this.netlist.instanceFirstPin[instance];
    const end = first + this.netlist.cellOf(instance).pins.length;
    let pin = first;
    while (pin < end && this.value[pin] === UNKNOWN) pin++;
    if (pin === end) return (this.plainGraphs[cell] ??= this.privateGraph(instance));

    const key = `${cell}:${this.valuesOf(instance).join('')}`;
    let graph = this.graphsWithConstants.get(key);
    if (!graph) this.graphsWithConstants.set(key, (graph = this.privateGraph(instance)));
    return graph;
  }
}
