import { swappablePins } from '../../../design/cellClasses.js';
import { NONE, type PinId } from '../../../design/netlist.js';
import { VISIT } from '../tuning.js';
import type { MakeMove } from './move.js';

/** Lets inputs that a gate treats alike trade places, so that the latest takes the fastest arc. */
export const swapPins: MakeMove = ({ netlist, editor }) => ({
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

  fixes({ instance, stage: { criticalInput: late }, permissions }) {
    const maySwap = (pin: PinId): boolean => permissions.mayRewire(netlist.pinNet[pin]) && permissions.maySwap(pin);
    if (late === NONE || !maySwap(late)) return [];
    const first = netlist.instanceFirstPin[instance];
    const others = swappablePins(netlist.cellOf(instance))[late - first].map((index) => first + index);
    return others
      .filter((other) => netlist.pinNet[other] !== netlist.pinNet[late] && maySwap(other))
      .map((other) => ({
        name: `swap ${late} ${other}`,
        make() {
          const net = netlist.pinNet[late];
          editor.connect(late, netlist.pinNet[other]);
          editor.connect(other, net);
          return true;
        },
      }));
  },
});
