import { expect, it } from 'vitest';
import { openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import type { Design } from '../../src/design/design.js';
import { noEdits } from '../../src/design/edits.js';
import { evaluate, replay } from '../../src/evaluation/evaluate.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { measure } from '../../src/evaluation/measure.js';
import { keptItem } from '../../src/formats/def/keptText.js';
import { writeDef } from '../../src/formats/def/writeDef.js';
import { footprint } from '../../src/layout/footprint.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { packDesign, unpackDesign } from '../../src/service/designs/packDesign.js';
import { describeWith } from '../support/available.js';
import { FENCE_DEF, FENCE_SDC, readFence, readNangate, SITE } from '../support/exportCases.js';
import { once } from '../support/once.js';
import { slowIt } from '../support/quick.js';
import { lefFor, libertyFor } from '../support/smallNangate.js';

const METHODS = ['auto', 'max-slack', 'min-cost', 'maze', 'tree-blockages', 'lagrangian', 'global-route'];
const twoPinDef = FENCE_DEF.replaceAll(/ \( \S+ A2 \)/g, '');
const gcd = once(() => readCase(openRoadCases(['gcd_nangate45'])[0]));
const boxOf = ({ netlist }: Design, name: string) => footprint(netlist, netlist.findInstance(name));
const moving = (instance: string, x: number, y = 0) => ({
  ...noEdits(),
  moved: [{ instance, x, y, orientation: 'N' as const }],
});

describeWith(['data'], 'fences and regions', () => {
  it.each(METHODS)('%s buffers a crossing net outside the fence, and an inner one inside', (algorithm) => {
    const { edits, evaluation } = optimize(readFence(twoPinDef), { algorithm });
    const reread = readFence([...writeDef(evaluation.design)].join(''));
    const on = (origin: string) => edits.addedInstances.filter(({ net }) => net === origin).map(({ name }) => name);
    expect(on('in/n')).not.toEqual([]);
    for (const name of on('in/n')) expect(reread.regionOf.get(name)).toBe('island');
    for (const name of on('core.n[0]')) expect(reread.regionOf.get(name)).toBeUndefined();
    for (const name of reread.netlist.instanceNames) {
      const { x0, x1 } = boxOf(reread, name);
      const isRight = reread.regionOf.has(name) ? x0 > 18.999 && x1 < 931.001 : x1 < 19.001 || x0 > 930.999;
      expect(isRight, name).toBe(true);
    }
  });

  it('refuses a stranger in a fence, and a member outside', () => {
    expect(() => evaluate(readFence(), moving('nb[0]', 38))).toThrow('nb[0] lies in a fence');
    expect(() => evaluate(readFence(), moving('in/first', 9.5))).toThrow('in/first lies outside its region island');
  });

  it('lets others into a region that is no fence, also across its edge', () => {
    const design = readFence(FENCE_DEF.replace(' + TYPE FENCE', ''));
    for (const x of [38, 18.81]) expect(boxOf(evaluate(design, moving('nb[0]', x)).design, 'nb[0]').x0).toBe(x);
    expect(() => evaluate(design, moving('in/first', 18.81))).toThrow('outside its region');
  });

  it('writes a new member into its component where the region has no group', () => {
    const def = FENCE_DEF.replace(/GROUPS 1.*END GROUPS/s, '').replaceAll(/- in\/\w+ NAND2_X1/g, '$& + REGION island');
    const { evaluation } = optimize(readFence(def), { algorithm: 'max-slack' });
    expect(evaluation.design.regionOf.size).toBeGreaterThan(2);
    expect(readFence([...writeDef(evaluation.design)].join('')).regionOf).toEqual(evaluation.design.regionOf);
  });

  it("keeps new cells out of a group's pattern", () => {
    const { evaluation } = optimize(readFence(FENCE_DEF.replaceAll('in/', 's')), { algorithm: 'max-slack' });
    expect(readFence([...writeDef(evaluation.design)].join('')).regionOf).toEqual(evaluation.design.regionOf);
  });

  it('warns of a region or rule that is not defined', () => {
    const codes: string[] = [];
    readNangate({ 'a.def': FENCE_DEF.replace('- island', '- other').replace('- wide', '- other') }, codes);
    expect(codes).toEqual(expect.arrayContaining(['UNKNOWN_REGION', 'UNKNOWN_RULE']));
  });
});

describeWith(['data'], 'non-default rules', () => {
  const ohmsOf = (design: Design) =>
    measure(design)
      .timer.netParasitics(design.netlist.findNet('core.n[0]'))!
      .resistance.reduce((sum, ohms) => sum + ohms);

  it('divide the resistance by the widening, whether the DEF or the LEF defines them', () => {
    const usual = ohmsOf(readFence(FENCE_DEF.replace(' + NONDEFAULTRULE wide', '')));
    expect(ohmsOf(readFence())).toBeCloseTo(usual / 4, 6);
    const rule = 'NONDEFAULTRULE double HARDSPACING ; LAYER metal2 WIDTH 0.14 ; SPACING 0.1 ; END metal2 END double\n';
    const lef = lefFor(FENCE_DEF).replace(/^SITE /m, `${rule}SITE `);
    const def = FENCE_DEF.replace('RULE wide', 'RULE double');
    expect(ohmsOf(readNangate({ 'a.lef': lef, 'a.def': def, 'a.sdc': FENCE_SDC }))).toBeCloseTo(usual / 2, 6);
  });

  it.each(['auto', 'max-slack', 'maze'])('stay on every piece of a net that %s splits', (algorithm) => {
    const { edits, evaluation } = optimize(readFence(twoPinDef), { algorithm, parameters: { nets: 'core*' } });
    const reread = readFence([...writeDef(evaluation.design)].join(''));
    expect(edits.addedNets).not.toEqual([]);
    expect(reread.wireRuleOf).toEqual(new Map(['core.n[0]', ...edits.addedNets].map((net) => [net, 'wide'])));
  });
});

describeWith(['data'], 'row sites', () => {
  it.each(['auto', 'max-slack'])('%s keeps cells off the rows of another site', (algorithm) => {
    const lef = lefFor(FENCE_DEF).replace(/^SITE /m, 'SITE other SIZE 0.19 BY 1.4 ; END other\nSITE ');
    const def = FENCE_DEF.replace(`r1 ${SITE}`, 'r1 other').replace('( 380 0 ) FN', '( 380 2800 ) FS');
    const design = readNangate({ 'a.lef': lef, 'a.def': def, 'a.sdc': FENCE_SDC });
    const { buffers } = optimize(design, { algorithm }).report;
    expect(buffers).not.toEqual([]);
    expect(buffers.filter(({ y }) => y === 1.4)).toEqual([]);
    const edits = { ...noEdits(), moved: [{ instance: 'nb[0]', x: 9.5, y: 1.4, orientation: 'FS' as const }] };
    expect(() => evaluate(design, edits)).toThrow(`nb[0] needs the site ${SITE}, but its row has other`);
  });
});

describeWith(['data'], 'cells that must stay', () => {
  it("include those with the library's dont_touch", () => {
    const liberty = libertyFor(FENCE_DEF);
    const marked = liberty.replace(/cell \((INV|NAND2)_X1\) \{/g, '$& dont_touch : true;');
    const design = readNangate({ 'a.lib': marked, 'a.def': FENCE_DEF, 'a.sdc': FENCE_SDC });
    const changed = (each: Design) => {
      const { resized, removedInstances } = optimize(each, { algorithm: 'auto' }).edits;
      return [...resized.map(({ instance }) => instance), ...removedInstances.filter((name) => name !== 'fill')];
    };
    expect(changed(readFence())).not.toEqual([]);
    expect(changed(design)).toEqual([]);
    const resized = [{ instance: 'v[0]', cell: 'NAND2_X2' }];
    expect(() => evaluate(design, { ...noEdits(), resized })).toThrow('the library marks NAND2_X1 dont_touch');
  });

  slowIt('include FIXED fillers', () => {
    const design = gcd();
    const { edits } = optimize(design, { algorithm: 'auto', parameters: { effort: 'low' } });
    const cellOf = (name: string) => design.netlist.cellOf(design.netlist.findInstance(name)).name;
    expect(edits.removedInstances.map(cellOf)).not.toContain('FILLCELL_X1');
    expect(() => evaluate(readFence(), { ...noEdits(), removedInstances: ['tap'] })).toThrow('tap is fixed');
    expect(() => evaluate(readFence(), moving('nb[0]', 0))).toThrow('fixed cell');
  });

  slowIt('include all that lie off the chosen nets, however they are placed', () => {
    const design = gcd();
    expect(optimize(design, { algorithm: 'auto', parameters: { nets: 'nosuchnet' } }).edits).toEqual(noEdits());
  });
});

describeWith(['data'], 'what version 0.1.0 stored', () => {
  it('gets its fences, rules and ports back from the kept text', () => {
    const [design, old] = [readFence(), readFence()];
    const { spelling } = keptItem(old.verbatim.nets, 'core.n[0]');
    old.verbatim.nets.set('core.n[0]', `${spelling}\n + USE SIGNAL + NONDEFAULTRULE wide`);
    for (const port of old.netlist.ports) Object.assign(port, { layer: undefined, declared: undefined });
    delete old.floorplan.regions;
    const packed = packDesign({ ...old, regionOf: undefined!, wireRuleOf: undefined! });
    const loaded = unpackDesign(packed, old.netlist.library);
    expect(loaded.floorplan).toEqual(design.floorplan);
    expect(loaded.netlist.ports).toEqual(design.netlist.ports);
    expect(loaded.regionOf).toEqual(design.regionOf);
    expect([...writeDef(loaded)].join('')).toBe([...writeDef(design)].join(''));
  });

  it("is exported even where today's rules refuse it", () => {
    const [design, edits] = [readFence(), { ...moving('nb[0]', 38), removedInstances: ['tap'] }];
    const def = exportFiles(design, edits, replay(design, edits)).find(({ name }) => name === 'design.def')!;
    expect([...def.text()].join('')).toContain('INV_X1 + PLACED ( 76000 0 ) N');
  });
});
