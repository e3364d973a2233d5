import { makeCellPin, type CellPin, type Direction } from '../../design/library.js';
import type { PerMinMaxEdge } from '../../design/minMax.js';
import { excerpt } from '../../util/excerpt.js';
import type { CellContext } from './cellContext.js';
import { pinAttribute, type PinSource } from './cellPins.js';

const DIRECTIONS: Direction[] = ['input', 'output', 'inout', 'internal'];

export function readPin(source: PinSource, context: CellContext): CellPin {
  const { logic, header } = context;
  const { units, defaults } = header;
  const direction = readDirection(source, context);
  const drives = direction === 'output' || direction === 'inout';
  const isTrue = (name: string): boolean => pinAttribute(source, name)?.values[0] === 'true';
  // Libraries write a limit of 0 for none.
  const limit = (name: string, unit: number, usual: number | null): number | null => {
    const value = pinNumber(source, name, unit, context) ?? usual;
    return value !== null && value > 0 ? value : null;
  };
  const definition = pinAttribute(source, 'function') ?? pinAttribute(source, 'state_function');
  return makeCellPin(source.name, direction, {
    capacitance: readCapacitance(source, direction, context),
    function:
      direction === 'input' ? null : logic.read(definition ?? pinAttribute(source, 'internal_node'), source.bit),
    threeState: logic.read(pinAttribute(source, 'three_state'), source.bit),
    isClock: isTrue('clock') || isTrue('clock_gate_clock_pin'),
    maxSlew: limit('max_transition', units.time, direction === 'input' ? null : defaults.maxSlew),
    maxCapacitance: limit('max_capacitance', units.capacitance, drives ? defaults.maxCapacitance : null),
    maxFanout: limit('max_fanout', 1, drives ? defaults.maxFanout : null),
    fanoutLoad: pinNumber(source, 'fanout_load', 1, context) ?? defaults.fanoutLoad,
  });
}

function readDirection(source: PinSource, { cell, file }: CellContext): Direction {
  const attribute = pinAttribute(source, 'direction');
  const direction = DIRECTIONS.find((known) => known === attribute?.values[0]);
  if (direction) return direction;
  const pin = `pin ${excerpt(source.name)} of cell ${excerpt(cell.name)}`;
  if (attribute) {
    throw file.error('BAD_DIRECTION', `${pin} has the direction ${excerpt(attribute.values.join())}`, attribute.line);
  }
  const guess = pinAttribute(source, 'function') ? 'output' : 'input';
  file.warn('NO_DIRECTION', `${pin} has no direction, and is taken as an ${guess}`, source.groups[0].line);
  return guess;
}

/** A range gives its top to setup analysis and its bottom to hold analysis. */
function readCapacitance(source: PinSource, direction: Direction, context: CellContext): PerMinMaxEdge {
  const { units, defaults } = context.header;
  const plain = pinNumber(source, 'capacitance', units.capacitance, context) ?? defaults.capacitance[direction];
  const of = (edge: string, end: number): number =>
    pinNumber(source, `${edge}_capacitance_range`, units.capacitance, context, end) ??
    pinNumber(source, `${edge}_capacitance`, units.capacitance, context) ??
    plain;
  const scale = context.scales.get('pin_cap') ?? 1;
  return [scale * of('rise', 1), scale * of('fall', 1), scale * of('rise', 0), scale * of('fall', 0)];
}

function pinNumber(source: PinSource, name: string, unit: number, context: CellContext, index = 0): number | null {
  const attribute = pinAttribute(source, name);
  return attribute ? context.file.numberIn(attribute, index, unit) : null;
}
