import { memoryFile } from '../../../src/formats/input/sourceFile.js';
import { readDesign } from '../../../src/formats/readDesign.js';
import { TINY_LIBRARY } from '../tinyLibrary.js';
import { makeDice } from './dice.js';
import { randomCircuit } from './randomCircuit.js';
import { randomSdc } from './randomSdc.js';

export interface Case {
  verilog: string;
  sdc: string[];
}

export function randomCase(seed: number): Case {
  const dice = makeDice(seed);
  const circuit = randomCircuit(dice);
  return { verilog: circuit.verilog, sdc: randomSdc(dice, circuit) };
}

export function readCase({ verilog, sdc }: Case) {
  const warnings: string[] = [];
  const texts = { 'tiny.lib': TINY_LIBRARY, 'top.v': verilog, 'top.sdc': sdc.join('\n') };
  const files = Object.entries(texts).map(([name, text]) => memoryFile(name, text));
  return { design: readDesign(files, {}, ({ code }) => warnings.push(code)), warnings };
}
