// Makes change lists, and runs them in OpenSTA, in OpenROAD and in its stand-in.

import { fileURLToPath } from 'node:url';
import { OPENROAD, runTcl } from '../../bench/support/openRoad.js';
import { textsByName } from '../../bench/support/textsByName.js';
import { cloneDesign, type Design } from '../../src/design/design.js';
import { diffDesigns } from '../../src/design/diffDesigns.js';
import { Editor } from '../../src/design/editor.js';
import type { Edits } from '../../src/design/edits.js';
import { FreshNames } from '../../src/design/freshNames.js';
import { namedForModules } from '../../src/design/hierarchyHomes.js';
import { NetUse, NONE } from '../../src/design/netlist.js';
import { replay } from '../../src/evaluation/evaluate.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { seededRandom } from '../../src/util/random.js';
import { isPresent } from './available.js';
import { lefFor, libertyFor } from './smallNangate.js';

export const APPLIED = 'The design is as exported.';

const STAND_IN = ['tclsh', fileURLToPath(new URL('openRoadStandIn.tcl', import.meta.url))];

/** The stand-in, and the real program where it is on the PATH. */
export const OPENROADS = Object.entries({
  'its stand-in': STAND_IN,
  ...(isPresent('openroad') && { itself: OPENROAD }),
});

export function exportTexts(design: Design, edits: Edits): Record<string, string> {
  return textsByName(exportFiles(design, edits, replay(design, edits)));
}

export function runOnDef(program: string[], def: string, commands: string, files: Record<string, string> = {}) {
  const library = { 'a.lef': lefFor(def), 'a.lib': libertyFor(def) };
  const script = `read_lef a.lef\nread_liberty a.lib\nread_def a.def\n${commands}`;
  return runTcl(program, { ...library, 'a.def': def, ...files }, script);
}

export function runOnVerilog(verilog: string, commands: string, files: Record<string, string> = {}) {
  const inputs = { 'a.lib': libertyFor(verilog), 'a.v': verilog, ...files };
  const script = `read_liberty a.lib\nread_verilog a.v\nlink_design top\n${commands}\n`;
  return runTcl(['sta', '-no_splash', '-no_init', '-exit'], inputs, script);
}

/** Edits that no optimizer would make, with no regard for logic or room: any of them must be exported as it is. */
export function randomEdits(design: Design, seed: number, count = 12): Edits {
  const editor = new Editor(cloneDesign(design));
  const { netlist, floorplan } = editor.design;
  const [random, names] = [seededRandom(seed), new FreshNames([design.netlist, netlist])];
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)];
  const place = (): [number, number, number] =>
    floorplan.die ? [0.19 * Math.floor(random() * 90), pick([0, 1.4]), pick([0, 1, 2, 3])] : [NaN, NaN, 0];
  const cells = () =>
    [...netlist.instanceNames.keys()].filter(
      (id) => netlist.instanceCell[id] !== NONE && netlist.cellOf(id).pins.length > 0,
    );
  const loads = () =>
    [...Array(netlist.pinCount).keys()].filter((pin) => netlist.pinNet[pin] !== NONE && !netlist.canDrive(pin));
  const isSignal = (pin: number) => netlist.netUse[netlist.pinNet[pin]] === NetUse.signal;

  const buffer = () => {
    const from = netlist.pinNet[pick(loads().filter(isSignal))];
    const fresh = names.repeater();
    const net = editor.addNet(fresh.net, from);
    const [x, y, orientation] = place();
    const cell = editor.addInstance(fresh.instance, netlist.findCell('BUF_X1'), x, y, orientation);
    for (const pin of loads()) if (netlist.pinNet[pin] === from && random() < 0.6) editor.connect(pin, net);
    editor.connect(netlist.findInstancePin(cell, 'A'), from);
    editor.connect(netlist.findInstancePin(cell, 'Z'), net);
  };
  const bypass = () => {
    const cell = pick(cells().filter((id) => netlist.cellOf(id).pins.length === 2));
    if (cell === undefined) return;
    const [input, output] = [0, 1].map((offset) => netlist.pinNet[netlist.instanceFirstPin[cell] + offset]);
    if (input === output || netlist.netUse[input] !== NetUse.signal) return;
    editor.removeInstance(cell);
    const [kept, gone] = random() < 0.5 ? [input, output] : [output, input];
    for (const pin of netlist.pinsOf(gone)) editor.connect(pin, kept);
    editor.removeNet(gone);
  };
  const resize = () => {
    const cell = pick(cells());
    const size = netlist.findCell(netlist.cellOf(cell).name.replace(/\d+$/, pick(['1', '2', '4'])));
    if (size !== NONE) editor.resize(cell, size);
  };
  const swap = () => {
    const cell = pick(cells().filter((id) => netlist.cellOf(id).pins.length === 3));
    const [a, b] = [netlist.instanceFirstPin[cell], netlist.instanceFirstPin[cell] + 1];
    const [netA, netB] = [netlist.pinNet[a], netlist.pinNet[b]];
    editor.connect(a, netB);
    editor.connect(b, netA);
  };
  const move = () => floorplan.die && editor.move(pick(cells()), ...place());
  for (let step = 0; step < count; step++) pick([buffer, buffer, bypass, resize, swap, move])();
  return namedForModules(design, diffDesigns(design, editor.design));
}
