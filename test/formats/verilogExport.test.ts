import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import type { Design } from '../../src/design/design.js';
import { writeVerilog } from '../../src/formats/verilog/writeVerilog.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { packDesign, unpackDesign } from '../../src/service/designs/packDesign.js';
import { describeWith } from '../support/available.js';
import { POWERED, readNangate } from '../support/exportCases.js';
import { useFolder } from '../support/server.js';

const verilogOf = (design: Design) => [...writeVerilog(design)].join('');

const PORTS = String.raw`module top(up, down, \s[0] , \s[1] , one, y);
  input [0:1] up; input [3:2] down; input \s[0] , \s[1] ; input [5:5] one; output y;
  AND4_X1 g (.A1(up[0]), .A2(down[3]), .A3(\s[0] ), .A4(one[5]), .ZN(y));
endmodule`;

describeWith(['data', 'yosys'], 'design.v, as Yosys reads it', () => {
  const folder = useFolder();
  const topModule = (verilog: string) => {
    writeFileSync(join(folder, 'a.v'), verilog);
    const script = ['-q', '-p', 'read_verilog a.v; write_json'];
    return JSON.parse(execFileSync('yosys', script, { cwd: folder, encoding: 'utf8' })).modules.top;
  };

  it('has the ports of its input: their order, ranges and escapes', () => {
    const [given, written] = [PORTS, verilogOf(readNangate({ 'a.v': PORTS }))].map(topModule);
    expect(written.ports).toEqual(given.ports);
    expect(Object.keys(written.ports)).toEqual(['up', 'down', 's[0]', 's[1]', 'one', 'y']);
    expect(written.cells.g.connections).toEqual(given.cells.g.connections);
  });

  it('keeps supply connections and taps, and supplies a new cell as its driver is supplied', () => {
    const { edits, evaluation } = optimize(readNangate(POWERED), { algorithm: 'max-slack' });
    const { cells, ports } = topModule(verilogOf(evaluation.design));
    const supplies = (name: string) => [cells[name].connections.VDD, cells[name].connections.VSS];
    expect(supplies('tap')).toEqual([ports.VDD.bits, ports.VSS.bits]);
    expect(supplies('low')).toEqual([ports.VDDL.bits, ports.VSS.bits]);
    expect(edits.addedInstances.map(({ net }) => net)).toEqual(expect.arrayContaining(['y', 'z']));
    for (const { name, net } of edits.addedInstances.filter(({ net }) => 'yz'.includes(net)))
      expect(supplies(name)).toEqual(supplies(net === 'y' ? 'high' : 'low'));
  });
});

describeWith(['data'], 'design.v', () => {
  it("keeps the escaped scalar ports of aes's DEF", () => {
    const verilog = verilogOf(readCase(openRoadCases(['aes_nangate45'])[0]));
    expect(verilog.match(/^ {2}(in|out)put \\\w+\[\d+\] ;$/gm)).toHaveLength(384);
  });

  it('declares a supply that is no port with its level', () => {
    const verilog = 'module top(a, y); input a; output y; supply1 p; INV_X1 i (.A(a), .ZN(y), .VDD(p), .VSS(g));';
    expect(verilogOf(readNangate({ 'a.v': `${verilog} endmodule` }))).toContain(
      '  supply1 p;\n  wire g;\n  INV_X1 i (.A(a), .ZN(y), .VDD(p), .VSS(g));',
    );
  });

  it('is the same after the design was stored', () => {
    for (const design of [readNangate(POWERED), readNangate({ 'a.v': PORTS })])
      expect(verilogOf(unpackDesign(packDesign(design), design.netlist.library))).toBe(verilogOf(design));
  });

  it('gets the direction of a bus back from what version 0.1.0 stored', () => {
    const old = readNangate({ 'a.v': PORTS });
    for (const port of old.netlist.ports) delete port.declared;
    const loaded = unpackDesign(packDesign({ ...old, regionOf: undefined! }), old.netlist.library);
    expect(verilogOf(loaded)).toContain('  input [0:1] up;\n  input [3:2] down;\n');
  });
});
