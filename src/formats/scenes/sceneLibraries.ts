import type { Constraints } from '../../design/constraints.js';
import type { Warn } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import { NONE, type Netlist } from '../../design/netlist.js';
import { memoized, withEqualsShared } from '../../util/sharing.js';
import type { LibraryFiles } from '../readLibrary.js';
import { withDontUse } from '../withDontUse.js';
import { checkMismatches } from './alignCorners.js';
import type { Mode } from './readModes.js';

/** Each scene's library, with the ids of the netlist's own. What any scene bars or protects, all of them do. */
export function sceneLibraries(
  netlist: Netlist,
  files: LibraryFiles | null,
  modes: Mode[],
  dontUse: string[],
  warn: Warn,
): Library[] {
  // The netlist has the first scene's cells, and those of its own, such as black boxes.
  const inNetlist = memoized((library: Library | undefined): Library => {
    if (!library || library === files!.library) return netlist.library;
    const byName = new Map(library.cells.map((cell) => [cell.name, cell]));
    return { ...library, cells: netlist.library.cells.map((cell) => byName.get(cell.name) ?? cell) };
  });
  const corners = modes.map((_, at) => inNetlist(files?.corners[at].library));
  const barredBySdc = [...new Set(modes.flatMap((mode) => mode.dontUse))];
  const barred = withDontUse(withDontUse(corners[0], barredBySdc, 'set_dont_use', warn), dontUse, '--dont-use', warn);
  const rules = barred.cells.map((cell, id) => {
    const versions = [cell, ...corners.map(({ cells }) => cells[id])];
    const reason = versions.find((version) => version.dontUse !== null)?.dontUse ?? null;
    return { dontUse: reason, ...(versions.some(({ dontTouch }) => dontTouch) && { dontTouch: true as const }) };
  });
  if (files?.mismatches.length) {
    const names = barred.cells.filter((_, id) => rules[id].dontUse !== null).map(({ name }) => name);
    checkMismatches(
      files.mismatches,
      usedCells(
        netlist,
        modes.map(({ constraints }) => constraints),
      ),
      new Set(names),
    );
  }
  const ruled = memoized((library: Library): Library => ({
    ...library,
    cells: library.cells.map((cell, id) => ({ ...cell, ...rules[id] })),
  }));
  return withEqualsShared(corners.map(ruled));
}

function usedCells({ instanceCell, instanceCount, library }: Netlist, modes: Constraints[]): Set<string> {
  const ids = [...new Set(instanceCell.subarray(0, instanceCount))].filter((id) => id !== NONE);
  const drivers = modes.flatMap(({ ports }) => ports.flatMap(({ drivingCell }) => drivingCell));
  return new Set([...ids.map((id) => library.cells[id].name), ...drivers.flatMap((driver) => driver?.cell ?? [])]);
}
