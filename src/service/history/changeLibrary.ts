import type { Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import { haveSamePins, type Cell, type Library } from '../../design/library.js';
import { NONE, type Netlist } from '../../design/netlist.js';
import { netlistFromColumns, netlistToColumns } from '../designs/netlistColumns.js';
import { changeScenes, chosenScenes, wholeScenesOf } from '../designs/wholeScenes.js';

/** Of one scene, or of all. One library cannot stand for several corners, so those need a scene's name. */
export function changeLibrary(design: Design, library: Library, scene: string | null | undefined): void {
  const chosen = chosenScenes(design, scene);
  if (chosen.some((each) => each.library !== chosen[0].library))
    throw new InputError('BAD_VALUE', 'The scenes have different libraries: name the scene that this one is for');
  if (chosen.length === wholeScenesOf(design).length) design.netlist = withLibrary(design.netlist, library);
  else changeScenes(design, (each) => (each.name === scene ? { library: asCorner(design.netlist, library) } : {}));
}

function fits(cell: Cell, other: Cell | undefined): other is Cell {
  return other !== undefined && haveSamePins(cell, other) && cell.width === other.width;
}

function lacking({ name }: Cell, why: string): InputError {
  return new InputError('UNKNOWN_CELL', `The library has no ${name} with the pins and width that ${why}`);
}

function withLibrary(netlist: Netlist, library: Library): Netlist {
  const ids = new Map(library.cells.map(({ name }, id) => [name, id]));
  const columns = netlistToColumns(netlist);
  const instanceCell = columns.instanceCell.map((old) => {
    if (old === NONE) return NONE;
    const cell = netlist.library.cells[old];
    const id = ids.get(cell.name) ?? NONE;
    if (fits(cell, library.cells[id])) return id;
    throw lacking(cell, 'the design uses');
  });
  return netlistFromColumns({ ...columns, instanceCell }, library);
}

/** With the cells of the other scenes, under the same ids. What they bar or protect holds in it too. */
function asCorner(netlist: Netlist, library: Library): Library {
  const byName = new Map(library.cells.map((cell) => [cell.name, cell]));
  const used = new Set(netlist.instanceCell.subarray(0, netlist.instanceCount));
  const cells = netlist.library.cells.map((cell, id) => {
    const { area, dontUse, dontTouch } = cell;
    const other = byName.get(cell.name);
    if (fits(cell, other)) return { ...other, area, dontUse, ...(dontTouch && { dontTouch }) };
    const isNeverTimed = cell.library === null || cell.pins.length === 0 || (dontUse !== null && !used.has(id));
    if (isNeverTimed) return cell;
    throw lacking(cell, 'it has in the other scenes');
  });
  return { ...library, cells };
}
