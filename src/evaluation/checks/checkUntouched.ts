import { IllegalEdit } from '../../design/applyEdits.js';
import type { Design } from '../../design/design.js';
import { NONE, PlacementStatus, type Netlist } from '../../design/netlist.js';

/** Refuses a change to an instance or net that the constraints, the library or the placement protect. */
export function checkUntouched({ netlist: before, constraints }: Design, after: Netlist): void {
  for (let instance = 0; instance < before.instanceCount; instance++) {
    if (before.instanceCell[instance] === after.instanceCell[instance]) continue;
    const [name, cell] = [before.instanceNames[instance], before.cellOf(instance)];
    if (before.instanceStatus[instance] === PlacementStatus.fixed && after.instanceCell[instance] === NONE)
      throw new IllegalEdit(`${name} is fixed, and may not be removed`);
    if (cell.dontTouch && cell.placement !== 'filler')
      throw new IllegalEdit(`${name} is resized or removed, but the library marks ${cell.name} dont_touch`);
  }
  for (const name of constraints.dontTouchInstances) {
    const instance = before.findInstance(name);
    if (instance === NONE || before.cellOf(instance).placement === 'filler') continue;
    if (before.instanceCell[instance] !== after.instanceCell[instance]) {
      throw new IllegalEdit(`${name} is resized or removed, against set_dont_touch`);
    }
  }
  for (const name of constraints.dontTouchNets) {
    const net = before.findNet(name);
    if (net !== NONE && before.pinsOf(net).join() !== after.pinsOf(net).join()) {
      throw new IllegalEdit(`The net ${name} is changed, against set_dont_touch`);
    }
  }
}
