import type { Wires } from '../../design/wires.js';

/**
 * By layer: the Ω of the vias that lead up to it from a pin, which is taken to lie on the lowest layer. Null if vias
 * have no resistance. An estimate that is on no layer of the LEF has one via, as in OpenROAD: the mean of those from
 * the second layer to the middle of the stack.
 */
export function viaStacks({ layers }: Wires): number[] | null {
  const vias = layers.map(({ viaAbove }) => viaAbove?.resistance ?? 0);
  if (vias.every((resistance) => resistance === 0)) return null;
  const lefLayers = layers.findLastIndex(({ width }) => width !== null) + 1;
  const usual = vias.slice(1, Math.max(1, (lefLayers >> 1) - 1));
  const sum = (list: number[]): number => list.reduce((a, b) => a + b, 0);
  return layers.map((_, layer) =>
    layer < lefLayers ? sum(vias.slice(0, layer)) : sum(usual) / Math.max(1, usual.length),
  );
}
