import { hasMoved } from '../design/whatChanged.js';
import type { Editor } from '../design/editor.js';
import { NONE, type Netlist } from '../design/netlist.js';
import { RectSet } from '../design/rectSet.js';
import { footprint, givesWay, takesRoom } from './footprint.js';
import { SAME_POSITION as MARGIN } from './rowBands.js';

/** Takes out the fillers that lie under cells which are new, moved or resized since `before`. */
export function removeCoveredFillers(editor: Editor, before: Netlist): void {
  const { netlist } = editor.design;
  const instances = [...netlist.instanceNames.keys()].filter((instance) => netlist.instanceCell[instance] !== NONE);
  const isChanged = (instance: number): boolean =>
    instance >= before.instanceCount ||
    before.instanceCell[instance] !== netlist.instanceCell[instance] ||
    hasMoved(before, netlist, instance);
  const changed = new RectSet(
    instances.filter((each) => takesRoom(netlist, each) && isChanged(each)).map((each) => footprint(netlist, each)),
  );
  for (const instance of instances) {
    if (!givesWay(netlist, instance)) continue;
    const { x0, y0, x1, y1 } = footprint(netlist, instance);
    if (changed.touches(x0 + MARGIN, y0 + MARGIN, x1 - MARGIN, y1 - MARGIN)) editor.removeInstance(instance);
  }
}
