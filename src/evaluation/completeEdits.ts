import type { Design } from '../design/design.js';
import { gatesOfDiodes } from '../design/diodes.js';
import { Editor } from '../design/editor.js';
import { NONE } from '../design/netlist.js';
import { refill } from '../layout/refill.js';
import { RcTree } from '../timing/delay/rcTree.js';
import { InheritedWires } from '../timing/inherited/inheritedWires.js';
import { fillRcTree, lengthOfTree } from '../timing/inherited/wireTree.js';

/**
 * Makes what follows from a solution's edits in `edited`, a copy of the design that has them: antenna diodes
 * follow their gates, the fill is mended, and changed nets get the parasitics that they inherit.
 */
export function completeEdits(original: Design, edited: Design): Design {
  const { netlist } = edited;
  const editor = new Editor(edited);
  for (const [diode, gate] of gatesOfDiodes(original.netlist))
    if (gate !== NONE && netlist.isLive(gate)) editor.connect(diode, netlist.pinNet[gate]);
  refill(editor, original.netlist);
  const inherited = InheritedWires.of(edited, original);
  const rc = new RcTree();
  for (let net = 0; inherited && net < netlist.netCount; net++) {
    const driver = edited.parasitics.has(net) ? undefined : netlist.pinsOf(net).find((pin) => netlist.canDrive(pin));
    const tree = driver !== undefined && inherited.treeOf(net, driver);
    if (!tree) continue;
    fillRcTree(rc, tree);
    editor.setParasitics(net, { ...rc.toParasitics(), length: lengthOfTree(tree) });
  }
  return edited;
}
