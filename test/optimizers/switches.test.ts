import { describe, expect } from 'vitest';
import { swappablePins } from '../../src/design/cellClasses.js';
import type { Design } from '../../src/design/design.js';
import { SignalSources } from '../../src/design/signalSources.js';
import { generated, quickly, TIGHT } from '../support/generated.js';
import { once } from '../support/once.js';
import { slowIt } from '../support/quick.js';

/** The kinds of change in a solution. */
function movesOf(design: Design, parameters: object) {
  const { edits, evaluation, report } = quickly(design, parameters);
  const [before, after] = [design.netlist, evaluation.design.netlist];
  const resized = edits.resized.map(({ instance }) => before.cellOf(before.findInstance(instance)));
  const [was, is] = [before, after].map((netlist) => new SignalSources(netlist));
  const mayBeSwapped = [...before.instanceNames.keys()].filter((cell) =>
    swappablePins(before.cellOf(cell)).some((group) => group.length > 1),
  );
  const made: Record<string, boolean> = {
    buffering: edits.addedInstances.length > 0,
    unbuffering: edits.removedInstances.length > 0,
    sizing: resized.some(({ pins, storage }) => pins.length > 2 && !storage),
    sizeRegisters: resized.some(({ storage }) => storage),
    pinSwaps: mayBeSwapped.some((cell) => before.pinsOfInstance(cell).some((pin) => was.at(pin) !== is.at(pin))),
  };
  return { made, gain: report.after.totalNegativeSlack! - report.before.totalNegativeSlack! };
}

describe.each(['full', 'minimal'])('the switches of scope=%s', (scope) => {
  // Fanout 2 leaves it with more buffers than timing wants.
  const design = once(() => {
    const { design: buffered } = quickly(
      generated(`${TIGHT}set_max_fanout 2 [current_design]`, { cells: 60 }),
      {},
      'max-slack',
    ).evaluation;
    return { ...buffered, constraints: generated(TIGHT, { cells: 60 }).constraints };
  });
  const usual = once(() => movesOf(design(), { scope }).made);

  // No register of this design is worth a change of its own.
  const names = ['buffering', 'unbuffering', 'sizing', 'pinSwaps', ...(scope === 'full' ? ['sizeRegisters'] : [])];

  slowIt.each(names)('turn %s off', (name) => {
    const { made, gain } = movesOf(design(), { scope, [name]: false });
    expect([usual()[name], made[name]]).toEqual([true, false]);
    expect(gain).toBeGreaterThan(0);
  });
});
