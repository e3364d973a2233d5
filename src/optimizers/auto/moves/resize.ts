import { needsOtherRoom } from '../../../design/library.js';
import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import { resizeInPlace } from '../minimal/makeRoom.js';
import { MINIMAL } from '../tuning.js';
import type { MakeMove } from './move.js';

/** Gives a net's driver the size that suits its present load best. */
export const resize: MakeMove = (work) => ({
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

  fixes({ instance, stage, permissions }) {
    if (instance === NONE) return [];
    const { cells } = work.netlist.library;
    const [present, ...others] = permissions.cellsFor(instance, work.netlist.instanceCell[instance]);
    const fastestFirst = others
      .map((cell) => ({ cell, gain: stage.gainAs(cell) }))
      .sort((a, b) => b.gain - a.gain)
      .map(({ cell }) => cell);
    // One that needs no more room costs least, and a smaller one relieves the gates before it.
    const fitting = fastestFirst.find((cell) => !needsOtherRoom(cells[present], cells[cell]));
    const smaller = fastestFirst.find((cell) => cells[cell].area < cells[present].area);
    const smallest = others.length > 0 ? leastBy(fastestFirst, (cell) => cells[cell].area) : undefined;
    return [...new Set([...fastestFirst.slice(0, MINIMAL.tried.sizes), fitting, smaller, smallest])]
      .filter((cell) => cell !== undefined)
      .map((cell) => ({ name: `resize ${cell}`, make: () => resizeInPlace(work, permissions, instance, cell) }));
  },
});
