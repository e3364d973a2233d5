import type { Warn } from '../../src/design/diagnostics.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { TINY_LIBRARY } from './tinyLibrary.js';

/** Verilog from lines such as `AND g1 A=x B=y Z=z`. Nets named `in*` and `clk*` are inputs, `out*` outputs. */
export function tinyVerilog(lines: string) {
  const instances = lines
    .split(/[\n;]/)
    .map((line) => line.trim().split(/\s+/))
    .filter((words) => words.length > 1);
  const nets = [...new Set(instances.flatMap((words) => words.slice(2).map((word) => word.split('=')[1])))];
  const kindOf = (net: string) => (/^(in|clk)/.test(net) ? 'input' : net.startsWith('out') ? 'output' : 'wire');
  return [
    `module top (${nets.filter((net) => kindOf(net) !== 'wire').join(', ')});`,
    ...nets.map((net) => `${kindOf(net)} ${net};`),
    ...instances.map(
      ([cell, name, ...pins]) => `${cell} ${name} (${pins.map((pin) => `.${pin.replace('=', '(')})`).join(', ')});`,
    ),
    'endmodule\n',
  ].join('\n');
}

export function tinyDesign(lines: string, sdc: string, warn: Warn = () => {}) {
  const files = [
    memoryFile('tiny.lib', TINY_LIBRARY),
    memoryFile('top.v', tinyVerilog(lines)),
    memoryFile('top.sdc', sdc),
  ];
  return readDesign(files, {}, warn);
}
