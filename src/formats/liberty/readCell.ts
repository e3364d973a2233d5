import { POWER_MANAGEMENT_CELL } from '../../design/cellClasses.js';
import { makeCell, type Cell, type CellPin, type CellTiming } from '../../design/library.js';
import type { Logic } from '../../design/logic.js';
import type { CellContext, LibraryContext } from './cellContext.js';
import { CellLogic } from './cellLogic.js';
import { CellPins, pinAttribute } from './cellPins.js';
import type { Group } from './group.js';
import { readPin } from './readPin.js';
import { readMeanLeakage, readPower } from './readPower.js';
import { readTiming } from './readTiming.js';
import { scalesOfCell } from './scaling.js';

export function readCell(cell: Group, library: LibraryContext): Cell {
  const { file, header } = library;
  if (cell.name === '') throw file.error('LIBERTY_SYNTAX', 'a cell has no name', cell.line);
  const sources = new CellPins(cell, library.library, header.busStyle, file);
  const logic = new CellLogic(cell, sources, file);
  const context = { ...library, cell, pins: sources, logic, scales: scalesOfCell(cell, header.scaling) };
  const pins = sources.all.map((source) => readPin(source, context));
  const late = readTiming(pins, context);
  for (const arc of late.arcs) if (arc.kind.endsWith('Edge')) pins[arc.from].isClock = true;
  const storage = storageKind(cell, late);
  if (storage === null) inferRepeaterFunction(pins, late, context);
  const thresholdGroup = cell.text('threshold_voltage_group') ?? header.defaults.thresholdGroup;
  return makeCell(cell.name, {
    library: header.name,
    area: file.number(cell, 'area') ?? 0,
    placement: cell.isTrue('pad_cell')
      ? 'pad'
      : cell.isTrue('is_macro_cell') || storage === 'memory'
        ? 'block'
        : 'core',
    pins,
    ascendingBuses: context.pins.ascendingBuses(),
    supplyPins: cell
      .groupsOf('pg_pin')
      .map((pin) => pin.name)
      .sort(),
    storage,
    late,
    thresholds: header.thresholds,
    leakage: readMeanLeakage(context),
    power: readPower(pins, context),
    ...(thresholdGroup && { thresholdGroup }),
    dontUse: reasonNotToUse(cell),
    ...(cell.isTrue('dont_touch') && { dontTouch: true }),
  });
}

function storageKind(cell: Group, { arcs, checks }: CellTiming): Cell['storage'] {
  if (cell.attribute('clock_gating_integrated_cell')) return 'clockGate';
  if (cell.group('memory')) return 'memory';
  if (cell.groupsOf('ff', 'ff_bank').length > 0) return 'flipFlop';
  if (cell.groupsOf('latch', 'latch_bank').length > 0) return 'latch';
  // A library for timing alone has no such groups, so the arcs must tell.
  if (arcs.some((arc) => arc.kind.endsWith('Edge'))) return 'flipFlop';
  return cell.group('statetable') && checks.length > 0 ? 'latch' : null;
}

/** Where no function is stated, an output that only follows or only opposes the one input leaves no doubt. */
function inferRepeaterFunction(pins: CellPin[], { arcs }: CellTiming, context: CellContext): void {
  if (pins.length !== 2 || arcs.length === 0) return;
  const { from, to, sense } = arcs[0];
  const alike = arcs.every((arc) => arc.kind === 'combinational' && arc.from === from && arc.sense === sense);
  if (!alike || sense === 'both' || pins[from].direction !== 'input' || pins[to].direction !== 'output') return;
  if (pins[to].function || pinAttribute(context.pins.all[to], 'function') || context.cell.isTrue('is_macro_cell'))
    return;
  const input: Logic = { op: 'pin', pin: from };
  pins[to].function = sense === 'positive' ? input : { op: 'not', operand: input };
}

function reasonNotToUse(cell: Group): string | null {
  const managesPower = ['is_level_shifter', 'is_isolation_cell', 'always_on'].some((flag) => cell.isTrue(flag));
  if (managesPower || cell.attribute('switch_cell_type') || cell.attribute('retention_cell'))
    return POWER_MANAGEMENT_CELL;
  if (cell.isTrue('dont_use')) return 'dont_use in the library';
  return cell.isTrue('pad_cell') ? 'a pad cell' : null;
}
