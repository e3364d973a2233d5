import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import type { MakeMove } from './move.js';

/** Gives a net's driver the size that suits its present load best. */
export const resize: MakeMove = () => ({
  improve(visit) {
    const { cells, net } = visit;
    if (cells.length === 1) return false;
    const best = leastBy(cells, (cell) => visit.estimate(cell));
    if (best !== cells[0]) visit.offer(net.tree, best);
    return true;
  },

  commit({ sketch, pending, multiplierOf }) {
    for (const { instance, siblings, driver } of sketch.nets) {
      const cell = instance === NONE ? NONE : sketch.cell[instance];
      const isFirstOutput = siblings.every((other) => other.driver > driver);
      if (cell !== NONE && cell !== sketch.netlist.instanceCell[instance] && isFirstOutput)
        pending.push({ instance, cell, at: null, multiplier: multiplierOf(driver), isDriver: true });
    }
  },
});
