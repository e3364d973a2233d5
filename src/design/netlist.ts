import { grow } from '../util/grow.js';
import { orientedX, orientedY } from './geometry.js';
import type { Cell, CellPin, Direction, Library } from './library.js';

export type CellId = number;
export type InstanceId = number;
export type NetId = number;
export type PinId = number;

/** No cell, instance, net or pin. */
export const NONE = -1;

export const PlacementStatus = { unplaced: 0, placed: 1, fixed: 2 } as const;

/** `zero` and `one` are nets that the netlist ties to a constant without a tie cell. */
export const NetUse = { signal: 0, supply: 1, zero: 2, one: 3 } as const;

export interface Port {
  name: string;
  direction: Exclude<Direction, 'internal'>;
  /** µm; NaN for a port that is not placed. */
  x: number;
  y: number;
  pin: PinId;
  /** The layer of its metal, where a DEF gives it. */
  layer?: string;
  /** Of a name that ends in an index: it is no bit of a bus, or it is a bit of one that is declared from low to high. */
  declared?: 'scalar' | 'ascending';
}

/**
 * A flat, placed netlist in typed arrays. An instance owns one pin for each pin of its cell, in the same order;
 * a port owns one pin. A removed instance or net keeps its id, so ids never shift.
 *
 * Names are canonical: free of any format's escapes, with `/` between levels of hierarchy.
 *
 * Readers build a netlist with these methods. Anything that changes a whole design goes through an `Editor`.
 * The arrays are replaced as they grow: do not hold one across an addition.
 */
export class Netlist {
  readonly ports: Port[] = [];

  instanceNames: string[] = [];
  /** NONE once removed. */
  instanceCell: Int32Array = new Int32Array(0);
  instanceFirstPin: Int32Array = new Int32Array(0);
  /** µm: the lower left corner as placed. */
  instanceX: Float64Array = new Float64Array(0);
  instanceY: Float64Array = new Float64Array(0);
  /** An index into ORIENTATIONS. */
  instanceOrientation: Uint8Array = new Uint8Array(0);
  instanceStatus: Uint8Array = new Uint8Array(0);

  netNames: string[] = [];
  netUse: Uint8Array = new Uint8Array(0);
  netRemoved: Uint8Array = new Uint8Array(0);
  /** A net's pins form a list, through `pinNext`, whose order means nothing. */
  netFirstPin: Int32Array = new Int32Array(0);

  pinCount = 0;
  /** The instance, or for a port the complement (~) of its index, which is negative. */
  pinOwner: Int32Array = new Int32Array(0);
  pinNet: Int32Array = new Int32Array(0);
  pinNext: Int32Array = new Int32Array(0);
  private pinPrevious: Int32Array = new Int32Array(0);

  private readonly cellIds: Map<string, CellId>;
  private readonly portPins = new Map<string, PinId>();
  private instanceIds = new Map<string, InstanceId>();
  private netIds = new Map<string, NetId>();
  /** Those of `withLibrary`. A view shares its netlist's list. */
  private views: Netlist[] = [];

  constructor(readonly library: Library) {
    this.cellIds = new Map(library.cells.map((cell, id) => [cell.name, id]));
  }

  /** Counts include what was removed. */
  get instanceCount(): number {
    return this.instanceNames.length;
  }

  get netCount(): number {
    return this.netNames.length;
  }

  addPort(name: string, direction: Port['direction'], x = NaN, y = NaN): PinId {
    const pin = this.addPins(~this.ports.length, 1);
    this.ports.push({ name, direction, x, y, pin });
    this.portPins.set(name, pin);
    return pin;
  }

  /** The new instance is unplaced and unconnected. */
  addInstance(name: string, cell: CellId): InstanceId {
    const instance = this.addRemovedInstance(name, this.library.cells[cell].pins.length);
    this.restoreInstance(instance, cell);
    return instance;
  }

  /** Takes up ids, so that a stored netlist gets its own back. */
  addRemovedInstance(name: string, pinCount: number): InstanceId {
    const instance = this.instanceNames.push(name) - 1;
    if (instance >= this.instanceCell.length) {
      this.instanceCell = grow(this.instanceCell, instance + 1);
      this.instanceFirstPin = grow(this.instanceFirstPin, instance + 1);
      this.instanceX = grow(this.instanceX, instance + 1);
      this.instanceY = grow(this.instanceY, instance + 1);
      this.instanceOrientation = grow(this.instanceOrientation, instance + 1);
      this.instanceStatus = grow(this.instanceStatus, instance + 1);
    }
    this.instanceFirstPin[instance] = this.addPins(instance, pinCount);
    this.place(instance, 0, 0, 0, PlacementStatus.unplaced);
    this.instanceCell[instance] = NONE;
    return instance;
  }

  /** Its pins must be disconnected first. */
  removeInstance(instance: InstanceId): void {
    this.instanceCell[instance] = NONE;
    this.instanceIds.delete(this.instanceNames[instance]);
  }

  restoreInstance(instance: InstanceId, cell: CellId): void {
    this.instanceCell[instance] = cell;
    this.instanceIds.set(this.instanceNames[instance], instance);
  }

  /** Frees the ids of the newest instance, which must be removed already and own the newest pins. */
  forgetLastInstance(): void {
    this.pinCount = this.instanceFirstPin[this.instanceCount - 1];
    this.instanceNames.pop();
    this.updateViews();
  }

  place(instance: InstanceId, x: number, y: number, orientation: number, status: number): void {
    this.instanceX[instance] = x;
    this.instanceY[instance] = y;
    this.instanceOrientation[instance] = orientation;
    this.instanceStatus[instance] = status;
  }

  addNet(name: string, use: number = NetUse.signal): NetId {
    const net = this.netNames.push(name) - 1;
    if (net >= this.netUse.length) {
      this.netUse = grow(this.netUse, net + 1);
      this.netRemoved = grow(this.netRemoved, net + 1);
      this.netFirstPin = grow(this.netFirstPin, net + 1);
      this.updateViews();
    }
    this.netUse[net] = use;
    this.netFirstPin[net] = NONE;
    this.restoreNet(net);
    return net;
  }

  /** It must have no pins. */
  removeNet(net: NetId): void {
    this.netRemoved[net] = 1;
    this.netIds.delete(this.netNames[net]);
  }

  restoreNet(net: NetId): void {
    this.netRemoved[net] = 0;
    this.netIds.set(this.netNames[net], net);
  }

  /** Frees the id of the newest net, which must be removed already. */
  forgetLastNet(): void {
    this.netNames.pop();
  }

  /** Moves a pin to a net; NONE disconnects it. */
  connect(pin: PinId, net: NetId): void {
    const { pinNext, pinPrevious, netFirstPin } = this;
    const old = this.pinNet[pin];
    if (old !== NONE) {
      if (pinPrevious[pin] === NONE) netFirstPin[old] = pinNext[pin];
      else pinNext[pinPrevious[pin]] = pinNext[pin];
      if (pinNext[pin] !== NONE) pinPrevious[pinNext[pin]] = pinPrevious[pin];
    }
    this.pinNet[pin] = net;
    pinPrevious[pin] = NONE;
    pinNext[pin] = net === NONE ? NONE : netFirstPin[net];
    if (net === NONE) return;
    if (pinNext[pin] !== NONE) pinPrevious[pinNext[pin]] = pin;
    netFirstPin[net] = pin;
  }

  findCell(name: string): CellId {
    return this.cellIds.get(name) ?? NONE;
  }

  findInstance(name: string): InstanceId {
    return this.instanceIds.get(name) ?? NONE;
  }

  findNet(name: string): NetId {
    return this.netIds.get(name) ?? NONE;
  }

  findPort(name: string): PinId {
    return this.portPins.get(name) ?? NONE;
  }

  findInstancePin(instance: InstanceId, pinName: string): PinId {
    const index = this.cellOf(instance).pins.findIndex((pin) => pin.name === pinName);
    return index < 0 ? NONE : this.instanceFirstPin[instance] + index;
  }

  /** The inverse of `pinName`. */
  findPin(name: string): PinId {
    const port = this.findPort(name);
    if (port !== NONE) return port;
    const slash = name.lastIndexOf('/');
    const instance = slash < 0 ? NONE : this.findInstance(name.slice(0, slash));
    return instance === NONE ? NONE : this.findInstancePin(instance, name.slice(slash + 1));
  }

  /** `instance/pin`, or the port's name. */
  pinName(pin: PinId): string {
    if (this.isPort(pin)) return this.portOf(pin).name;
    return `${this.instanceNames[this.pinOwner[pin]]}/${this.cellPinOf(pin).name}`;
  }

  isPort(pin: PinId): boolean {
    return this.pinOwner[pin] < 0;
  }

  /** False for the pins of a removed instance. */
  isLive(pin: PinId): boolean {
    return this.pinOwner[pin] < 0 || this.instanceCell[this.pinOwner[pin]] !== NONE;
  }

  portOf(pin: PinId): Port {
    return this.ports[~this.pinOwner[pin]];
  }

  cellOf(instance: InstanceId): Cell {
    return this.library.cells[this.instanceCell[instance]];
  }

  cellPinOf(pin: PinId): CellPin {
    const instance = this.pinOwner[pin];
    return this.cellOf(instance).pins[pin - this.instanceFirstPin[instance]];
  }

  /** Whether the pin can drive its net: a cell's output, an input port, or anything bidirectional. */
  canDrive(pin: PinId): boolean {
    if (this.isPort(pin)) return this.portOf(pin).direction !== 'output';
    const { direction } = this.cellPinOf(pin);
    return direction === 'output' || direction === 'inout';
  }

  pinsOfInstance(instance: InstanceId): PinId[] {
    return this.cellOf(instance).pins.map((_, index) => this.instanceFirstPin[instance] + index);
  }

  /** Those of its pins that are connected. */
  netsOfInstance(instance: InstanceId): NetId[] {
    return this.pinsOfInstance(instance).flatMap((pin) => (this.pinNet[pin] === NONE ? [] : this.pinNet[pin]));
  }

  /** In the order of their ids, so that it does not depend on the order of edits. */
  pinsOf(net: NetId): PinId[] {
    const pins: PinId[] = [];
    for (let pin = this.netFirstPin[net]; pin !== NONE; pin = this.pinNext[pin]) pins.push(pin);
    return pins.sort((a, b) => a - b);
  }

  /** µm; NaN where the instance or port is not placed. */
  pinX(pin: PinId): number {
    const instance = this.pinOwner[pin];
    return instance < 0 ? this.portOf(pin).x : this.instanceX[instance] + this.pinOffset(pin, orientedX);
  }

  pinY(pin: PinId): number {
    const instance = this.pinOwner[pin];
    return instance < 0 ? this.portOf(pin).y : this.instanceY[instance] + this.pinOffset(pin, orientedY);
  }

  /** A copy with the same ids, which shares only the library. */
  clone(): Netlist {
    const copy = new Netlist(this.library);
    for (const port of this.ports) {
      copy.ports.push({ ...port });
      copy.portPins.set(port.name, port.pin);
    }
    copy.instanceNames = this.instanceNames.slice();
    copy.instanceCell = this.instanceCell.slice();
    copy.instanceFirstPin = this.instanceFirstPin.slice();
    copy.instanceX = this.instanceX.slice();
    copy.instanceY = this.instanceY.slice();
    copy.instanceOrientation = this.instanceOrientation.slice();
    copy.instanceStatus = this.instanceStatus.slice();
    copy.netNames = this.netNames.slice();
    copy.netUse = this.netUse.slice();
    copy.netRemoved = this.netRemoved.slice();
    copy.netFirstPin = this.netFirstPin.slice();
    copy.pinCount = this.pinCount;
    copy.pinOwner = this.pinOwner.slice();
    copy.pinNet = this.pinNet.slice();
    copy.pinNext = this.pinNext.slice();
    copy.pinPrevious = this.pinPrevious.slice();
    copy.instanceIds = new Map(this.instanceIds);
    copy.netIds = new Map(this.netIds);
    return copy;
  }

  /** This netlist in another corner, whose library has the same cell ids. The view follows all edits, but takes none. */
  withLibrary(library: Library): Netlist {
    const known = [this, ...this.views].find((each) => each.library === library);
    if (known) return known;
    const view = Object.assign(new Netlist(library), this, { library });
    this.views.push(view);
    return view;
  }

  /** A view holds the same arrays, so it only has to hear of those that are replaced. */
  private updateViews(): void {
    for (const view of this.views) Object.assign(view, this, { library: view.library });
  }

  private pinOffset(pin: PinId, oriented: typeof orientedX): number {
    const instance = this.pinOwner[pin];
    if (this.instanceStatus[instance] === PlacementStatus.unplaced) return NaN;
    const cell = this.cellOf(instance);
    const { x, y } = cell.pins[pin - this.instanceFirstPin[instance]];
    return oriented(this.instanceOrientation[instance], x, y, cell.width, cell.height);
  }

  private addPins(owner: number, count: number): PinId {
    const first = this.pinCount;
    this.pinCount += count;
    if (this.pinCount > this.pinOwner.length) {
      this.pinOwner = grow(this.pinOwner, this.pinCount);
      this.pinNet = grow(this.pinNet, this.pinCount);
      this.pinNext = grow(this.pinNext, this.pinCount);
      this.pinPrevious = grow(this.pinPrevious, this.pinCount);
    }
    for (let pin = first; pin < this.pinCount; pin++) {
      this.pinOwner[pin] = owner;
      this.pinNet[pin] = this.pinNext[pin] = this.pinPrevious[pin] = NONE;
    }
    this.updateViews();
    return first;
  }
}
