import { makeWireLayer, type WireLayer } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import type { WordReader } from './wordReader.js';

const FF_PER_PF = 1000;

/** From after `LAYER name` to after its `END`; 'cut' for a layer of vias, and null for any other that carries no wires. */
export function readLayer(words: WordReader, name: string): WireLayer | 'cut' | null {
  const layer = makeWireLayer(name, 0, 0);
  const sheet = { ohmsPerSquare: 0, areaPicofarads: 0, edgePicofarads: 0 };
  let pitches: number[] = [];
  let type = '';
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (keyword === 'TYPE') type = words.keyword();
    else if (keyword === 'DIRECTION') layer.direction = readDirection(words);
    else if (keyword === 'WIDTH') layer.width = words.number();
    else if (keyword === 'PITCH') pitches = [words.number(), words.optionalNumber()];
    else if (keyword === 'EDGECAPACITANCE') sheet.edgePicofarads = words.number();
    else if (keyword === 'RESISTANCE' && words.acceptKeyword('RPERSQ')) sheet.ohmsPerSquare = firstValue(words);
    else if (keyword === 'CAPACITANCE' && words.acceptKeyword('CPERSQDIST')) sheet.areaPicofarads = firstValue(words);
    else if (keyword.endsWith('CCURRENTDENSITY')) skipDensityTable(words);
    words.skipStatement();
  }
  if (type !== 'ROUTING') return type === 'CUT' ? 'cut' : null;
  const width = layer.width ?? 0;
  // Of two pitches, the first is between vertical tracks.
  layer.pitch = (layer.direction === 'horizontal' && pitches[1]) || pitches[0] || null;
  layer.resistance = width > 0 ? sheet.ohmsPerSquare / width : 0;
  layer.capacitance = (sheet.areaPicofarads * width + 2 * sheet.edgePicofarads) * FF_PER_PF;
  if (![width, layer.resistance, layer.capacitance].every((value) => value >= 0 && Number.isFinite(value))) {
    throw words.error(`layer ${excerpt(name)} has a negative or endless width, resistance or capacitance`);
  }
  return layer;
}

function readDirection(words: WordReader): WireLayer['direction'] {
  const direction = words.keyword();
  return direction === 'HORIZONTAL' ? 'horizontal' : direction === 'VERTICAL' ? 'vertical' : null;
}

/** A number, or that of the narrowest wire in `PWL ( ( width value ) ... )`. */
function firstValue(words: WordReader): number {
  if (words.acceptKeyword('PWL')) {
    for (const bracket of Buffer.from('((')) words.expect(bracket);
    words.number();
  }
  return words.number();
}

/** Such a table is several statements, and has a WIDTH of its own. This stops within its last one. */
function skipDensityTable(words: WordReader): void {
  words.word();
  if (!Number.isNaN(words.optionalNumber())) return;
  while (words.keyword() !== 'TABLEENTRIES') words.skipStatement();
}
