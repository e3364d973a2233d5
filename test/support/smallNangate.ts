// Nangate45's Liberty file has 6.7 MB. A design of five cells is read, here and by other tools, with the part that it needs.

import { wholeText } from '../../bench/support/compareTimers.js';
import { dataFile } from '../../bench/support/realDesigns.js';

export const NANGATE = { liberty: 'tech/nangate45/nangate45_typ.lib.gz', lef: 'tech/nangate45/Nangate45.lef' };

/** What an optimizer may add to any design. */
const REPEATERS = ['BUF', 'CLKBUF', 'INV'];

/** A text in pieces, of which each second one describes a cell. */
const pieces = new Map<string, string[]>();

function withCellsOf(designText: string, path: string, cell: RegExp) {
  if (!pieces.has(path)) pieces.set(path, wholeText(dataFile(path)).split(cell));
  const families = new Set([...REPEATERS, ...Array.from(designText.matchAll(/(\w+)_X\d/g), ([, family]) => family)]);
  return pieces
    .get(path)!
    .filter((piece, at) => at % 2 === 0 || families.has(/(\w+)_X\d/.exec(piece)![1]))
    .join('');
}

/** With the repeaters, and all sizes of the cells that the text names. */
export const libertyFor = (designText: string) =>
  withCellsOf(designText, NANGATE.liberty, /^( {2}cell \([^]*?^ {2}\})/m);

export const lefFor = (designText: string) => withCellsOf(designText, NANGATE.lef, /^(MACRO [^]*?^END \w+)/m);
