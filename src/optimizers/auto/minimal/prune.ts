import { repeaterOf } from '../../../design/cellClasses.js';
import { NONE, type InstanceId } from '../../../design/netlist.js';
import { changeOfCell, hasMoved } from '../../../design/whatChanged.js';
import { removeBuffer } from '../../net/placeCells.js';
import type { SearchContext } from './search.js';

/** Takes back each change that the later ones have made needless. */
export function prune(context: SearchContext): void {
  const { work, judge, needs } = context;
  const { netlist } = work;
  for (let hasPruned = true; hasPruned;) {
    hasPruned = false;
    for (const instance of Array.from(work.ledger.cells)) {
      work.control.check();
      if (netlist.instanceCell[instance] === NONE) continue;
      const pins = netlist.netsOfInstance(instance).flatMap((net) => netlist.pinsOf(net));
      const violations = (): number => needs[0].weigh(work.scenes.violationsNear(pins));
      hasPruned = judge.keepIfCheaper(() => takeBack(context, instance), violations) || hasPruned;
    }
  }
}

/** False if that cannot be done now, as when another cell has taken its place. */
function takeBack({ work }: SearchContext, instance: InstanceId): boolean {
  const { netlist, editor, sites } = work;
  const before = work.original.netlist;
  const change = changeOfCell(before, netlist, instance);
  if (change === 'added') {
    if (repeaterOf(netlist.cellOf(instance))?.inverting !== false) return false;
    removeBuffer(work, instance);
    return true;
  }
  if (change === null) return swapBack(work, instance);
  editor.resize(instance, before.instanceCell[instance]);
  if (hasMoved(before, netlist, instance))
    editor.move(instance, before.instanceX[instance], before.instanceY[instance], before.instanceOrientation[instance]);
  return Number.isNaN(netlist.pinX(netlist.instanceFirstPin[instance])) || sites.faultOf(instance) === null;
}

/** Only where its pins have nothing but each other's nets. */
function swapBack({ netlist, editor, original }: SearchContext['work'], instance: InstanceId): boolean {
  const [was, is] = [original.netlist, netlist].map((each) =>
    each
      .netsOfInstance(instance)
      .sort((a, b) => a - b)
      .join(),
  );
  if (was !== is) return false;
  for (const pin of netlist.pinsOfInstance(instance)) editor.connect(pin, original.netlist.pinNet[pin]);
  return true;
}
