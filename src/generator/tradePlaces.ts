import type { Design } from '../design/design.js';
import type { Position } from '../design/edits.js';
import { ORIENTATIONS } from '../design/geometry.js';
import { PlacementStatus, type InstanceId } from '../design/netlist.js';
import { groupBy } from '../util/groupBy.js';

/** A small change of placement that stays legal: so many pairs of equal cells trade places. */
export function tradePlaces({ netlist }: Design, pairs: number): { moveCell: Position & { name: string } }[] {
  const movable = [...netlist.instanceNames.keys()].filter(
    (instance) => netlist.instanceStatus[instance] === PlacementStatus.placed,
  );
  const moveTo = (instance: InstanceId, other: InstanceId): ReturnType<typeof tradePlaces>[number] => ({
    moveCell: {
      name: netlist.instanceNames[instance],
      x: netlist.instanceX[other],
      y: netlist.instanceY[other],
      orientation: ORIENTATIONS[netlist.instanceOrientation[other]],
    },
  });
  return [...groupBy(movable, (instance) => netlist.instanceCell[instance]).values()]
    .flatMap((like) => like.flatMap((instance, at) => (at % 50 === 49 ? [[like[at - 9], instance]] : [])))
    .slice(0, pairs)
    .flatMap(([a, b]) => [moveTo(a, b), moveTo(b, a)]);
}
