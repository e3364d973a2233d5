// The small chip in several corners and modes, and what each scene should be, said without any scene.

import { applyEdits } from '../../src/design/applyEdits.js';
import { cloneDesign, type Design } from '../../src/design/design.js';
import { Editor } from '../../src/design/editor.js';
import { noEdits } from '../../src/design/edits.js';
import { completeEdits } from '../../src/evaluation/completeEdits.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import type { SceneOptions } from '../../src/formats/scenes/sceneOptions.js';
import { memoized } from '../../src/util/sharing.js';
import { sdcText, type Edit } from '../store/historyModel.js';
import { CHIP_TEXTS } from './smallChip.js';

export type Texts = Record<string, string>;

export const filesOf = (texts: Texts) => Object.entries(texts).map(([name, text]) => memoryFile(name, text));
export const read = (texts: Texts, options: ReadOptions = {}) => readDesign(filesOf(texts), options, () => {});

/** Every table of the library, times a factor. */
export const cornerText = (factor: number) =>
  CHIP_TEXTS['demo.lib'].replace(/values\s*\([^)]*\)/g, (table) =>
    table.replace(/-?\d+\.?\d*(e-?\d+)?/g, (value) => (Number(value) * factor).toPrecision(6)),
  );

export const modeText = (period: number) => sdcText({ period, falsePath: false, cycles: [] });

export const spefText = memoized((resistance: number) => {
  const design = read(CHIP_TEXTS, { wireRc: { resistance, capacitance: resistance / 20 } });
  return [
    ...exportFiles(design, noEdits())
      .find(({ name }) => name === 'design.spef')!
      .text(),
  ].join('');
});

export const COMMON_TEXTS: Texts = { 'demo.lef': CHIP_TEXTS['demo.lef'], 'demo.def': CHIP_TEXTS['demo.def'] };

export const SCENE_TEXTS: Texts = {
  'slow.lib': cornerText(1.2),
  'fast.lib': cornerText(0.7),
  'func.sdc': modeText(600),
  'scan.sdc': modeText(900),
  'max.spef': spefText(16),
  'min.spef': spefText(8),
};

export const SLOW: SceneOptions = { name: 'slow', liberty: ['slow.lib'], sdc: ['func.sdc'], spef: ['max.spef'] };
export const FAST: SceneOptions = { name: 'fast', liberty: ['fast.lib'], sdc: ['func.sdc'], spef: ['min.spef'] };
export const SCAN: SceneOptions = { name: 'scan', liberty: ['fast.lib'], sdc: ['scan.sdc'], spef: ['min.spef'] };
export const SCENES = [SLOW, FAST, SCAN];

export type SceneEdit = Pick<Edit, 'sdc' | 'move' | 'solution'> & { scene?: string };

/** One scene as a design of its own, from those of its files that are among the texts. */
export function alone(scene: SceneOptions, texts: Texts, edits: SceneEdit[] = []): Design {
  const names = ['demo.lef', 'demo.def', ...scene.liberty!, ...scene.sdc!, ...(scene.spef ?? [])];
  const own = Object.fromEntries(names.filter((name) => name in texts).map((name) => [name, texts[name]]));
  const sdc = edits.filter((edit) => (edit.scene ?? scene.name) === scene.name).map((edit) => edit.sdc ?? '');
  const design = read({ ...own, 'edits.sdc': sdc.join('\n') }, { wireRc: scene.wireRc });
  for (const { move, solution } of edits) {
    const [before, editor] = [cloneDesign(design), new Editor(design)];
    if (move) editor.move(design.netlist.findInstance(move.name), move.x, move.y, 0);
    if (!solution) continue;
    applyEdits(editor, solution.edits);
    completeEdits(before, design);
  }
  return design;
}
