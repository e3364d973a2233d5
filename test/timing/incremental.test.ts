import { describe, expect, it } from 'vitest';
import { interchangeableCells, repeaterOf } from '../../src/design/cellClasses.js';
import type { Design } from '../../src/design/design.js';
import { Editor } from '../../src/design/editor.js';
import { MIN_MAX_EDGES, EARLY, LATE } from '../../src/design/minMax.js';
import { NONE, PlacementStatus } from '../../src/design/netlist.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { generateDesign } from '../../src/generator/generateDesign.js';
import { Timer } from '../../src/timing/timer.js';
import { seededRandom, type Random } from '../../src/util/random.js';
import { manySeeds } from '../support/quick.js';
import { randomCase, readCase } from './differential/randomCase.js';
import { SCENARIOS } from './scenarios.js';
import { tinyDesign } from './tinyCircuit.js';

/** Makes one edit of a random kind: buffer some sinks, remove a new buffer, resize or move. */
function randomEdits(editor: Editor, random: Random) {
  const { netlist } = editor.design;
  const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)];
  const instances = () =>
    [...netlist.instanceNames.keys()].filter((instance) => netlist.instanceCell[instance] !== NONE);
  const buffers = [...netlist.library.cells.keys()].filter(
    (cell) => repeaterOf(netlist.library.cells[cell])?.inverting === false,
  );
  const sizes = interchangeableCells(netlist.library);
  const originals = netlist.instanceCount;
  const bufferPins = (instance: number) => {
    const { input, output } = repeaterOf(netlist.cellOf(instance))!;
    return [netlist.instanceFirstPin[instance] + input, netlist.instanceFirstPin[instance] + output];
  };
  let names = 0;

  const insert = () => {
    const net = pick([...netlist.netNames.keys()]);
    const sinks = netlist.pinsOf(net).filter((pin) => !netlist.canDrive(pin) && random() < 0.7);
    if (sinks.length === 0) return;
    const buffer = editor.addInstance(`new${names}`, pick(buffers), netlist.pinX(sinks[0]), netlist.pinY(sinks[0]), 0);
    const behind = editor.addNet(`newNet${names++}`);
    const [input, output] = bufferPins(buffer);
    for (const pin of [output, ...sinks]) editor.connect(pin, behind);
    editor.connect(input, net);
  };
  const remove = () => {
    const buffer = pick(instances().filter((instance) => instance >= originals));
    if (buffer === undefined) return;
    const [before, behind] = bufferPins(buffer).map((pin) => netlist.pinNet[pin]);
    editor.removeInstance(buffer);
    for (const pin of netlist.pinsOf(behind)) editor.connect(pin, before);
    editor.removeNet(behind);
  };
  const resize = () => {
    const instance = pick(instances());
    editor.resize(instance, pick(sizes[netlist.instanceCell[instance]]));
  };
  const move = () => {
    const instance = pick(instances());
    if (netlist.instanceStatus[instance] === PlacementStatus.placed)
      editor.move(instance, 300 * random(), 300 * random(), 0);
  };
  return () => pick([insert, insert, remove, resize, move])();
}

function differences(incremental: Timer) {
  const { design } = incremental;
  const full = new Timer(design);
  const found: string[] = [];
  const compare = (what: string, read: (timer: Timer) => number) => {
    const [got, wanted] = [read(incremental), read(full)];
    if (!Object.is(got, wanted) && !(Math.abs(got - wanted) < 1e-6)) found.push(`${what}: ${got}, not ${wanted}`);
  };
  for (const minMax of [LATE, EARLY]) {
    compare('worst slack', (timer) => timer.worstSlack(minMax));
    compare('total negative slack', (timer) => timer.totalNegativeSlack(minMax));
  }
  for (let pin = 0; pin < design.netlist.pinCount; pin++) {
    for (let minMaxEdge = 0; design.netlist.isLive(pin) && minMaxEdge < MIN_MAX_EDGES; minMaxEdge++) {
      for (const query of ['arrival', 'slew', 'slack'] as const) {
        compare(`${query} of ${design.netlist.pinName(pin)} in minMaxEdge ${minMaxEdge}`, (timer) =>
          timer[query](pin, minMaxEdge),
        );
      }
    }
  }
  return found.slice(0, 5);
}

function expectEqualAfterEdits(design: Design, seed: number, rounds: number) {
  const random = seededRandom(seed);
  const editor = new Editor(design);
  const timer = new Timer(design);
  editor.observe(timer);
  const edit = randomEdits(editor, random);
  for (let round = 0; round < rounds; round++) {
    for (let trial = 0; trial < 4; trial++) {
      editor.trial(() => {
        do edit();
        while (random() < 0.5);
        // Undoing has to work whether or not the timer saw the change.
        if (random() < 0.6) timer.worstSlack();
        if (random() < 0.3) timer.pinSlack(0);
        return random() < 0.6;
      });
    }
    expect(differences(timer)).toEqual([]);
  }
}

describe('incremental timing equals full timing after random edits', () => {
  it.each(manySeeds(3))('on a placed design with seed %i', (seed) => {
    const files = generateDesign({ cells: 300, seed }).map((file) => memoryFile(file.name, [...file.text()].join('')));
    expectEqualAfterEdits(
      readDesign(files, {}, () => {}),
      seed,
      15,
    );
  });

  it.each(Object.keys(SCENARIOS))('with %s', (name) => {
    expectEqualAfterEdits(tinyDesign(SCENARIOS[name].circuit, SCENARIOS[name].sdc), name.length, 12);
  });

  it('on random circuits under random constraints', () => {
    for (const seed of manySeeds(60)) expectEqualAfterEdits(readCase(randomCase(seed)).design, seed, 3);
  });

  it('with a combinational loop', () => {
    const circuit = 'NAND g1 A=in1 B=b Z=a; NAND g2 A=in2 B=a Z=b; BUF g3 A=a Z=out1; BUF g4 A=b Z=out2';
    expectEqualAfterEdits(tinyDesign(circuit, 'set_max_delay 100 -to [all_outputs]'), 1, 20);
  });
});
