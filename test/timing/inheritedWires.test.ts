import { expect, it } from 'vitest';
import { gcdCase, readEcoCase } from '../../bench/support/ecoCases.js';
import { cloneDesign, type Design } from '../../src/design/design.js';
import { Editor } from '../../src/design/editor.js';
import { diffDesigns } from '../../src/design/diffDesigns.js';
import { noEdits } from '../../src/design/edits.js';
import { completeEdits } from '../../src/evaluation/completeEdits.js';
import { replay } from '../../src/evaluation/evaluate.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { Timer } from '../../src/timing/timer.js';
import { seededRandom } from '../../src/util/random.js';
import { describeWith } from '../support/available.js';
import { once } from '../support/once.js';
import { manySeeds } from '../support/quick.js';
import { lefFor, libertyFor } from '../support/smallNangate.js';

/** The wire goes up 40 µm, across 100 µm and down again, where an estimate would go straight across. */
const DEF = `VERSION 5.8 ; DESIGN top ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( 120000 60000 ) ;
COMPONENTS 2 ; - a INV_X1 + PLACED ( 0 0 ) N ; - b INV_X1 + PLACED ( 100000 0 ) N ; END COMPONENTS
NETS 1 ; - n ( a ZN ) ( b A ) + ROUTED metal3 ( 280 700 ) ( * 40700 ) ( 100110 * ) ( * 610 )
  NEW metal1 ( 280 700 ) via1_4 NEW metal2 ( 280 700 ) via2_5 NEW metal1 ( 100110 610 ) via1_4 NEW metal2 ( 100110 610 ) via2_5 ;
END NETS
END DESIGN`;

/** 36 fF and 900 Ω in all: 0.2 fF and 5 Ω for each µm. */
const SPEF = `*SPEF "IEEE 1481-1998"\n*DESIGN "top"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER []
*T_UNIT 1 PS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY
*D_NET n 36\n*CONN\n*I a:ZN O\n*I b:A I\n*CAP\n1 a:ZN 4\n2 n:1 14\n3 n:2 14\n4 b:A 4
*RES\n1 a:ZN n:1 200\n2 n:1 n:2 500\n3 n:2 b:A 200\n*END\n`;

const detour = once(() => {
  const texts = { 'a.def': DEF, 'a.spef': SPEF, 'a.lib': libertyFor(DEF), 'a.lef': lefFor(DEF) };
  const files = Object.entries(texts).map(([name, text]) => memoryFile(name, text));
  return readDesign(files, {}, () => {});
});

/** By net: its fF, Ω and µm after a change. */
function wiresAfter(design: Design, change: (editor: Editor) => void) {
  const editor = new Editor(cloneDesign(design));
  change(editor);
  const { timer, design: changed } = replay(design, diffDesigns(design, editor.design));
  const sum = (values: Float64Array) => values.reduce((a, b) => a + b, 0);
  return changed.netlist.netNames.map((_, net) => {
    const { capacitance, resistance } = timer.netParasitics(net)!;
    return { capacitance: sum(capacitance), resistance: sum(resistance), length: timer.wireLength(net) };
  });
}

function addBuffer(editor: Editor, x: number, y: number, sinks: number[]) {
  const { netlist } = editor.design;
  const old = netlist.pinNet[sinks[0]];
  const added = editor.addNet(`net${netlist.netCount}new`, old);
  const buffer = editor.addInstance(`cell${netlist.instanceCount}new`, netlist.findCell('BUF_X1'), x, y, 0);
  for (const sink of sinks) editor.connect(sink, added);
  editor.connect(netlist.findInstancePin(buffer, 'A'), old);
  editor.connect(netlist.findInstancePin(buffer, 'Z'), added);
}

describeWith(['data'], 'a changed net', () => {
  it('keeps its extracted wire when its driver is resized', () => {
    const [net] = wiresAfter(detour(), (editor) => editor.resize(0, editor.design.netlist.findCell('INV_X2')));
    expect(net.capacitance).toBeCloseTo(36, 0);
    expect(net.resistance / 900).toBeCloseTo(1, 2);
  });

  it("pays for a moved cell's new wire at the design's own rate", () => {
    const [net] = wiresAfter(detour(), (editor) => editor.move(1, 110, 0, 0));
    expect(net.capacitance).toBeCloseTo(36 + 10 * 0.2, 1);
    expect(net.resistance).toBeCloseTo(900 + 10 * 5, 0);
  });

  it('is split where a buffer stands on its route', () => {
    const [before, behind] = wiresAfter(detour(), (editor) =>
      addBuffer(editor, 20, 40, [detour().netlist.findInstancePin(1, 'A')]),
    );
    expect(Math.abs(before.length - 60)).toBeLessThan(1);
    expect(Math.abs(behind.length - 120)).toBeLessThan(1);
    // Each new pin also costs what the design's shortest nets do for one, and here the only net is the shortest.
    expect(behind.capacitance - before.capacitance).toBeCloseTo(60 * 0.2, 0);
    expect(Math.abs(behind.resistance - before.resistance - 60 * 5)).toBeLessThan(10);
    expect(before.capacitance + behind.capacitance).toBeGreaterThan(36);
  });

  const cases = [gcdCase('cts', 0.52), gcdCase('routed', 1.02)].map((entry) => ({
    name: entry.name,
    design: once(() => readEcoCase(entry)),
  }));

  it.each(cases)('gains nothing by losing its wires, on $name', ({ design }) => {
    const { netlist } = design();
    const editor = new Editor(cloneDesign(design()));
    // A cell that moves and comes back takes the wires off its nets, and changes nothing else.
    for (const cell of netlist.instanceNames.keys()) {
      const [x, y, orientation] = [netlist.instanceX[cell], netlist.instanceY[cell], netlist.instanceOrientation[cell]];
      for (const shift of [1, 0]) editor.move(cell, x + shift, y, orientation);
    }
    expect(editor.design.parasitics.size + editor.design.routes.size).toBe(0);
    const was = new Timer(design()).worstSlack();
    expect(new Timer(editor.design, { origin: design() }).worstSlack()).toBeCloseTo(was, 1);
    expect(Math.abs(new Timer(editor.design).worstSlack() - was)).toBeGreaterThan(0.5);
    expect(replay(design(), noEdits()).metrics).toEqual(measure(design()).metrics);
  });

  it.each(cases)('times the same edit by edit as afresh, on $name', ({ design }) => {
    const slacks = (timer: Timer) => timer.endpoints().reduce((sum, { slack }) => sum + slack, 0);
    for (const seed of manySeeds(8)) {
      const random = seededRandom(seed);
      const editor = new Editor(cloneDesign(design()));
      const { netlist } = editor.design;
      const timer = new Timer(editor.design, { origin: design() });
      editor.observe(timer);
      const was = slacks(timer);
      const drivers = timer.graph.driversInOrder().filter((pin) => !netlist.isPort(pin) && !timer.graph.isClock(pin));
      for (let step = 0; step < 12; step++) {
        const driver = drivers[Math.floor(random() * drivers.length)];
        const [x, y] = [netlist.pinX(driver) + 5 * random(), netlist.pinY(driver) + 5 * random()];
        const sinks = netlist.pinsOf(netlist.pinNet[driver]).filter((pin) => pin !== driver && !netlist.isPort(pin));
        const some = sinks.filter(() => random() < 0.5);
        if (some.length > 0) addBuffer(editor, x, y, some);
        else editor.move(netlist.pinOwner[driver], x, y, 0);
        timer.worstSlack();
      }
      const afresh = new Timer(completeEdits(design(), cloneDesign(editor.design)));
      expect(slacks(timer), `seed ${seed}`).toBeCloseTo(slacks(afresh), 3);
      expect(slacks(timer)).not.toBe(was);
    }
  });
});
