import { byName, makeCell, makeCellPin, type Cell } from '../../design/library.js';
import type { WireLayer } from '../../design/wires.js';
import { withMorePins } from '../liberty/withMorePins.js';
import { meanCentre } from './shapes.js';
import type { Macro, MacroPin, Technology } from './technology.js';

/** Liberty's cells with their LEF shapes, and a cell without timing for each other macro; sorted by name. */
export function withMacros(timed: Map<string, Cell>, { macros, layers }: Technology): Cell[] {
  const supplyNames = new Set([...timed.values()].flatMap((cell) => cell.supplyPins));
  const cells = [...macros.values()].map(({ macro }) => {
    const cell = timed.get(macro.name) ?? makeCell(macro.name, { dontUse: 'no Liberty timing' });
    return withMacro(cell, macro, supplyNames, layers);
  });
  for (const cell of timed.values()) {
    if (macros.has(cell.name)) continue;
    cells.push(macros.size > 0 ? { ...cell, dontUse: cell.dontUse ?? 'no LEF macro' } : cell);
  }
  return cells.sort(byName);
}

function withMacro(timed: Cell, macro: Macro, supplyNames: Set<string>, layers: WireLayer[]): Cell {
  const signalNames = new Set(timed.pins.map((pin) => pin.name));
  // LEFs often leave out the USE of a well pin, which the Liberty of other cells then gives away.
  const isSupply = ({ name, isSupply, direction }: MacroPin): boolean =>
    isSupply || timed.supplyPins.includes(name) || (supplyNames.has(name) && (direction ?? 'inout') === 'inout');
  const others = [...macro.pins.values()].filter((pin) => !signalNames.has(pin.name));
  const untimed = others.filter((pin) => !isSupply(pin)).map((pin) => makeCellPin(pin.name, pin.direction ?? 'input'));
  const cell = withMorePins(timed, untimed);
  const { width, height, placement, site } = macro;
  const pins = cell.pins.map((pin) => {
    const shapes = macro.pins.get(pin.name)?.shapes ?? [];
    const centre = shapes.length > 0 ? meanCentre(shapes) : { x: width / 2, y: height / 2 };
    const top = layers.findLastIndex(({ name }) => shapes.some(({ layer }) => layer === name));
    return { ...pin, ...centre, ...(top > 0 && { layer: layers[top].name }) };
  });
  const missing = pins.find((pin) => pin.direction !== 'internal' && !macro.pins.has(pin.name));
  return {
    ...cell,
    area: width * height,
    width,
    height,
    placement,
    site,
    pins,
    supplyPins: [...new Set([...cell.supplyPins, ...others.filter(isSupply).map((pin) => pin.name)])].sort(),
    dontUse: cell.dontUse ?? (missing ? `its LEF macro has no pin ${missing.name}` : null),
  };
}
