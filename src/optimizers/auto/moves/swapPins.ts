import { swappablePins } from '../../../design/cellClasses.js';
import { NONE, type PinId } from '../../../design/netlist.js';
import { VISIT } from '../tuning.js';
import type { MakeMove } from './move.js';

/** Lets inputs that a gate treats alike trade places, so that the latest takes the fastest arc. */
export const swapPins: MakeMove = () => ({
  improve(visit) {
    const { sketch, net } = visit;
    if (!visit.isUrgent || net.instance === NONE || net.siblings.length > 0) return false;
    const { cellPin, facts } = sketch;
    const cell = sketch.cellOf(net);
    const groups = swappablePins(facts.cells[cell]);
    const first = sketch.netlist.instanceFirstPin[net.instance];
    const leastGain = visit.leastGain + VISIT.leastSwapGain * facts.unitCost;
    const maySwap = (pin: PinId): boolean => sketch.netOf(pin)?.isEditable === true && sketch.permissions.maySwap(pin);
    let [present, hasSwapped] = [NaN, false];
    for (let index = 0; index < groups.length; index++) {
      for (const other of groups[index]) {
        const [a, b] = [first + index, first + other];
        if (other <= index || !maySwap(a) || !maySwap(b)) continue;
        if (Number.isNaN(present)) present = visit.estimate(cell);
        [cellPin[a], cellPin[b]] = [cellPin[b], cellPin[a]];
        const swapped = visit.estimate(cell);
        if (swapped < present - leastGain) [present, hasSwapped] = [swapped, true];
        else [cellPin[a], cellPin[b]] = [cellPin[b], cellPin[a]];
      }
    }
    if (hasSwapped) sketch.refreshPinsOf(net.instance);
    return true;
  },
  // It has nothing to commit: `rebuffer` connects each sink to the pin that it now stands for.
});
