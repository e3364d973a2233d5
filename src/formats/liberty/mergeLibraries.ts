import { isDeepStrictEqual } from 'node:util';
import { InputError, type Warn } from '../../design/diagnostics.js';
import type { Cell } from '../../design/library.js';
import { EARLY, FALL, RISE } from '../../design/minMax.js';
import { excerpt } from '../../util/excerpt.js';
import { scenesExample } from '../scenes/sceneOptions.js';
import type { Liberty } from './readLiberty.js';
import { withMorePins } from './withMorePins.js';

/** The cells of all libraries by name, with the hold libraries' tables and capacitances as their early ones. */
export function mergeLibraries(setup: Liberty[], hold: Liberty[], warn: Warn): Map<string, Cell> {
  const early = cellsOf(hold);
  const cells = new Map<string, Cell>();
  const withoutEarly: string[] = [];
  for (const [name, { cell }] of cellsOf(setup)) {
    const twin = early.get(name);
    if (!twin && hold.length > 0 && cell.late.arcs.length > 0) withoutEarly.push(name);
    cells.set(name, twin ? withEarlyTiming(cell, twin.cell) : cell);
  }
  const withoutLate = [...early.keys()].filter((name) => !cells.has(name));
  if (withoutEarly.length > 0) {
    const message = `${some(withoutEarly)} in no hold library, so hold analysis uses the setup tables there`;
    warn({ code: 'NO_HOLD_TIMING', message });
  }
  if (withoutLate.length > 0) {
    warn({ code: 'NO_SETUP_TIMING', message: `${some(withoutLate)} only in a hold library, and left out` });
  }
  return cells;
}

/** No file's place in the list may decide a cell's timing, so two that disagree are refused. */
function cellsOf(libraries: Liberty[]): Liberty['cells'] {
  const all: Liberty['cells'] = new Map();
  for (const [name, definition] of libraries.flatMap((library) => [...library.cells])) {
    const other = all.get(name);
    if (!other) all.set(name, definition);
    else if (!isDeepStrictEqual({ ...other.cell, library: null }, { ...definition.cell, library: null })) {
      const cause =
        `cell ${excerpt(name)} is also defined, differently, at ${other.place.file}:${other.place.line}; ` +
        `to time both corners, ${scenesExample('liberty', [other.place.file, definition.place.file])}; ` +
        'or name the libraries that time hold alone with --min-liberty';
      throw new InputError('CELL_CONFLICT', cause, definition.place);
    }
  }
  return all;
}

function withEarlyTiming(setup: Cell, hold: Cell): Cell {
  const late = withMorePins(
    setup,
    hold.pins.map((pin) => ({ ...pin, function: null, threeState: null })),
  );
  const early = withMorePins(hold, late.pins);
  const pins = late.pins.map((pin, index) => {
    const { capacitance } = early.pins[index];
    const merged: typeof capacitance = [
      pin.capacitance[RISE],
      pin.capacitance[FALL],
      capacitance[EARLY + RISE],
      capacitance[EARLY + FALL],
    ];
    return { ...pin, capacitance: merged };
  });
  return { ...late, pins, early: early.late };
}

function some(names: string[]): string {
  return names.length === 1
    ? `cell ${excerpt(names[0])} is`
    : `${names.length} cells, such as ${excerpt(names[0])}, are`;
}
