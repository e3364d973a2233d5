import { NONE, type CellId } from '../../../../design/netlist.js';
import type { Visit } from '../../relax/visit.js';
import { treeOfStages, type BufferTree, type StageEnd } from '../../sketch/logicalNet.js';

/** Where no repeater may be added: offers each one of the net its other sizes and, if it is a buffer, its removal. */
export function trimTree(visit: Visit): void {
  const { sketch, net } = visit;
  for (const instance of net.tree.instance.filter((each) => each !== NONE)) {
    const present = net.tree.cell[net.tree.instance.indexOf(instance)];
    const sizes = sketch.permissions.cellsFor(instance, present).slice(1);
    const choices = [
      ...sizes.filter((cell) => sketch.facts.isTimedRepeater(cell)),
      ...(sketch.facts.inverts[present] ? [] : [NONE]),
    ];
    for (const cell of choices)
      visit.offer(treeOfStages(stagesWith(net.tree, instance, cell), sketch.facts), sketch.cellOf(net));
  }
}

/** The tree's stages, with another cell for one repeater; NONE leaves that out. */
function stagesWith(tree: BufferTree, repeater: number, newCell: CellId): StageEnd {
  const gates: StageEnd[] = [];
  for (let node = 0; node < tree.size; node++) {
    const [x, y, sink, instance] = [tree.x[node], tree.y[node], tree.sink[node], tree.instance[node]];
    const end = { x, y, sink, instance, cell: instance === repeater ? newCell : tree.cell[node], loads: [] };
    const gate = gates[tree.parent[node]];
    if (node > 0 && (end.cell !== NONE || sink !== NONE)) gate.loads.push(end);
    gates.push(node === 0 || end.cell !== NONE ? end : gate);
  }
  return gates[0];
}
