// Seeded hierarchical netlists on Nangate45, and what tells two of them apart.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../../src/design/design.js';
import { NetUse } from '../../src/design/netlist.js';
import { writeDef } from '../../src/formats/def/writeDef.js';
import { writeVerilog } from '../../src/formats/verilog/writeVerilog.js';
import { seededRandom } from '../../src/util/random.js';
import { readNangate, SITE } from './exportCases.js';
import { libertyFor } from './smallNangate.js';

export const verilogOf = (design: Design) => [...writeVerilog(design)].join('');

export const HIERARCHY_SDC = `create_clock -name c -period 0.25 clk
set_input_delay 0 -clock c {i*}
set_output_delay 0 -clock c [all_outputs]
set_driving_cell -lib_cell BUF_X1 {i*}
set_load 5 [all_outputs]
set_wire_rc -resistance 0.004 -capacitance 0.1
`;

export const SMALL_HIER_SDC = `create_clock -name c -period 0.2 clk1
set_max_fanout 10 [current_design]
set_wire_rc -resistance 0.004 -capacitance 0.1
`;

const GATES = { BUF: 'A Z', INV: 'A ZN', NAND2: 'A1 A2 ZN', NOR2: 'A1 A2 ZN', AND2: 'A1 A2 ZN', DFF: 'D Q' };

/**
 * The top uses `core` twice, and that uses `leaf` twice. With `quirks`, there are also outputs that repeat an input or
 * each other, open outputs, constants and escaped names.
 */
export function randomHierarchy(seed: number, { gates = 5, width = 3, quirks = true } = {}) {
  const random = seededRandom(seed);
  const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)];
  const chance = (share: number) => quirks && random() < share;
  const bits = (bus: string) => Array.from({ length: width }, (_, bit) => `${bus}[${bit}]`);
  const module = (name: string, children: [type: string, name: string][]) => {
    const signals = bits('i');
    const lines: string[] = [];
    let unread = 0;
    /** Most signals are read at least once, so that little logic is hidden from a proof. */
    const signal = () =>
      unread < signals.length && random() < 0.7
        ? signals[unread++]
        : pick(random() < 0.5 ? signals.slice(0, width) : signals.slice(-20));
    const input = () => (chance(0.06) ? "1'b1" : signal());
    const addGate = (output: string, kinds = Object.keys(GATES)) => {
      const kind = pick(kinds) as keyof typeof GATES;
      const pins = GATES[kind].split(' ');
      const from = () => (pins.length === 2 ? signal() : input());
      const connections = pins.map((pin, at) => `.${pin}(${at === pins.length - 1 ? output : from()})`);
      const own = chance(0.2) ? `\\g[${lines.length}] ` : `g${lines.length}`;
      lines.push(`${kind}_X1 ${own} (${kind === 'DFF' ? '.CK(clk), ' : ''}${connections.join(', ')});`);
    };
    const addGates = () => {
      for (let count = 0; count < gates / (children.length + 1); count++) {
        const wire = `n${signals.length}`;
        lines.push(`wire ${wire};`);
        addGate(wire);
        signals.push(wire);
      }
    };
    addGates();
    children.forEach(([type, own], at) => {
      const extra = chance(0.4) ? '' : `, .x(x${at})`;
      lines.push(`wire [${width - 1}:0] w${at}; wire x${at};`);
      lines.push(`${type} ${own} (.clk(clk), .i({${bits('i').map(input).join(', ')}}), .o(w${at})${extra});`);
      signals.push(...bits(`w${at}`), ...(extra ? [`x${at}`] : []));
      addGates();
    });
    for (const output of bits('o')) addGate(output, ['BUF', 'INV', 'NAND2', 'DFF']);
    if (chance(0.7)) lines.push(`assign x = ${pick(['i[0]', 'o[0]'])};`);
    else addGate('x');
    const ports = `input clk; input [${width - 1}:0] i; output [${width - 1}:0] o; output x;`;
    return [`module ${name} (clk, i, o, x);`, ports, ...lines, 'endmodule\n'].join('\n');
  };
  const twice = (type: string, names: string[]) => names.map((name): [string, string] => [type, name]);
  return [
    module('leaf', []),
    module('core', twice('leaf', ['a', quirks ? '\\b[0] ' : 'b'])),
    module('top', twice('core', ['u', 'v'])),
  ].join('');
}

/** A DEF with nets. The cells stand far apart in the order of their names, so that modules share their borders. */
export function placementOf(verilog: string) {
  const { netlist, name } = readNangate({ 'a.v': verilog });
  const side = Math.ceil(Math.sqrt(netlist.instanceCount));
  const [dx, dy] = [380 * 50, 2800 * 2];
  const escaped = (text: string) => text.replace(/[[\]]/g, '\\$&');
  const cells = netlist.instanceNames.toSorted().map((cell, at) => {
    const type = netlist.cellOf(netlist.findInstance(cell)).name;
    return `- ${escaped(cell)} ${type} + PLACED ( ${(at % side) * dx} ${Math.floor(at / side) * dy} ) N ;`;
  });
  const pins = netlist.ports.map(
    (port, at) =>
      `- ${port.name} + NET ${port.name} + DIRECTION ${port.direction.toUpperCase()} + USE SIGNAL ` +
      `+ LAYER metal3 ( -70 -70 ) ( 70 70 ) + PLACED ( 70 ${280 * (at + 1)} ) N ;`,
  );
  const rows = Array.from(
    { length: 2 * side },
    (_, row) => `ROW r${row} ${SITE} 0 ${2800 * row} ${row % 2 ? 'FS' : 'N'} DO ${50 * side} BY 1 STEP 380 0 ;`,
  );
  const def = `VERSION 5.8 ;\nDESIGN ${name} ;\nUNITS DISTANCE MICRONS 2000 ;\nDIEAREA ( 0 0 ) ( ${side * dx} ${side * dy} ) ;
${rows.join('\n')}\nCOMPONENTS ${cells.length} ;\n${cells.join('\n')}\nEND COMPONENTS
PINS ${pins.length} ;\n${pins.join('\n')}\nEND PINS\nEND DESIGN\n`;
  return [...writeDef(readNangate({ 'a.v': verilog, 'a.def': def }))].join('');
}

/** Each cell's type and each set of joined pins, whatever the nets are called. */
export function connectivityOf({ netlist }: Design) {
  const cells = netlist.instanceNames.flatMap((name, id) =>
    netlist.instanceCell[id] < 0 ? [] : `${name} ${netlist.cellOf(id).name}`,
  );
  const nets = netlist.netNames.flatMap((_, net) => {
    const pins = netlist.pinsOf(net).map((pin) => netlist.pinName(pin));
    if (netlist.netUse[net] !== NetUse.signal) return pins.map((pin) => `${pin} tied ${netlist.netUse[net]}`);
    return pins.length > 1 ? pins.sort().join(' ') : [];
  });
  return [...cells, ...nets].sort();
}

/** Runs a script in a folder that holds `cells.lib` and these files. */
export function runYosys(folder: string, files: Record<string, string>, script: string) {
  const all = { 'cells.lib': libertyFor(Object.values(files).join('')), ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  return execFileSync('yosys', ['-p', script], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
}

/** Registers are cut open by name, and a SAT solver shows that no output or register's input ever differs. */
export function isProvedEquivalent(folder: string, top: string, gold: string, gate: string) {
  const load = (name: string) =>
    `read_liberty -lib cells.lib; read_verilog ${name}.v; hierarchy -check -top ${top}; flatten; check -assert; ` +
    `expose -evert t:DFF*; read_liberty -overwrite -ignore_miss_func cells.lib; flatten; hierarchy -top ${top}; ` +
    `rename ${top} ${name}; design -stash ${name}; `;
  const prove =
    'design -copy-from gold gold; design -copy-from gate gate; miter -equiv -flatten gold gate miter; ' +
    'hierarchy -top miter; opt_clean -purge; opt -fast; sat -prove trigger 0';
  const output = runYosys(folder, { 'gold.v': gold, 'gate.v': gate }, load('gold') + load('gate') + prove);
  return /SAT proof finished - (no )?model found/.exec(output)![1] !== undefined;
}
