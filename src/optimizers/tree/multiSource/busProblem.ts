import { PS_PER_OHM_FF, RISE } from '../../../design/minMax.js';
import type { PinId } from '../../../design/netlist.js';
import type { WireRepeater } from '../../../design/repeatedWire.js';
import { lookup, type Table } from '../../../design/table.js';
import type { LayerModel } from '../../../design/wires.js';
import type { Drive } from '../../net/driverModels.js';
import type { NetProblem } from '../../net/netProblem.js';
import { SiteTree } from '../../net/siteTree.js';
import { NO_DEADLINE } from '../../noDeadline.js';
import { Workspace } from '../../workspace.js';
import type { Costs } from '../costs.js';

/** `down` drives away from the tree's root, and `up` towards it. */
export interface TwoWayRepeater {
  /** Into the net's own problem. */
  index: number;
  cost: number;
  down: WireRepeater;
  up: WireRepeater;
  maxLoad: number;
}

export interface BusTerminal {
  /** fF, while another terminal drives. */
  capacitance: number;
  /** ps still to go from here: the deadline with its sign turned. −∞ where it only drives. */
  onward: number;
  /** The sizes of its driver, with its start in their delay; none where it only listens. */
  drivers: (Drive & { cost: number })[];
}

/** A tree on which each terminal may drive in turn. */
export interface BusProblem {
  tree: SiteTree;
  root: BusTerminal;
  /** By the tree's sinks. */
  terminals: BusTerminal[];
  repeaters: TwoWayRepeater[];
  layers: LayerModel[];
}

/** A pin's own figures where it is a port with a deadline on a bus; else the net has one source. */
export function busProblem(
  work: Workspace,
  problem: NetProblem,
  tree: SiteTree,
  costs: Costs,
  isBus: boolean,
): BusProblem {
  const { netlist, design, timer } = work;
  const starts = new Map(design.constraints.inputDelays.map(({ port, delay }) => [port, delay[RISE] ?? 0]));
  const onBus = (pin: PinId): BusTerminal => {
    const environment = timer.graph.portEnvironment(pin);
    const { name, direction } = netlist.portOf(pin);
    const resistance = (environment?.driveResistance[RISE] ?? 0) * PS_PER_OHM_FF;
    const driver = { intrinsic: starts.get(name) ?? 0, resistance, cost: 0, maxLoad: Infinity };
    return {
      capacitance: timer.pinCapacitance(pin, RISE),
      onward: -(environment?.required[RISE] ?? Infinity),
      drivers: direction === 'output' ? [] : [driver],
    };
  };
  const drivers = problem.drivers.map((driver, at) => ({ ...driver, cost: costs.drivers[at] }));
  const repeaters = problem.repeaters.flatMap((model, index) => {
    const { reverse, late, pins } = netlist.library.cells[model.cell];
    // A bus is timed without slews.
    const lineOf = (delay: Table, inputCapacitance: number): WireRepeater => ({
      intrinsic: lookup(delay, 0, 0),
      resistance: lookup(delay, 0, 1) - lookup(delay, 0, 0),
      inputCapacitance,
    });
    const down = isBus ? lineOf(late.arcs[0].delay[RISE]!, pins[model.input].capacitance[RISE]) : model;
    const up = reverse ? lineOf(reverse.delay, reverse.capacitance) : down;
    return model.inverting ? [] : { index, cost: costs.repeaters[index], down, up, maxLoad: model.maxLoad };
  });
  return {
    tree,
    root: isBus ? onBus(problem.driverPin) : { capacitance: 0, onward: -Infinity, drivers },
    terminals: problem.sinks.map(({ pin, capacitance, required }) =>
      isBus ? onBus(pin) : { capacitance, onward: -Math.min(required, NO_DEADLINE), drivers: [] },
    ),
    repeaters,
    layers: problem.layers,
  };
}
