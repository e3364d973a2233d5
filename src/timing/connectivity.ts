import type { PortEnvironment } from '../design/constraints.js';
import type { Thresholds } from '../design/library.js';
import { UNKNOWN } from '../design/logic.js';
import { LATE } from '../design/minMax.js';
import type { NetId, PinId } from '../design/netlist.js';
import type { Structure } from './analysis.js';
import type { Edge, PinCheck } from './graph/cellGraph.js';

/** A timing arc into a driver, from a pin of its own cell. */
export interface InputArc extends Pick<Edge, 'role' | 'slot' | 'transitions'> {
  pin: PinId;
}

/** What can be asked about the paths of a design as it is now, apart from their times. */
export class Connectivity {
  constructor(private readonly analysis: () => Structure) {}

  /** Where ports measure delays and slews. */
  get portThresholds(): Thresholds {
    return this.analysis().context.ports.thresholds;
  }

  portEnvironment(port: PinId): PortEnvironment | undefined {
    return this.analysis().context.ports.environment(port);
  }

  isDriver(pin: PinId): boolean {
    return this.analysis().graph.drives[pin] === 1;
  }

  isClock(pin: PinId): boolean {
    return this.analysis().context.clocks.contains(pin);
  }

  isConstant(pin: PinId): boolean {
    return this.constantAt(pin) !== UNKNOWN;
  }

  /** 0, 1 or UNKNOWN. */
  constantAt(pin: PinId): number {
    return this.analysis().graph.value[pin];
  }

  /** Whether a combinational loop is cut at this pin. */
  isLoopCut(pin: PinId): boolean {
    return this.analysis().levels.cuts.has(pin);
  }

  /** From inputs to outputs: all drivers, or the given ones. */
  driversInOrder(chosen?: Iterable<PinId>): PinId[] {
    const { graph, levels } = this.analysis();
    const { level } = levels;
    const drivers = [...(chosen ?? [])];
    if (!chosen) for (let pin = 0; pin < graph.netlist.pinCount; pin++) if (graph.drives[pin]) drivers.push(pin);
    return drivers.sort((a, b) => level[a] - level[b] || a - b);
  }

  driversOf(net: NetId): PinId[] {
    return this.analysis().graph.driversOf(net);
  }

  /** The pin itself if it drives, else the driver of its net; negative if there is none or more than one. */
  driverOf(pin: PinId): PinId {
    return this.analysis().graph.sourceOf(pin);
  }

  isOnlyDriver(pin: PinId): boolean {
    const { graph } = this.analysis();
    return graph.netDriver[graph.netlist.pinNet[pin]] === pin;
  }

  arcsInto(driver: PinId): InputArc[] {
    const { graph } = this.analysis();
    return graph
      .fanin(driver)
      .map(({ from, role, slot, transitions }) => ({ pin: graph.firstPinOf(driver) + from, role, slot, transitions }));
  }

  /** The pins from which paths go through a gate to this driver. A register has none. */
  gateInputs(driver: PinId): PinId[] {
    return this.arcsInto(driver).flatMap(({ pin, role }) => (role === 'gate' ? pin : []));
  }

  /** The outputs of its cell that this pin has arcs to. */
  outputsOf(pin: PinId): PinId[] {
    const { graph } = this.analysis();
    return graph.fanout(pin).map(({ to }) => graph.firstPinOf(pin) + to);
  }

  /** The first check on a pin's late arrival, with the pin that it is checked against. */
  setupCheck(pin: PinId): Pick<PinCheck, 'margin' | 'clockEdge' | 'clock' | 'role'> | undefined {
    const { graph } = this.analysis();
    const check = graph.checks(pin).find(({ minMax }) => minMax === LATE);
    return check && { ...check, clock: graph.firstPinOf(pin) + check.clock };
  }
}
