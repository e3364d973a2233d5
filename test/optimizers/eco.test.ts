import { expect, it } from 'vitest';
import { wholeText } from '../../bench/support/compareTimers.js';
import { changedCells, disturbedNets, isFillCell, parseDef, staleRoutes } from '../../bench/support/defChanges.js';
import { gcdCase, readEcoCase, SKY130, slacksOfExport, type EcoCase } from '../../bench/support/ecoCases.js';
import { dataFile } from '../../bench/support/realDesigns.js';
import { gatesOfDiodes } from '../../src/design/diodes.js';
import { NONE } from '../../src/design/netlist.js';
import { optimize, type OptimizeResult } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { exportTexts } from '../support/ecoTools.js';
import { codesOf, generated, quickly, TIGHT } from '../support/generated.js';
import { once } from '../support/once.js';
import { slowIt } from '../support/quick.js';

const ROUTED = gcdCase('routed', 1.02);
const routed = once(() => readEcoCase(ROUTED));
const closed = once(() => optimize(routed(), { algorithm: 'auto' }));

const cellsChanged = ({ report: { changes } }: OptimizeResult) =>
  changes.added + changes.removed + changes.resized + changes.moved;

/** The input's DEF and the exported one, by a reader of their own. */
function defsOf(entry: EcoCase, files: Record<string, string>) {
  return [parseDef(wholeText(dataFile(entry.netlist))), parseDef(files['design.def'])] as const;
}

describeWith(['data'], 'auto on a routed design', () => {
  it('changes nothing where timing is met', () => {
    const { edits, report } = optimize(readEcoCase(gcdCase('cts', 2)), { algorithm: 'auto' });
    expect(Object.values(edits).flat()).toEqual([]);
    expect(report).toMatchObject({ after: report.before, stopReason: 'timingMet', unfixed: [] });
  });

  it('closes a small miss with a few cells, and lists the nets to reroute', () => {
    const { report, edits } = closed();
    expect(report.before.worstSlack).toBeLessThan(-10);
    expect(report.after.worstSlack).toBeGreaterThan(0);
    const files = exportTexts(routed(), edits);
    const [before, after] = defsOf(ROUTED, files);
    expect(changedCells(before, after)).toHaveLength(cellsChanged(closed()));
    expect(cellsChanged(closed())).toBeLessThanOrEqual(12);
    const nets = disturbedNets(before, after).sort();
    expect(nets).toHaveLength(report.changes.netsToReroute);
    expect(files['reroute.txt'].trim().split('\n').sort()).toEqual(nets.map((name) => name.replaceAll('\\', '')));
    expect(
      [...after.nets].filter(([name, { wiring }]) => !wiring && before.nets.get(name)?.wiring).length,
    ).toBeLessThanOrEqual(nets.length);
    expect(staleRoutes(before, after)).toEqual([]);
  });

  it('puts the fill back, so that the rows stay full', () => {
    const { report, edits } = closed();
    const [before, after] = defsOf(ROUTED, exportTexts(routed(), edits));
    expect(report.after.logicArea).not.toBeCloseTo(report.before.logicArea!, 1);
    expect(report.after.cellArea).toBeCloseTo(report.before.cellArea, 6);
    expect([...after.cells].some(([name, cell]) => isFillCell(cell) && !before.cells.has(name))).toBe(true);
  });

  slowIt('keeps the port buffers, the clock tree and the registers on it', () => {
    const entry = gcdCase('cts', 0.52);
    const design = readEcoCase(entry);
    const { report, edits } = optimize(design, { algorithm: 'auto', parameters: { maxChanges: 12 } });
    expect(report.after.worstSlack! - report.before.worstSlack!).toBeGreaterThan(6);
    const [before, after] = defsOf(entry, exportTexts(design, edits));
    const changed = changedCells(before, after);
    expect(changed.length).toBeLessThanOrEqual(12);
    expect(
      changed.filter((name) => /^(input|output|clkbuf)/.test(name) || before.cells.get(name)?.master.startsWith('DFF')),
    ).toEqual([]);
    expect(disturbedNets(before, after).filter((name) => name.startsWith('clk'))).toEqual([]);
  });

  it('touches only the nets that it is given', () => {
    const { report, edits } = optimize(routed(), { algorithm: 'auto', parameters: { nets: '_1*' } });
    expect(report.after.totalNegativeSlack).toBeGreaterThan(report.before.totalNegativeSlack!);
    const [before, after] = defsOf(ROUTED, exportTexts(routed(), edits));
    expect(disturbedNets(before, after).filter((name) => before.nets.has(name) && !name.startsWith('_1'))).toEqual([]);
  });

  for (const [algorithm, parameters] of [
    ['auto', { scope: 'full' }],
    ['max-slack', {}],
    ['lagrangian', {}],
    ['layer-assign', {}],
  ] as const)
    slowIt(`leaves no stale route, with ${algorithm} on the whole design`, () => {
      const { edits } = quickly(routed(), parameters, algorithm);
      const [before, after] = defsOf(ROUTED, exportTexts(routed(), edits));
      expect(disturbedNets(before, after).length).toBeGreaterThan(0);
      expect(staleRoutes(before, after)).toEqual([]);
      expect(disturbedNets(before, after).filter((name) => name.startsWith('clk'))).toEqual([]);
    });

  slowIt('keeps each antenna diode on the net of its gate', () => {
    const folder = 'designs/mgmt_protect_sky130hd';
    const macros = ['mgmt_protect_hv', 'mprj2_logic_high', 'mprj_logic_high'].map((name) => `${folder}/${name}.lef`);
    const entry = {
      name: 'mgmt_protect',
      library: [...SKY130, ...macros],
      netlist: `${folder}/mgmt_protect.def.gz`,
      spef: `${folder}/mgmt_protect.spef.gz`,
      sdc: () => wholeText(dataFile(`${folder}/mgmt_protect.sdc`)),
    };
    const design = readEcoCase(entry);
    const { netlist } = optimize(design, { algorithm: 'auto' }).evaluation.design;
    const pairs = [...gatesOfDiodes(design.netlist)].filter(([, gate]) => gate !== NONE);
    expect(pairs.filter(([, gate]) => netlist.pinNet[gate] !== design.netlist.pinNet[gate]).length).toBeGreaterThan(0);
    expect(pairs.filter(([diode, gate]) => netlist.pinNet[diode] !== netlist.pinNet[gate])).toEqual([]);
  });
});

describeWith(['data', 'sta'], "OpenSTA, on a minimal solution's exports", () => {
  const folder = 'designs/gcd_sky130hd_spef';
  const unplaced: EcoCase = {
    name: 'Verilog with SPEF and no DEF',
    library: [SKY130[0]],
    netlist: `${folder}/gcd.v`,
    spef: `${folder}/gcd.spef`,
    sdc: () => wholeText(dataFile(`${folder}/gcd.sdc`)).replace('set period 5', 'set period 4.75'),
  };

  it.each([ROUTED, unplaced])('finds timing met: $name', (entry) => {
    const design = readEcoCase(entry, { loadModel: 'effective-sta2' });
    const { report, edits } = optimize(design, { algorithm: 'auto' });
    expect(report.before.worstSlack).toBeLessThan(0);
    const theirs = Math.min(...slacksOfExport(entry, design.name, exportTexts(design, edits)).setup.values());
    expect(theirs).toBeGreaterThan(0);
    expect(Math.abs(theirs - report.after.worstSlack!)).toBeLessThan(0.002 * design.constraints.clocks[0].period);
  });
});

slowIt.each(['minimal', 'full'])('maxChanges caps scope=%s', (scope) => {
  const result = quickly(generated(TIGHT, { cells: 60 }), { scope, maxChanges: 5 });
  expect(cellsChanged(result)).toBeLessThanOrEqual(5);
  expect(result.report.after.totalNegativeSlack).toBeGreaterThan(result.report.before.totalNegativeSlack!);
  expect(result.report.stopReason).toBe('changeBudget');
  expect(codesOf(result).includes('SCOPE_NARROWED')).toBe(scope === 'full');
});
