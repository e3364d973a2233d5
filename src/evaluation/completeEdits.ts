import type { Design } from '../design/design.js';
import { gatesOfDiodes } from '../design/diodes.js';
import { Editor } from '../design/editor.js';
import { NONE } from '../design/netlist.js';
import { parasiticsOf, wiringsOf } from '../design/scenes.js';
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
  inheritParasitics(editor, original);
  return edited;
}

function inheritParasitics(editor: Editor, original: Design): void {
  const { design } = editor;
  const { netlist } = design;
  const origins = wiringsOf(original);
  const sources = wiringsOf(design).map(({ wires, parasitics }, at) => {
    const origin = { ...original, wires: origins[at].wires, parasitics: origins[at].parasitics, scenes: undefined };
    return InheritedWires.of({ ...design, wires, parasitics, scenes: undefined }, origin);
  });
  const rc = new RcTree();
  for (let net = 0; sources.some(Boolean) && net < netlist.netCount; net++) {
    const own = parasiticsOf(design, net);
    const driver = own.every(Boolean) ? undefined : netlist.pinsOf(net).find((pin) => netlist.canDrive(pin));
    if (driver === undefined) continue;
    const parasitics = sources.map((source, at) => {
      const tree = own[at] ? null : source?.treeOf(net, driver);
      if (!tree) return own[at];
      fillRcTree(rc, tree);
      return { ...rc.toParasitics(), length: lengthOfTree(tree) };
    });
    if (parasitics.some(Boolean)) editor.setParasitics(net, parasitics);
  }
}
