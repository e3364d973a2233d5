// What a revision should be, said without the store: the settings that its files are written from, and its edits.

import { demoFiles } from '../../bench/support/apiSteps.js';
import { applyEdits } from '../../src/design/applyEdits.js';
import type { Design } from '../../src/design/design.js';
import { Editor } from '../../src/design/editor.js';
import type { Edits } from '../../src/design/edits.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';

const [liberty, lef, def, sdc] = demoFiles(50).map(readText);

export const FALSE_PATH = 'set_false_path -to [get_ports {out[2]}]';
export const clockOf = (period: number) =>
  `create_clock -name clk -period ${period} [get_ports clk]\nset_clock_transition 20 [get_clocks clk]`;

export interface Sdc {
  period: number;
  falsePath: boolean;
  /** The later of two multicycle paths to one port wins. */
  cycles: number[];
}

export interface Edit {
  sdc?: string;
  /** The setting of the SDC file that it overrides. */
  period?: number;
  isFalsePath?: boolean;
  /** The cells and nets that it changes. */
  touches?: string[];
  move?: { name: string; x: number; y: number };
  solution?: { id: string; edits: Edits };
}

export interface Model {
  isTurned: boolean;
  sdc: Sdc;
  options: ReadOptions;
  edits: Edit[];
}

export const LIBRARY_TEXTS = { 'demo.lib': liberty, 'demo.lef': lef };

export const defText = (isTurned: boolean) =>
  isTurned ? def.replace(/(- u7 \w+ \+ PLACED) \( \d+ \d+ \) \w+/, '$1 ( 0 0 ) N') : def;

export const sdcText = ({ period, falsePath, cycles }: Sdc) =>
  [
    sdc.replace('-period 600', `-period ${period}`),
    falsePath ? FALSE_PATH : '',
    ...cycles.map((count) => `set_multicycle_path ${count} -setup -to [get_ports {out[4]}]`),
  ].join('\n');

/** The edits' SDC runs as one more file, and each solution's cells get names of their own. */
export function fromScratch({ isTurned, sdc, options, edits }: Model): Design {
  const texts = {
    ...LIBRARY_TEXTS,
    'demo.def': defText(isTurned),
    'demo.sdc': sdcText(sdc),
    'edits.sdc': edits.map((edit) => edit.sdc ?? '').join('\n'),
  };
  const files = Object.entries(texts).map(([name, text]) => memoryFile(name, text));
  const design = readDesign(files, options, () => {});
  const editor = new Editor(design);
  for (const { move, solution } of edits) {
    if (move) editor.move(design.netlist.findInstance(move.name), move.x, move.y, 0);
    if (solution) applyEdits(editor, JSON.parse(JSON.stringify(solution.edits).replaceAll('"sl_', `"${solution.id}_`)));
  }
  return design;
}
