import { expect, it } from 'vitest';
import { openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import type { Design } from '../../src/design/design.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { exportTexts } from '../support/ecoTools.js';
import { FENCE_DEF, readFence } from '../support/exportCases.js';

/** 15 tracks of 0.19 µm, in DEF units. */
const TILE = 5700;

function guidesOf(design: Design, algorithm: string) {
  const { edits, evaluation } = optimize(design, { algorithm });
  const text = exportTexts(design, edits)['design.guide'];
  const guides = Array.from(text.matchAll(/^(\S+)\n\(\n([^)]*)\)$/gm), ([, net, lines]) => ({
    net,
    boxes: lines
      .trimEnd()
      .split('\n')
      .map((line) => {
        const [x0, y0, x1, y1, level] = /^(\d+) (\d+) (\d+) (\d+) metal(\d+)$/.exec(line)!.slice(1).map(Number);
        return { x0, y0, x1, y1, level };
      }),
  }));
  return { guides, changed: evaluation.design };
}

describeWith(['data'], 'route guides', () => {
  const fence = () => readFence(FENCE_DEF.replaceAll(/ \( \S+ A2 \)/g, ''));
  const gcd = () => readCase(openRoadCases(['gcd_nangate45'])[0]);

  it('name a net as the DEF does, and turn an estimate into the nearest layer that runs its way', () => {
    const { guides } = guidesOf(fence(), 'maze');
    const long = guides.flatMap(({ boxes }) => boxes.filter(({ x0, x1 }) => x1 - x0 > 2 * TILE));
    expect(guides.map(({ net }) => net)).toContain('core.n\\[0\\]');
    expect(new Set(long.map(({ level }) => level))).toEqual(new Set([3]));
  });

  it.each([
    ['maze', fence],
    ['global-route', fence],
    ['global-route', gcd],
  ])('of %s are whole tiles in the die, in one piece that reaches each pin on its layer', (algorithm, read) => {
    const { guides, changed } = guidesOf(read(), algorithm);
    const { netlist, floorplan } = changed;
    const [width, height] = [floorplan.die!.x1, floorplan.die!.y1].map((side) => Math.round(side * 2000));
    expect(guides.length).toBeGreaterThan(1);
    for (const { net, boxes } of guides) {
      for (const { x0, y0, x1, y1 } of boxes) {
        expect([x0 % TILE, y0 % TILE, x1 === width ? 0 : x1 % TILE, y1 === height ? 0 : y1 % TILE]).toEqual([
          0, 0, 0, 0,
        ]);
        expect(x0 < x1 && x1 <= width && y0 < y1 && y1 <= height).toBe(true);
      }
      const reached = new Set([boxes[0]]);
      for (const a of reached)
        for (const b of boxes)
          if (Math.abs(a.level - b.level) <= 1 && a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1)
            reached.add(b);
      expect(reached.size, net).toBe(boxes.length);
      for (const pin of netlist.pinsOf(netlist.findNet(net.replaceAll('\\', '')))) {
        const [x, y] = [netlist.pinX(pin), netlist.pinY(pin)].map((value) => Math.round(value * 2000));
        const own = netlist.isPort(pin) ? Number(netlist.portOf(pin).layer!.slice('metal'.length)) : 1;
        const covers = boxes.some(
          ({ x0, y0, x1, y1, level }) => level === own && x0 <= x && x <= x1 && y0 <= y && y <= y1,
        );
        expect(covers, netlist.pinName(pin)).toBe(true);
      }
    }
  });
});
