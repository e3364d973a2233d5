import { isDeepStrictEqual } from 'node:util';
import type { Point } from '../../../design/geometry.js';
import type { RepeaterModel } from '../../../design/repeaterLibrary.js';
import { Obstacles } from '../../../layout/obstacles.js';
import { groupBy } from '../../../util/groupBy.js';
import { buildIfAllowed, buildIfBetter } from '../../net/applyBuffering.js';
import { addNode, startBuffering } from '../../net/buffering.js';
import { Workspace } from '../../workspace.js';
import type { CandidateBlock } from './candidateBlocks.js';
import type { Connection } from './connections.js';
import type { BlockLayout } from './layOutBlocks.js';

/** Pushes the circuit blocks apart, and builds each net's chains of repeaters into their slots. Gives the repeaters built, by block. */
export function buildChains(
  work: Workspace,
  connections: Connection[],
  layout: BlockLayout,
  model: RepeaterModel,
): Map<CandidateBlock, number> {
  const { netlist, editor, design } = work;
  const isFloorplan = layout.moves.size > 0;
  if (isFloorplan && !isDeepStrictEqual(layout.die, design.floorplan.die)) editor.growDie(layout.die);
  for (const [block, { x0, y0 }] of layout.moves) {
    if (x0 !== netlist.instanceX[block] || y0 !== netlist.instanceY[block])
      editor.move(block, x0, y0, netlist.instanceOrientation[block]);
  }
  work.sites.obstacles = new Obstacles(design);

  const built = new Map<CandidateBlock, number>();
  for (const [problem, ofNet] of groupBy(connections, (connection) => connection.problem)) {
    const blocks = ofNet.flatMap((connection) => connection.blocks ?? []);
    if (blocks.length === 0) continue;
    const taken = new Map<CandidateBlock, number>();
    const nextSlot = (block: CandidateBlock): Point => {
      taken.set(block, (taken.get(block) ?? built.get(block) ?? 0) + 1);
      return layout.blocks.get(block)!.slots[taken.get(block)! - 1];
    };
    const buffering = startBuffering(problem, problem.defaultLayer, 'estimated');
    const repeater = problem.repeaters.indexOf(model);
    for (const { blocks: stops, sinks } of ofNet) {
      let end = 0;
      for (const block of stops ?? []) end = addNode(buffering, end, nextSlot(block), { repeater });
      for (const sink of sinks) addNode(buffering, end, problem.sinks[sink], { sink });
    }
    // In a circuit, the two-pin model is only a guess at what the timer will say.
    const isKept = (isFloorplan ? buildIfAllowed : buildIfBetter)(work, problem, buffering);
    if (isKept) for (const [block, count] of taken) built.set(block, count);
  }
  return built;
}
