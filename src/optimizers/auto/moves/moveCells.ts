import { needsOtherRoom } from '../../../design/library.js';
import { PlacementStatus } from '../../../design/netlist.js';
import { squeezeIn } from '../../../layout/nudge.js';
import type { MakeMove, PendingCell } from './move.js';

/** Gives new and resized cells a legal place, the most critical first, and pushes their neighbours aside for it. */
export const moveCells: MakeMove = ({ netlist, editor, sites }) => ({
  commit(commit) {
    const { cells } = netlist.library;
    const needsRoom = ({ instance, cell, at }: PendingCell): boolean =>
      at !== null ||
      (netlist.instanceStatus[instance] !== PlacementStatus.unplaced &&
        needsOtherRoom(netlist.cellOf(instance), cells[cell]));
    const growing = commit.pending
      .filter(needsRoom)
      .sort((a, b) => b.multiplier - a.multiplier || Number(a.isDriver) - Number(b.isDriver));
    for (const each of commit.pending) if (!needsRoom(each)) editor.resize(each.instance, each.cell);
    for (const { instance, cell, at } of growing) {
      editor.resize(instance, cell);
      if (at) editor.move(instance, at.x - cells[cell].width / 2, at.y - cells[cell].height / 2, 0);
      if (squeezeIn(editor, sites, instance, (other) => commit.sketch.permissions.mayPush(other))) continue;
      commit.failure = 'The rows have no room for more cells';
      return;
    }
  },
});
