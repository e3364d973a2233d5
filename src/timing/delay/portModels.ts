import type { DrivingCell, PortEnvironment } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import { DEFAULT_THRESHOLDS, type Cell, type Library, type Thresholds } from '../../design/library.js';
import { UNKNOWN } from '../../design/logic.js';
import { MIN_MAX_EDGES, PS_PER_OHM_FF } from '../../design/minMax.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import { linearTable, lookup, type Table } from '../../design/table.js';
import { buildCellGraph } from '../graph/cellGraph.js';
import { swingOf } from './swing.js';

/** What drives an input port, in the form of a gate's arc. */
export interface PortDrive {
  inputSlew: number;
  delay: Table;
  slew: Table | null;
  /** The part of the table's delay that the input delay already holds. */
  unloadedDelay: number;
}

/** What lies outside the ports: their loads, and what drives them. */
export class PortModels {
  /** Ports measure as most of the library's cells do. */
  readonly thresholds: Thresholds;
  private readonly environments = new Map<PinId, PortEnvironment>();
  private readonly drives = new Map<PinId, PortDrive[][]>();

  constructor(private readonly design: Design) {
    this.thresholds = commonestThresholds(design.netlist.library);
    for (const port of design.constraints.ports) this.environments.set(design.netlist.findPort(port.port), port);
  }

  environment(port: PinId): PortEnvironment | undefined {
    return this.environments.get(port);
  }

  load(port: PinId, minMaxEdge: number): number {
    const environment = this.environments.get(port);
    return environment ? (environment.pinLoad[minMaxEdge] ?? 0) + (environment.wireLoad[minMaxEdge] ?? 0) : 0;
  }

  drive(port: PinId, minMaxEdge: number): PortDrive[] {
    let drives = this.drives.get(port);
    if (!drives) {
      drives = Array.from({ length: MIN_MAX_EDGES }, (_, each) => this.buildDrive(this.environments.get(port), each));
      this.drives.set(port, drives);
    }
    return drives[minMaxEdge];
  }

  private buildDrive(environment: PortEnvironment | undefined, minMaxEdge: number): PortDrive[] {
    const cell = environment?.drivingCell[minMaxEdge];
    const arcs = cell ? this.drivingCellArcs(cell, minMaxEdge) : [];
    if (arcs.length > 0) return arcs;
    const resistance = (environment?.driveResistance[minMaxEdge] ?? 0) * PS_PER_OHM_FF;
    // OpenSTA takes R · C itself for the slew; the other models take the time between the slew thresholds.
    const slewPerElmore =
      this.design.delayModel.wire === 'single-pole' ? 1 : swingOf(this.thresholds, minMaxEdge & 1).slewPerElmore;
    const hasResistance = (environment?.driveResistance[minMaxEdge] ?? null) !== null;
    const given = hasResistance && this.design.delayModel.wire === 'single-pole' ? null : environment?.slew[minMaxEdge];
    const slew = linearTable(given ?? 0, 0, slewPerElmore * resistance);
    return [{ inputSlew: 0, delay: linearTable(0, 0, resistance), slew, unloadedDelay: 0 }];
  }

  private drivingCellArcs(driving: DrivingCell, minMaxEdge: number): PortDrive[] {
    const found = drivingPin(driving, this.design.netlist);
    if (!found) return [];
    const { cell, pin: output } = found;
    const edges = buildCellGraph(cell, new Uint8Array(cell.pins.length).fill(UNKNOWN)).fanin[output];
    // As in OpenSTA: without -from_pin it is the first pin with an arc, the last arc counts, and a non-unate one inverts.
    const first = Math.min(...edges.map(({ from }) => from));
    const transitions = edges
      .filter(({ from }) => (driving.fromPin === null ? from === first : cell.pins[from].name === driving.fromPin))
      .flatMap((edge) => edge.transitions[minMaxEdge]);
    const ofLastArc = transitions.filter(({ delay }) => delay === transitions.at(-1)!.delay);
    const chosen = ofLastArc.find(({ inputEdge }) => inputEdge !== (minMaxEdge & 1)) ?? ofLastArc.at(0);
    if (!chosen) return [];
    const inputSlew = driving.inputSlew[chosen.inputEdge];
    return [{ inputSlew, delay: chosen.delay, slew: chosen.slew, unloadedDelay: lookup(chosen.delay, inputSlew, 0) }];
  }
}

/** The cell and the index of its output; null if the library lacks either. */
export function drivingPin(driving: DrivingCell, netlist: Netlist): { cell: Cell; pin: number } | null {
  const id = netlist.findCell(driving.cell);
  if (id === NONE) return null;
  const cell = netlist.library.cells[id];
  const pin = cell.pins.findIndex(({ name, direction }) =>
    driving.pin ? name === driving.pin : direction === 'output',
  );
  return pin < 0 ? null : { cell, pin };
}

function commonestThresholds(library: Library): Thresholds {
  const counts = new Map<string, number>();
  let best = DEFAULT_THRESHOLDS;
  let bestCount = 0;
  for (const cell of library.cells) {
    if (cell.library === null) continue;
    const count = (counts.get(cell.library) ?? 0) + 1;
    counts.set(cell.library, count);
    if (count > bestCount) [best, bestCount] = [cell.thresholds, count];
  }
  return best;
}
