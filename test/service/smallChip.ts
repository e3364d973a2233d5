import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { defText, LIBRARY_TEXTS, sdcText } from '../store/historyModel.js';

export const CHIP_TEXTS = {
  ...LIBRARY_TEXTS,
  'demo.def': defText(false),
  'demo.sdc': sdcText({ period: 600, falsePath: false, cycles: [] }),
};

export const readChip = () =>
  readDesign(
    Object.entries(CHIP_TEXTS).map(([name, text]) => memoryFile(name, text)),
    { wireRc: { resistance: 16, capacitance: 0.8 } },
    () => {},
  );

export const moving = (name: string, x: number) => ({ moveCell: { name, x, y: 0 } });
