import type { Warn } from '../design/diagnostics.js';
import type { Cell } from '../design/library.js';
import { NetUse, NONE, type Netlist, type PinId } from '../design/netlist.js';
import type { Timer } from '../timing/timer.js';
import { someNames } from '../util/someNames.js';
import { findUnconstrained } from './findUnconstrained.js';

/** Enough to tell which library is missing. */
const CELLS_SHOWN = 20;

/** Says which cells, ports and endpoints the timer cannot time, so that none is lost without a word. */
export function warnOfUntimed(timer: Timer, isAnyTimed: boolean, warn: Warn): void {
  const { netlist, constraints, floorplan } = timer.design;
  const { graph, context } = timer.structure;
  const report = (code: string, what: string, pins: PinId[]): void => {
    if (pins.length > 0) warn({ code, message: `${what}: ${someNames(pins.map((pin) => netlist.pinName(pin)))}` });
  };

  const untimed = [...logicWithoutLiberty(netlist)].map(([{ name }, count]) => `${name} (${count})`).sort();
  if (untimed.length > 0) {
    const what = 'These cells are in a LEF file but in no Liberty file, so no path through their instances is timed';
    warn({ code: 'CELL_WITHOUT_LIBERTY', message: `${what}: ${someNames(untimed, CELLS_SHOWN)}` });
  }

  const unclocked: PinId[] = [];
  for (let pin = 0; constraints.clocks.length > 0 && pin < netlist.pinCount; pin++) {
    if (netlist.isLive(pin) && graph.fanout(pin).some(({ role }) => role === 'launch') && !timer.graph.isClock(pin))
      unclocked.push(pin);
  }
  report('REGISTER_UNCLOCKED', 'No clock reaches these register pins, so their paths are not timed', unclocked);

  const withInputDelay = new Set(constraints.inputDelays.map(({ port }) => port));
  const drivenInputs = netlist.ports
    .filter(
      ({ name, direction, pin }) => direction === 'inout' && withInputDelay.has(name) && !timer.graph.isDriver(pin),
    )
    .filter(({ pin }) => context.ports.environment(pin)?.required[0] == null)
    .map(({ pin }) => pin);
  report(
    'INOUT_PORT_ONE_WAY',
    'A cell drives these bidirectional ports, so they are timed as outputs only',
    drivenInputs,
  );

  // The reader of a floorplan gives only its long nets a target, and says so if there are none.
  if (floorplan.blockOfPort) return;
  if (!isAnyTimed) {
    const message = 'No path is constrained, so there is no slack; give a clock and port delays, or required times';
    return warn({ code: 'NOTHING_CONSTRAINED', message });
  }
  const { inputs, outputs, endpoints } = findUnconstrained(timer);
  report('UNCONSTRAINED_PORT', 'These inputs have no input delay, so the paths from them are not timed', inputs);
  report('UNCONSTRAINED_PORT', 'These outputs have no output delay, so the paths to them are not timed', outputs);
  report('UNCONSTRAINED_ENDPOINT', 'No constrained path reaches these endpoints, so they have no slack', endpoints);
}

/** With the count of their instances. Fill, taps and antenna diodes pass no signal on, and do not count. */
function logicWithoutLiberty(netlist: Netlist): Map<Cell, number> {
  const counts = new Map<Cell, number>();
  for (let instance = 0; instance < netlist.instanceCount; instance++) {
    if (netlist.instanceCell[instance] === NONE) continue;
    const cell = netlist.cellOf(instance);
    // A cell without a macro is a netlist's black box, which its reader has named.
    if (cell.library !== null || cell.width === 0) continue;
    const wired = cell.pins.filter((_, at) => {
      const net = netlist.pinNet[netlist.instanceFirstPin[instance] + at];
      return net !== NONE && netlist.netUse[net] !== NetUse.supply;
    });
    if (wired.length > 1 || wired.some(({ direction }) => direction === 'output'))
      counts.set(cell, (counts.get(cell) ?? 0) + 1);
  }
  return counts;
}
