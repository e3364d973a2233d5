import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { wholeText } from '../../bench/support/compareTimers.js';
import { dataFile } from '../../bench/support/realDesigns.js';
import { applyEdits } from '../../src/design/applyEdits.js';
import { applyChange, type DesignChange } from '../../src/design/changes.js';
import { cloneDesign, type Design } from '../../src/design/design.js';
import type { Warning } from '../../src/design/diagnostics.js';
import { diffDesigns } from '../../src/design/diffDesigns.js';
import { Editor } from '../../src/design/editor.js';
import { namedForModules } from '../../src/design/hierarchyHomes.js';
import { ModuleWiring } from '../../src/design/hierarchyWiring.js';
import { renameAdded, renamingFor } from '../../src/design/renameAdded.js';
import { replay } from '../../src/evaluation/evaluate.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { packDesign, unpackDesign } from '../../src/service/designs/packDesign.js';
import { applyChanges } from '../../src/service/history/applyChanges.js';
import { describeWith } from '../support/available.js';
import { exportTexts, randomEdits } from '../support/ecoTools.js';
import { readNangate } from '../support/exportCases.js';
import {
  connectivityOf,
  HIERARCHY_SDC,
  isProvedEquivalent,
  placementOf,
  randomHierarchy,
  runYosys,
  SMALL_HIER_SDC,
  verilogOf,
} from '../support/hierarchies.js';
import { manySeeds } from '../support/quick.js';
import { useFolder } from '../support/server.js';

const TWICE = `module half(i, o); input i; output o; wire n;
  INV_X1 g (.A(i), .ZN(n)); BUF_X1 b (.A(n), .Z(o)); NAND2_X1 h (.A1(i), .A2(n));
endmodule
module top(a, y, z); input a; output y, z; wire m;
  half u (.i(a), .o(m)); half v (.i(m), .o(y)); INV_X1 t (.A(m), .ZN(z));
endmodule`;

const repeater = (number: number, from: string, loads: string[], cell = 'BUF_X1'): DesignChange[] => [
  { addCell: { name: `sl_buf${number}`, cell, position: null } },
  { connectPin: { pin: `sl_buf${number}/A`, net: from } },
  { setNet: { name: `sl_net${number}`, pins: [`sl_buf${number}/${cell === 'BUF_X1' ? 'Z' : 'ZN'}`, ...loads] } },
];

function editsOf(design: Design, changes: DesignChange[]) {
  const editor = new Editor(cloneDesign(design));
  for (const change of changes) applyChange(editor, change);
  return namedForModules(design, diffDesigns(design, editor.design));
}

const headersOf = (verilog: string) =>
  Array.from(verilog.matchAll(/^module [^;]*/gm), ([text]) => text.slice(7).replace(/\s/g, ''));

const newPorts = (design: Design) => new ModuleWiring(design).modulePins.filter(({ port }) => !port).length;

describeWith(['data'], 'a hierarchical netlist', () => {
  const changed = (changes: DesignChange[], verilog = TWICE) => {
    const design = readNangate({ 'a.v': verilog });
    const edits = editsOf(design, changes);
    const text = exportTexts(design, edits)['design.v'];
    expect(connectivityOf(readNangate({ 'a.v': text }))).toEqual(connectivityOf(replay(design, edits).design));
    return { text, added: [...edits.addedInstances.map(({ name }) => name), ...edits.addedNets] };
  };

  it('changes no module for a repeater that can stand outside', () => {
    const { text, added } = changed(repeater(1, 'm', ['v/g/A', 'v/h/A1']));
    expect(added).toEqual(['sl_buf1', 'sl_net1']);
    expect(headersOf(text)).toEqual(['top(a,y,z)', 'half(i,o)']);
    expect(text).toContain('half v (.i(sl_net1), .o(y));');
  });

  it('puts a repeater into the module where it needs no port, and copies only that use', () => {
    const { text, added } = changed(repeater(1, 'a', ['u/h/A1']));
    expect(added).toEqual(['u/sl_buf1', 'u/sl_net1']);
    expect(headersOf(text)).toEqual(['top(a,y,z)', 'half_u(i,o)', 'half(i,o)']);
  });

  it('makes a port where the loads of one module are split, and some share a net with others', () => {
    const { text } = changed(repeater(1, 'm', ['v/h/A1', 't/A']));
    expect(headersOf(text)).toEqual(['top(a,y,z)', 'half(i,o)', 'half_v(i,o,sl_net1)']);
    expect(text).toContain('half_v v (.i(m), .o(y), .sl_net1(sl_net1));');
  });

  it('keeps a pair of inverters together, so that a port keeps its polarity', () => {
    const pair = [...repeater(1, 'm', [], 'INV_X1'), ...repeater(2, 'sl_net1', ['v/g/A'], 'INV_X1')];
    const { text, added } = changed(pair);
    expect(added).toEqual(['v/sl_buf1', 'v/sl_buf2', 'v/sl_net1', 'v/sl_net2']);
    expect(headersOf(text)).toContain('half_v(i,o)');
  });

  it("drives a module's output from the cell before a buffer that is removed", () => {
    const moved = ['t/A', 'v/g/A', 'v/h/A1'].map((pin) => ({ connectPin: { pin, net: 'u/n' } }));
    const { text } = changed([{ removeCell: 'u/b' }, ...moved, { removeNet: 'm' }]);
    expect(headersOf(text)).toEqual(['top(a,y,z)', 'half_u(i,o)', 'half(i,o)']);
    expect(text).toContain('INV_X1 g (.A(i), .ZN(o));');
    expect(text).toContain('half_u u (.i(a), .o(m));');
  });

  it('keeps driving an output that nothing reads', () => {
    const { text } = changed([{ removeCell: 'v/b' }, { removeNet: 'v/o' }], TWICE.replace(', .o(y)', ''));
    expect(text).toMatch(/module half_v[^]*INV_X1 g \(.A\(i\), .ZN\(o\)\)/);
  });

  it('shares a module whose uses all change alike', () => {
    const { text } = changed(['u/g', 'v/g'].map((name) => ({ resizeCell: { name, cell: 'INV_X4' } })));
    expect(headersOf(text)).toEqual(['top(a,y,z)', 'half(i,o)']);
  });

  it("supplies a new cell from its module's own ports", () => {
    const powered = TWICE.replace('o); input i;', 'o, p); inout p; input i;')
      .replace('z); input a;', 'z, VDD); inout VDD; input a;')
      .replaceAll(/(_X1 [gbh] \()/g, '$1.VDD(p), ')
      .replaceAll(/(half . \()/g, '$1.p(VDD), ');
    const { text } = changed(repeater(1, 'a', ['u/h/A1']), powered);
    expect(text).toContain('BUF_X1 sl_buf1 (.A(i), .Z(sl_net1), .VDD(p));');
    expect(text).toContain('half_u u (.i(a), .o(m), .p(VDD));');
  });

  it('renames a repeater within its module where its name is taken', () => {
    const design = readNangate({ 'a.v': TWICE });
    const edits = editsOf(design, repeater(1, 'a', ['u/h/A1']));
    const other = replay(design, editsOf(design, repeater(1, 'm', ['v/h/A1']))).design;
    expect(renameAdded(edits, renamingFor(edits, [other.netlist])).addedInstances[0].name).toBe('u/sl_buf2');
  });

  it.each(manySeeds(24))('is written as it is after random edits, twice over, and stored (seed %i)', (seed) => {
    let design = readNangate({ 'a.v': randomHierarchy(seed) });
    for (const round of [0, 100]) {
      const edited = replay(design, randomEdits(design, seed + round, 25)).design;
      const text = verilogOf(edited);
      expect(verilogOf(unpackDesign(packDesign(edited), design.netlist.library))).toBe(text);
      design = readNangate({ 'a.v': text });
      expect(connectivityOf(design)).toEqual(connectivityOf(edited));
      expect(headersOf(verilogOf(design))).toEqual(headersOf(text));
    }
  });

  it.each(manySeeds(8))('finds the modules in which three repeaters need the fewest ports (seed %i)', (seed) => {
    const design = readNangate({ 'a.v': randomHierarchy(seed, { quirks: false, width: 1, gates: 3 }) });
    const { netlist, hierarchy } = design;
    const net = netlist.findNet('clk');
    const loads = netlist.pinsOf(net).flatMap((pin) => (netlist.isPort(pin) ? [] : netlist.pinName(pin)));
    const share = (part: number) => loads.filter((_, at) => Math.floor((at * seed) / 3) % 4 === part);
    const edits = editsOf(design, [
      ...repeater(1, 'clk', share(1)),
      ...repeater(2, 'sl_net1', share(2)),
      ...repeater(3, 'clk', share(3)),
    ]);
    const prefixes = hierarchy!.scopes.map(({ prefix }) => prefix);
    const portsWith = (homes: string[]) => {
      const renaming = edits.addedInstances.map(({ name }, at): [string, string] => [name, `${homes[at]}x${at}`]);
      const editor = new Editor(cloneDesign(design));
      applyEdits(editor, renameAdded(edits, renaming));
      return newPorts(editor.design);
    };
    const all = prefixes.flatMap((a) => prefixes.flatMap((b) => prefixes.map((c) => portsWith([a, b, c]))));
    expect(newPorts(replay(design, edits).design)).toBe(Math.min(...all));
  });
});

describeWith(['data'], 'Verilog beside a DEF that lists its nets', () => {
  const read = (verilog: string, more = {}) => {
    const warnings: Warning[] = [];
    const texts = { 'a.def': placementOf(TWICE), 'a.v': verilog, ...more };
    return { design: readNangate(texts, [], (warning) => warnings.push(warning)), warnings };
  };

  it("gives the modules, under the DEF's top", () => {
    const bench = 'module bench(); top chip (); endmodule';
    const { design, warnings } = read(`${TWICE}\n${bench}`);
    expect(warnings).toEqual([]);
    expect(verilogOf(design)).toBe(verilogOf(readNangate({ 'a.v': TWICE })));
  });

  it.each([
    ['INV_X1 t', 'INV_X2 t', 'Cells of another type: 1, such as "t"'],
    ['INV_X1 t', 'INV_X1 s', 'Cells that only the DEF has: 1, such as "t"; Cells that only the Verilog has: 1'],
    ['t (.A(m)', 't (.A(a)', 'Pins with other connections: 1, such as "t/A"'],
    ['.A2(n)', ".A2(1'b0)", 'Pins with other connections: 2, such as "u/h/A2"'],
    ['v (.i(m)', 'v (.i(z)', 'Pins with other connections: 2, such as "v/g/A"'],
  ])('follows the DEF, with a warning, where the Verilog has %s as %s', (from, to, message) => {
    const { design, warnings } = read(TWICE.replace(from, to));
    expect(warnings).toMatchObject([{ code: 'VERILOG_DIFFERS', message: expect.stringContaining(message) }]);
    expect(connectivityOf(readNangate({ 'a.v': verilogOf(design) }))).toEqual(connectivityOf(read(TWICE).design));
  });

  it.each([
    ['module other(a); input a; INV_X1 q (.A(a)); endmodule', 'none of its instances, such as "q"'],
    ['module top(a); input a; always @a; endmodule', 'behavioural'],
  ])('is left out, with the cause, if it is no netlist of this design: %s', (verilog, cause) => {
    const { design, warnings } = read(verilog);
    expect(warnings).toMatchObject([{ code: 'VERILOG_IGNORED', message: expect.stringContaining(cause) }]);
    expect(design.hierarchy).toBeUndefined();
  });

  it.each(manySeeds(8))('lays a later DEF into the modules of an earlier netlist (seed %i)', (seed) => {
    const verilog = randomHierarchy(seed);
    const design = readNangate({ 'a.v': verilog, 'a.def': placementOf(verilog) });
    expect(verilogOf(design).split('\n').sort()).toEqual(
      verilogOf(readNangate({ 'a.v': verilog }))
        .split('\n')
        .sort(),
    );
    const later = readNangate({
      'a.v': verilog,
      'a.def': exportTexts(design, randomEdits(design, seed))['design.def'],
    });
    expect(connectivityOf(readNangate({ 'a.v': verilogOf(later) }))).toEqual(connectivityOf(later));
  });

  it('names the nets of def.spef as design.def does, and those of design.spef as design.v does', () => {
    const { design } = read(TWICE, { 'a.sdc': 'set_wire_rc -resistance 0.004 -capacitance 0.1' });
    const moved = ['t/A', 'v/g/A', 'v/h/A1'].map((pin) => ({ connectPin: { pin, net: 'u/n' } }));
    const files = exportTexts(design, editsOf(design, [{ removeCell: 'u/b' }, ...moved, { removeNet: 'm' }]));
    const netsOf = (spef: string) => files[spef].match(/(?<=^\*D_NET )\S+/gm)!.sort();
    expect(netsOf('def.spef')).toEqual(['a', 'u/n', 'v/n', 'y', 'z']);
    expect(netsOf('design.spef')).toEqual(['a', 'm', 'v/n', 'y', 'z']);
  });

  it("lets SDC name a module's pin, also in an edit after a repeater was added behind it", () => {
    const through = ({ constraints }: Design) => constraints.exceptions[0].through[0].pins.toSorted();
    const sdc = 'set_false_path -through [get_pins u/i]';
    expect(through(read(TWICE, { 'a.sdc': sdc }).design)).toEqual(['u/g/A', 'u/h/A1']);
    const { design } = read(TWICE);
    const buffered = replay(design, editsOf(design, repeater(1, 'a', ['u/h/A1']))).design;
    expect(through(applyChanges(buffered, [{ setConstraints: sdc }], new Map(), () => {}))).toEqual([
      'u/g/A',
      'u/sl_buf1/A',
    ]);
  });
});

interface YosysModule {
  ports: Record<string, { bits: unknown[] }>;
  cells: Record<string, { type: string; connections: object }>;
}

describeWith(['data', 'yosys'], 'the hierarchical design.v, in Yosys', () => {
  const folder = useFolder();
  const modulesOf = (verilog: string) => {
    runYosys(folder, { 'a.v': verilog }, 'read_verilog a.v; write_json a.json');
    const { modules } = JSON.parse(readFileSync(join(folder, 'a.json'), 'utf8'));
    return Object.entries<YosysModule>(modules).map(([name, { ports, cells }]) => ({
      name,
      ports: Object.entries(ports).map(([port, { bits, ...rest }]) => [port, bits.length, rest]),
      cells: Object.entries(cells).map(([cell, { type, connections }]) => [cell, type, Object.keys(connections)]),
    }));
  };
  const optimized = (texts: Record<string, string>) => {
    const { evaluation, edits } = optimize(readNangate(texts), { algorithm: 'auto', parameters: { effort: 'low' } });
    return { design: evaluation.design, edits, text: verilogOf(evaluation.design) };
  };
  /** With the clock on the new ports of one module's instance. */
  const miswired = (text: string, clock: string) =>
    text.replace(/\.sl_net\d+\(.*/, (ports) => ports.replace(/\([^)]+/g, `(${clock}`));

  it.each([1, 2, 3])('has the modules, ports and instances of an input that is not changed (seed %i)', (seed) => {
    const verilog = randomHierarchy(seed);
    const written = verilogOf(readNangate({ 'a.v': verilog, 'a.def': placementOf(verilog) }));
    expect(modulesOf(written)).toEqual(modulesOf(verilog));
  });

  it('is proved equivalent for small_hier_nangate45, unlike a miswired copy', () => {
    const [verilog, def] = ['v', 'def'].map((extension) =>
      wholeText(dataFile(`designs/small_hier_nangate45/repair_fanout3_hier.${extension}`)),
    );
    const { text, edits } = optimized({ 'a.v': verilog, 'a.def': def, 'a.sdc': SMALL_HIER_SDC });
    expect(edits.addedInstances.length).toBeGreaterThan(3);
    expect(headersOf(text)).toHaveLength(3);
    expect(isProvedEquivalent(folder, 'hi_fanout', verilog, text)).toBe(true);
    expect(isProvedEquivalent(folder, 'hi_fanout', verilog, miswired(text, 'clk1'))).toBe(false);
  });

  it('is proved equivalent for thousands of cells in modules that are used twice, unlike a miswired copy', () => {
    const verilog = randomHierarchy(1, { gates: 300, width: 16 });
    const { design, text, edits } = optimized({
      'a.v': verilog,
      'a.def': placementOf(verilog),
      'a.sdc': HIERARCHY_SDC,
    });
    expect(design.netlist.instanceCount).toBeGreaterThan(2000);
    for (const list of [edits.addedInstances, edits.removedInstances, edits.resized])
      expect(list.length).toBeGreaterThan(20);
    expect(headersOf(text)).toHaveLength(7);
    expect(isProvedEquivalent(folder, 'top', verilog, text)).toBe(true);
    expect(isProvedEquivalent(folder, 'top', verilog, miswired(text, 'clk'))).toBe(false);
  });
});
