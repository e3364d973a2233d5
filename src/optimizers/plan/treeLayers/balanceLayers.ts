import type { Design } from '../../../design/design.js';
import { areaOf } from '../../../design/geometry.js';
import { sumOf } from '../../../util/totals.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import { signalLayers } from '../trackCongestion.js';
import { GrowingNet } from './growingNet.js';

/** A layer that nets are dealt to. Its use is an area: the tracks that wires take, and what blockages cover. */
export interface StackLayer {
  layer: number;
  pitch: number;
  blocked: number;
}

/** Over all pairs of layers. Chosen by trial. */
const MOST_PASSES = 200;

/**
 * Sorts the nets by violation across the layers, which come slowest first. Between neighbouring layers, a net moves
 * while one is fuller by more than `imbalance`, and two change places while that lowers the worse violation.
 */
export function balanceLayers(nets: GrowingNet[], stack: StackLayer[], imbalance: number, check: () => void): void {
  const entries = nets.map((net) => {
    const known = new Map<number, number>();
    const lateOn = (layer: number): number =>
      known.get(layer) ?? known.set(layer, Math.max(-1e12, net.violation(layer))).get(layer)!;
    return { net, length: sumOf(net.tree.length, (length) => length), lateOn };
  });
  for (let pass = 0, hasChanged = true; hasChanged && pass < MOST_PASSES; pass++) {
    check();
    hasChanged = false;
    for (let at = 1; at < stack.length; at++) {
      const pair = [stack[at - 1], stack[at]];
      const [slow, fast] = pair.map(({ layer }) => layer);
      const [below, above] = [slow, fast].map((layer) => entries.filter(({ net }) => net.layer === layer));
      // Each list ends with the net that is first to cross.
      below.sort((a, b) => a.lateOn(slow) - b.lateOn(slow));
      above.sort((a, b) => b.lateOn(slow) - a.lateOn(slow));
      const used = [below, above].map((list, side) =>
        list.reduce((sum, { length }) => sum + length * pair[side].pitch, pair[side].blocked),
      );
      const cross = (side: number): void => {
        const { net, length } = [below, above][side].pop()!;
        net.layer = pair[1 - side].layer;
        used[side] -= length * pair[side].pitch;
        used[1 - side] += length * pair[1 - side].pitch;
        hasChanged = true;
      };
      const shouldCross = (side: number): boolean => {
        const next = [below, above][side].at(-1);
        return (
          next !== undefined &&
          used[side] > (1 + imbalance) * used[1 - side] &&
          used[side] > used[1 - side] + next.length * pair[1 - side].pitch
        );
      };
      for (;;) {
        const [rising, sinking] = [below.at(-1), above.at(-1)];
        if (shouldCross(0) || shouldCross(1)) cross(shouldCross(0) ? 0 : 1);
        else if (
          rising &&
          sinking &&
          Math.max(rising.lateOn(fast), sinking.lateOn(slow)) <
            Math.max(rising.lateOn(slow), sinking.lateOn(fast)) - SLACK_NOISE
        )
          [0, 1].forEach(cross);
        else break;
      }
    }
  }
}

/** The signal layers, slowest first. */
export function layerStack(design: Design): StackLayer[] {
  const { wires, floorplan } = design;
  return signalLayers(design)
    .sort((a, b) => wires.layers[b].resistance - wires.layers[a].resistance)
    .map((layer) => {
      const { name, pitch } = wires.layers[layer];
      const blockages = floorplan.blockages.filter(
        (blockage) => blockage.blocks === 'layer' && blockage.layer === name,
      );
      return { layer, pitch: pitch ?? 1, blocked: blockages.reduce((sum, blockage) => sum + areaOf(blockage), 0) };
    });
}
