import { expect, it } from 'vitest';
import { readMcnc } from '../../bench/planning/blockPlan.js';
import { dataFile } from '../../bench/support/realDesigns.js';
import type { Design } from '../../src/design/design.js';
import { areaOf } from '../../src/design/geometry.js';
import { overlappingPair } from '../../src/design/rectSet.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { footprint, movableBlocks } from '../../src/layout/footprint.js';
import { describeWith } from '../support/available.js';
import { BOOKSHELF, floorplan, YAL } from '../support/floorplans.js';
import { fuzz } from '../support/fuzz.js';

const placeOf = ({ netlist }: Design, port: string) => [
  netlist.pinX(netlist.findPort(port)),
  netlist.pinY(netlist.findPort(port)),
];
const boxesOf = (design: Design) => movableBlocks(design).map((block) => footprint(design.netlist, block));
const yal = (text: string) => readDesign([memoryFile('chip.yal', text)], {}, () => {});

it('makes two-pin nets from the driving pin, scaled, without power, and with targets on the long ones', () => {
  const design = floorplan({}, { scale: 2 });
  expect(design.netlist.netNames).toEqual(['bus_to1', 'bus_to2', 'pixels', 'receive', 'send', 'near']);
  expect([placeOf(design, 'bus_to2_source'), placeOf(design, 'send_source'), placeOf(design, 'send_sink')]).toEqual([
    [expect.closeTo(1400), expect.closeTo(1200)],
    [7000, 6000],
    [24_000, 6000],
  ]);
  const { endpoints, metrics } = measure(design);
  expect([endpoints.length, metrics.completionRate]).toEqual([5, 0]);
});

it.each([{ pl: null }, { pl: BOOKSHELF.pl.replace('cache 7000', 'cache 6000') }])(
  'packs blocks that lie nowhere or overlap, by the seed',
  (changed) => {
    const codes: string[] = [];
    const design = floorplan(changed, {}, ({ code }) => codes.push(code));
    expect(codes).toContain('FLOORPLAN_PACKED');
    expect(overlappingPair(boxesOf(design))).toBeNull();
    expect(measure(design).metrics.cellArea / areaOf(design.floorplan.die!)).toBeGreaterThan(0.9);
    expect(boxesOf(floorplan(changed))).toEqual(boxesOf(design));
  },
);

it('takes the pins of a YAL file', () => {
  const design = yal(YAL);
  expect(design.netlist.netNames).toEqual(['in', 'link']);
  const { x0, y0, x1 } = boxesOf(design)[0];
  expect(placeOf(design, 'link_source')).toEqual(x1 - x0 === 9000 ? [x0 + 9000, y0 + 5000] : [x0 + 1000, y0 + 9000]);
});

it.each([
  [{ nets: BOOKSHELF.nets.replace('video', 'audio') }, 'chip.nets:11: there is no block or terminal "audio"'],
  [{ nets: BOOKSHELF.nets.replace(/NetDegree : 3\n[^]*/, '') }, 'chip.nets:3: NumNets is 6, but the file holds 5'],
  [{ pl: BOOKSHELF.pl.replace('7000', 'far') }, 'chip.pl:4: expected a number'],
  [{ nets: null }, 'give its .nets file too'],
])('names the place and the cause of a fault', (changed, message) => {
  expect(() => floorplan(changed)).toThrow(message);
});

it.each(['blocks', 'nets', 'pl', 'yal'])('reads or refuses a mutated .%s file', (kind) => {
  const read = (text: string) => measure(kind === 'yal' ? yal(text) : floorplan({ [kind]: text }));
  expect(fuzz(BOOKSHELF[kind] ?? YAL, read, { rounds: 150 }).refused).toBeGreaterThan(10);
});

describeWith(['data'], 'the MCNC floorplans', () => {
  it('hold the same blocks as YAL and as Bookshelf', () => {
    const areas = (design: Design) =>
      boxesOf(design)
        .map(areaOf)
        .sort((a, b) => a - b);
    expect(areas(readDesign([dataFile('floorplans/mcnc/xerox.yal')], { scale: 2 }, () => {}))).toEqual(
      areas(readMcnc('xerox')),
    );
  });
});
