import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Design } from '../../src/design/design.js';
import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { noEdits } from '../../src/design/edits.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { packDesign, unpackDesign } from '../../src/service/designs/packDesign.js';
import { splitByContent } from '../../src/service/designs/splitByContent.js';
import { applyChanges } from '../../src/service/history/applyChanges.js';
import { packValue, unpackValue } from '../../src/store/packing/packedValue.js';
import { seededRandom } from '../../src/util/random.js';
import { moving, readChip } from './smallChip.js';

const exported = (design: Design) => exportFiles(design, noEdits()).map((file) => [...file.text()].join(''));

it('a design with routes, and with added and removed parts, comes back with its ids and exports', () => {
  const routed = optimize(readChip(), { algorithm: 'global-route', parameters: {} }).evaluation.design;
  const design = applyChanges(
    routed,
    [{ removeCell: 'u13' }, { removeNet: 'out[11]' }, { addNet: 'spare' }],
    new Map(),
    () => {},
  );
  expect(design.routes.size).toBeGreaterThan(0);
  const loaded = unpackDesign(packDesign(design), design.netlist.library);
  const pinsOf = ({ netlist }: Design) => netlist.netNames.map((name, net) => [name, netlist.pinsOf(net)]);
  expect(pinsOf(loaded)).toEqual(pinsOf(design));
  expect(loaded.routes).toEqual(design.routes);
  expect(exported(loaded)).toEqual(exported(design));
  expect(packDesign(loaded).manifest).toEqual(packDesign(design).manifest);
});

it('a moved cell changes only the netlist', () => {
  const design = readChip();
  const [before, after] = [design, applyChanges(design, [moving('u12', 1)], new Map(), () => {})].map(
    (each) => packDesign(each).manifest.parts,
  );
  expect(Object.keys(before).filter((part) => before[part].join() !== after[part].join())).toEqual(['netlist']);
});

it('bytes inserted into a megabyte change at most two of its chunks', () => {
  const random = seededRandom(7);
  const bytes = Buffer.from(Uint8Array.from({ length: 1 << 20 }, () => random() * 256));
  const chunksOf = (whole: Buffer) => Array.from(splitByContent(whole), (chunk) => Buffer.from(chunk).toString('hex'));
  const known = new Set(chunksOf(bytes));
  expect(known.size).toBeGreaterThan(50);
  for (const at of [0, 300_000, 777_777]) {
    const longer = Buffer.concat([bytes.subarray(0, at), Buffer.from('inserted'), bytes.subarray(at)]);
    expect(chunksOf(longer).join('') === longer.toString('hex')).toBe(true);
    expect(chunksOf(longer).filter((chunk) => !known.has(chunk)).length).toBeLessThanOrEqual(2);
  }
});

it('a packed value keeps NaN, infinities, -0, maps and typed arrays', () => {
  const value = fc.tuple(fc.array(fc.double()), fc.float64Array(), fc.int32Array(), fc.string());
  const property = fc.property(value, ([numbers, floats, integers, text]) => {
    const data = { numbers: [...numbers, NaN, -0, -Infinity], map: new Map([[text, { floats, integers }]]) };
    expect(unpackValue(packValue(data))).toEqual(data);
  });
  fc.assert(property, { seed: 1 });
});

it('what would not come back whole, or is of a later format, is refused', () => {
  expect(() => packValue({ set: new Set([1]) })).toThrow('A Set is not plain data');
  expect(() => unpackValue(packValue(1).fill(99, 0, 1))).toThrow(expect.objectContaining({ code: 'DATA_TOO_NEW' }));
});
