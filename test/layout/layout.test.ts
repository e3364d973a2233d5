import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Point } from '../../src/design/geometry.js';
import { NONE } from '../../src/design/netlist.js';
import { steinerTree } from '../../src/layout/estimateTree.js';
import { SiteMap } from '../../src/layout/siteMap.js';
import { readSample, SAMPLES } from '../formats/samples.js';

const point = fc.record({ x: fc.integer({ min: 0, max: 60 }), y: fc.integer({ min: 0, max: 60 }) });
const distance = (a: Point, b: Point) => Math.abs(a.x - b.x) + Math.abs(a.y - b.y);

function spanningLength(points: Point[]) {
  const reach = points.map((each) => distance(each, points[0]));
  const waiting = new Set(points.keys());
  let total = 0;
  while (waiting.size > 0) {
    const next = [...waiting].reduce((a, b) => (reach[b] < reach[a] ? b : a));
    waiting.delete(next);
    total += reach[next];
    for (const other of waiting) reach[other] = Math.min(reach[other], distance(points[other], points[next]));
  }
  return total;
}

it('builds Steiner trees that reach every pin, no longer than a spanning tree, and shortest on three pins', () => {
  const check = (points: Point[]) => {
    const [root, ...others] = points.map((each, pin) => ({ ...each, pin }));
    const { x, y, parent, pin, size } = steinerTree(root, others, 0);
    let length = 0;
    for (let node = 1; node < size; node++)
      length += Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
    const span = (axis: 'x' | 'y') =>
      Math.max(...points.map((each) => each[axis])) - Math.min(...points.map((each) => each[axis]));
    expect(
      pin
        .slice(0, size)
        .filter((each) => each !== NONE)
        .sort((a, b) => a - b),
    ).toEqual(Int32Array.from(points.keys()));
    expect(length).toBeLessThanOrEqual(points.length <= 3 ? span('x') + span('y') : spanningLength(points));
    expect(length).toBeGreaterThanOrEqual(span('x') + span('y'));
  };
  fc.assert(fc.property(fc.array(point, { minLength: 2, maxLength: 12 }), check), { seed: 1, numRuns: 300 });
  fc.assert(fc.property(fc.array(point, { minLength: 450, maxLength: 500 }), check), { seed: 1, numRuns: 3 });
});

it.each(['PLACED', 'FIXED'])(
  'finds the nearest free site that a scan of all sites finds, with a %s filler',
  (status) => {
    const { design } = readSample('top.def', SAMPLES['top.def'].replace('FILL + FIXED', `FILL + ${status}`));
    const sites = new SiteMap(design);
    const cell = design.netlist.library.cells[design.netlist.findCell('QUICK')];
    const taken = [
      // A filler gives way unless it is fixed.
      ...(status === 'FIXED' ? [[0, 0.5, 0]] : []),
      [10, 11.5, 0],
      [50, 60, 0],
      [50, 60, 2],
      [150, 152, 2],
    ];
    const free = [0, 2]
      .flatMap((y) => Array.from({ length: 398 }, (_, site) => ({ x: site / 2, y })))
      .filter(({ x, y }) => taken.every(([from, to, row]) => row !== y || x + 1.5 <= from || x >= to));
    const check = ({ x, y }: Point) => {
      const wanted = { x: 3.1 * x - 0.75, y: y / 15 - 1 };
      const found = sites.nearestFree(cell, null, 3.1 * x, y / 15)!;
      expect(free).toContainEqual({ x: found.x, y: found.y });
      expect(distance(found, wanted)).toBeCloseTo(Math.min(...free.map((each) => distance(each, wanted))));
    };
    fc.assert(fc.property(point, check), { seed: 1 });
  },
);
