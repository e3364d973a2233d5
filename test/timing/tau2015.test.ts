import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { dataFile } from '../../bench/support/realDesigns.js';
import { Editor } from '../../src/design/editor.js';
import { EARLY, FALL, LATE, RISE } from '../../src/design/minMax.js';
import { NONE } from '../../src/design/netlist.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { readSpef } from '../../src/formats/spef/readSpef.js';
import { Timer } from '../../src/timing/timer.js';
import { dataPath, describeWith } from '../support/available.js';

const ignore = () => {};
const file = (path: string) => dataFile(`tau2015/${path}${existsSync(dataPath('tau2015', path)) ? '' : '.gz'}`);
const lines = (path: string) => readFileSync(dataPath('tau2015', path), 'utf8').trim().split('\n');

function load(name: string) {
  const early = file('tau2015_Early.lib');
  const files = [
    early,
    file('tau2015_Late.lib'),
    ...['v', 'sdc', 'spef'].map((kind) => file(`${name}/${name}.${kind}`)),
  ];
  const design = readDesign(files, { minLiberty: [early.name], wireModel: 'elmore', loadModel: 'lumped' }, ignore);
  // The contest propagates its clocks, and starts both of their edges at time 0.
  for (const clock of design.constraints.clocks) Object.assign(clock, { propagated: true, waveform: [0, 0] });
  return design;
}

describeWith(['data'], 'the TAU 2015 contest', () => {
  it.each(['c17', 's27', 'c432', 'c7552'])('has its arrival times on %s, through all the edits', (name) => {
    const design = load(name);
    const { netlist } = design;
    const editor = new Editor(design);
    const timer = new Timer(design, { crpr: false });
    editor.observe(timer);
    const pin = (text: string) => netlist.findPin(text.replace(':', '/'));
    const edits: Record<string, (first: string, second: string) => unknown> = {
      repower_gate: (gate, cell) => editor.resize(netlist.findInstance(gate), netlist.findCell(cell)),
      insert_gate: (gate, cell) => editor.addInstance(gate, netlist.findCell(cell), NaN, NaN, 0),
      remove_gate: (gate) => editor.removeInstance(netlist.findInstance(gate)),
      insert_net: (net) => editor.addNet(net),
      remove_net: (net) => editor.removeNet(netlist.findNet(net)),
      disconnect_pin: (text) => editor.connect(pin(text), NONE),
      connect_pin: (text, net) => editor.connect(pin(text), netlist.findNet(net)),
      read_spef: (path) =>
        readSpef(file(`${name}/${path}`), netlist, ignore).forEach((wiring, net) =>
          editor.setParasitics(net, [wiring]),
        ),
    };

    const answers = lines(`${name}/${name}.output`).values();
    const wrong: string[] = [];
    let checked = 0;
    for (const line of lines(`${name}/${name}.ops`)) {
      const [command, ...words] = line.trim().split(/\s+/);
      if (!command.startsWith('report_')) {
        edits[command](words[0], words[1]);
        continue;
      }
      const expected = Number(answers.next().value);
      if (command !== 'report_at') continue;
      const minMaxEdge = (words.includes('-late') ? LATE : EARLY) + (words.includes('-fall') ? FALL : RISE);
      const arrival = timer.arrival(pin(words[1]), minMaxEdge);
      checked++;
      if (!(Math.abs(arrival - expected) <= 0.1)) wrong.push(`${line}: ${arrival}, not ${expected}`);
    }
    expect(wrong.slice(0, 10)).toEqual([]);
    expect(checked).toBeGreaterThan(10);
  });
});
