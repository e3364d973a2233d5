import { lookup } from '../../../design/table.js';
import type { Wires } from '../../../design/wires.js';
import { PS2_PER_PH_FF } from '../../../timing/delay/rcTree.js';
import type { WireResponse } from '../../../timing/delay/wireModels.js';
import { ParameterError } from '../../parameters.js';
import type { SpecProblem } from '../../tree/slewSpec/specProblem.js';
import { throughLine } from './transmissionLine.js';

/** One stage, from a gate's input to the next one's. `from` and `to` are repeaters' indices, or NONE for the path's own ends. */
export type SegmentModel = (from: number, inputSlew: number, length: number, layer: number, to: number) => WireResponse;

export function lineSegments(
  { problem, driver, repeaters, swing }: SpecProblem,
  wires: Wires,
  endLoad: number,
): SegmentModel {
  return (from, inputSlew, length, layer, to) => {
    const line = {
      resistance: problem.layers[layer].resistance * length,
      inductance: wires.layers[layer].inductance * PS2_PER_PH_FF * length,
      capacitance: problem.layers[layer].capacitance * length,
    };
    const load = problem.repeaters[to]?.inputCapacitance ?? endLoad;
    return throughLine(repeaters[from] ?? driver, inputSlew, line, load, swing);
  };
}

/** Rows of `inputSlew,length,delay,outputSlew` in ps and µm, for every pair of some slews and lengths. It holds for all stages. */
export function userSegments(text: string): SegmentModel {
  const rows = text
    .split(/[\n;]/)
    .map((row, at) => ({
      number: at + 1,
      cells: row.split(',').map((cell) => (cell.trim() === '' ? NaN : Number(cell))),
      row: row.trim(),
    }))
    .filter(({ row, number }) => row !== '' && !(number === 1 && /^[^\d.]/.test(row)));
  const bad = rows.find(({ cells }) => cells.length !== 4 || !cells.every((cell) => cell >= 0 && cell < Infinity));
  if (bad)
    throw new ParameterError(
      'table',
      `Row ${bad.number} of the table must be inputSlew,length,delay,outputSlew, and none negative`,
    );
  const [xs, ys] = [0, 1].map((column) => [...new Set(rows.map(({ cells }) => cells[column]))].sort((a, b) => a - b));
  const byPair = new Map(rows.map(({ cells }) => [`${cells[0]} ${cells[1]}`, cells]));
  if (ys.length < 2 || byPair.size !== xs.length * ys.length)
    throw new ParameterError(
      'table',
      'The table needs a row for each pair of its slews and lengths, and at least two lengths',
    );
  const [delay, slew] = [2, 3].map((column) => ({
    xs,
    ys,
    values: xs.flatMap((x) => ys.map((y) => byPair.get(`${x} ${y}`)![column])),
  }));
  return (_from, inputSlew, length) =>
    length > ys.at(-1)!
      ? { delay: Infinity, slew: Infinity }
      : { delay: lookup(delay, inputSlew, length), slew: lookup(slew, inputSlew, length) };
}
