import { isExtracted, isRouted, type Design } from './design.js';
import type { Rect } from './geometry.js';
import {
  NONE,
  PlacementStatus,
  type CellId,
  type InstanceId,
  type NetId,
  type Netlist,
  type PinId,
} from './netlist.js';
import { parasiticsOf, wiringsOf } from './scenes.js';
import type { Parasitics, Route } from './wires.js';

/** Something that follows a design's changes, such as a timer or a map of free sites. It hears of undoing too. */
export interface DesignObserver {
  /** Before an instance is moved, resized or removed. */
  instanceLeaving?(instance: InstanceId): void;
  /** After an instance was added, moved or resized. */
  instanceArrived?(instance: InstanceId): void;
  /** After a pin left `oldNet` for its present net; either may be NONE. */
  pinReconnected?(pin: PinId, oldNet: NetId): void;
  /** After a net's route or parasitics changed. */
  wiringChanged?(net: NetId): void;
}

/**
 * Changes a design, tells its observers, and can undo.
 *
 * A net loses its route and parasitics when its pins change or move. A resized cell's nets lose only wiring that a
 * router drew, since that ends on the old cell's pins.
 */
export class Editor {
  private readonly netlist: Netlist;
  private readonly observers: DesignObserver[] = [];
  private readonly undoLog: (() => void)[] = [];
  private openTrials = 0;

  constructor(readonly design: Design) {
    this.netlist = design.netlist;
  }

  observe(observer: DesignObserver): void {
    this.observers.push(observer);
  }

  /** Runs `change`, and undoes it unless it returns true. Trials nest; one that throws is undone too. */
  trial(change: () => boolean): boolean {
    const mark = this.undoLog.length;
    let keep = false;
    this.openTrials++;
    try {
      keep = change();
      return keep;
    } finally {
      const outerTrials = this.openTrials - 1;
      this.openTrials = 0;
      if (!keep) while (this.undoLog.length > mark) this.undoLog.pop()!();
      this.openTrials = outerTrials;
      if (outerTrials === 0) this.undoLog.length = 0;
    }
  }

  /** A net that is split off from another keeps that one's non-default rule. */
  addNet(name: string, splitFrom: NetId = NONE): NetId {
    const net = this.netlist.addNet(name);
    this.onUndo(() => {
      this.netlist.removeNet(net);
      this.netlist.forgetLastNet();
    });
    this.setWireRule(net, this.design.wireRuleOf.get(this.netlist.netNames[splitFrom]));
    return net;
  }

  /** Disconnects whatever is still on the net. */
  removeNet(net: NetId): void {
    for (const pin of this.netlist.pinsOf(net)) this.connect(pin, NONE);
    this.dropWiring(net);
    this.setWireRule(net, undefined);
    this.netlist.removeNet(net);
    this.onUndo(() => this.netlist.restoreNet(net));
  }

  /** (x, y) is the lower left corner; NaN leaves the instance unplaced. */
  addInstance(name: string, cell: CellId, x: number, y: number, orientation: number): InstanceId {
    const instance = this.netlist.addInstance(name, cell);
    if (!Number.isNaN(x)) this.netlist.place(instance, x, y, orientation, PlacementStatus.placed);
    this.tellArrived(instance);
    this.onUndo(() => {
      this.removeInstance(instance);
      this.netlist.forgetLastInstance();
    });
    return instance;
  }

  removeInstance(instance: InstanceId): void {
    const cell = this.netlist.instanceCell[instance];
    for (const pin of this.netlist.pinsOfInstance(instance)) this.connect(pin, NONE);
    this.setRegion(instance, undefined);
    this.tellLeaving(instance);
    this.netlist.removeInstance(instance);
    this.onUndo(() => {
      this.netlist.restoreInstance(instance, cell);
      this.tellArrived(instance);
    });
  }

  /** The new cell must have the same pin names as the old. */
  resize(instance: InstanceId, cell: CellId): void {
    const old = this.netlist.instanceCell[instance];
    if (cell === old) return;
    for (const net of this.netlist.netsOfInstance(instance)) if (isRouted(this.design, net)) this.dropWiring(net);
    this.tellLeaving(instance);
    this.netlist.instanceCell[instance] = cell;
    this.tellArrived(instance);
    this.onUndo(() => this.resize(instance, old));
  }

  move(instance: InstanceId, x: number, y: number, orientation: number): void {
    const { netlist } = this;
    for (const pin of this.netlist.pinsOfInstance(instance)) this.dropWiring(netlist.pinNet[pin]);
    const oldX = netlist.instanceX[instance];
    const oldY = netlist.instanceY[instance];
    const oldOrientation = netlist.instanceOrientation[instance];
    const oldStatus = netlist.instanceStatus[instance];
    this.place(instance, x, y, orientation, Math.max(oldStatus, PlacementStatus.placed));
    this.onUndo(() => this.place(instance, oldX, oldY, oldOrientation, oldStatus));
    for (const [port, block] of this.design.floorplan.blockOfPort ?? [])
      if (block === netlist.instanceNames[instance]) this.shiftPort(netlist.findPort(port), x - oldX, y - oldY);
  }

  setRegion(instance: InstanceId, region: string | undefined): void {
    const old = exchange(this.design.regionOf, this.netlist.instanceNames[instance], region);
    if (old !== region) this.onUndo(() => this.setRegion(instance, old));
  }

  setWireRule(net: NetId, rule: string | undefined): void {
    const old = exchange(this.design.wireRuleOf, this.netlist.netNames[net], rule);
    if (old === rule) return;
    for (const observer of this.observers) observer.wiringChanged?.(net);
    this.onUndo(() => this.setWireRule(net, old));
  }

  /** Enlarges a floorplan of blocks to the right and upwards. The pads on those edges go along. */
  growDie(die: Rect): void {
    const { floorplan } = this.design;
    const { x1, y1 } = floorplan.die!;
    for (const { name, pin, x, y } of this.netlist.ports) {
      if (!floorplan.blockOfPort?.has(name))
        this.shiftPort(pin, x > x1 - 1e-6 ? die.x1 - x1 : 0, y > y1 - 1e-6 ? die.y1 - y1 : 0);
    }
    this.design.floorplan = { ...floorplan, die };
    this.onUndo(() => (this.design.floorplan = floorplan));
  }

  /** Moves a pin to a net; NONE disconnects it. */
  connect(pin: PinId, net: NetId): void {
    const old = this.netlist.pinNet[pin];
    if (net === old) return;
    this.dropWiring(old);
    this.dropWiring(net);
    this.reconnect(pin, net);
    this.onUndo(() => this.reconnect(pin, old));
  }

  /** Give a net its route once its pins are final. Null returns it to an estimate. */
  setRoute(net: NetId, route: Route | null): void {
    this.setWiring(net, route ?? undefined, [], undefined);
  }

  /** They are given for each of the design's `wiringsOf`. */
  setParasitics(net: NetId, parasitics: (Parasitics | undefined)[]): void {
    const { routes, verbatim } = this.design;
    this.setWiring(net, routes.get(net), parasitics, verbatim.wiring.get(this.netlist.netNames[net]));
  }

  /** Gives a net the wiring that it has in another copy of the design; null returns it to an estimate. */
  restoreWiring(net: NetId, from: Design | null): void {
    const text = from?.verbatim.wiring.get(this.netlist.netNames[net]);
    this.setWiring(net, from?.routes.get(net), from ? parasiticsOf(from, net) : [], text);
  }

  private shiftPort(pin: PinId, across: number, up: number): void {
    const [port, net] = [this.netlist.portOf(pin), this.netlist.pinNet[pin]];
    if (across === 0 && up === 0) return;
    const { x, y } = port;
    if (net !== NONE) this.setRoute(net, null);
    Object.assign(port, { x: x + across, y: y + up });
    this.onUndo(() => Object.assign(port, { x, y }));
  }

  private dropWiring(net: NetId): void {
    if (net === NONE) return;
    const { design } = this;
    if (design.routes.has(net) || isExtracted(design, net) || isRouted(design, net)) this.setRoute(net, null);
  }

  private setWiring(net: NetId, route: Route | undefined, parasitics: (Parasitics | undefined)[], text?: string): void {
    const { design } = this;
    const oldRoute = exchange(design.routes, net, route);
    const oldParasitics = wiringsOf(design).map((wiring, at) => exchange(wiring.parasitics, net, parasitics[at]));
    const oldText = exchange(design.verbatim.wiring, this.netlist.netNames[net], text);
    for (const observer of this.observers) observer.wiringChanged?.(net);
    this.onUndo(() => this.setWiring(net, oldRoute, oldParasitics, oldText));
  }

  private reconnect(pin: PinId, net: NetId): void {
    const old = this.netlist.pinNet[pin];
    this.netlist.connect(pin, net);
    for (const observer of this.observers) observer.pinReconnected?.(pin, old);
  }

  private place(instance: InstanceId, x: number, y: number, orientation: number, status: number): void {
    this.tellLeaving(instance);
    this.netlist.place(instance, x, y, orientation, status);
    this.tellArrived(instance);
  }

  private tellLeaving(instance: InstanceId): void {
    for (const observer of this.observers) observer.instanceLeaving?.(instance);
  }

  private tellArrived(instance: InstanceId): void {
    for (const observer of this.observers) observer.instanceArrived?.(instance);
  }

  private onUndo(undo: () => void): void {
    if (this.openTrials > 0) this.undoLog.push(undo);
  }
}

function exchange<K, V>(map: Map<K, V>, key: K, value: V | undefined): V | undefined {
  const old = map.get(key);
  if (value === undefined) map.delete(key);
  else map.set(key, value);
  return old;
}
