import { applyChange, existing, type DesignChange } from '../../design/changes.js';
import { emptyConstraints, makePortEnvironment } from '../../design/constraints.js';
import { cloneDesign, type Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { Editor } from '../../design/editor.js';
import type { Point } from '../../design/geometry.js';
import { haveSamePins, type Library } from '../../design/library.js';
import { Netlist, NONE } from '../../design/netlist.js';
import { keptOutline } from '../../formats/def/keptText.js';
import { memoryFile } from '../../formats/input/sourceFile.js';
import { readSdc } from '../../formats/sdc/readSdc.js';
import { withDontUse } from '../../formats/withDontUse.js';
import { FieldError } from '../../store/fieldError.js';
import { netlistFromColumns, netlistToColumns } from '../designs/netlistColumns.js';
import { constraintItems, withItemsFrom } from './constraintItems.js';
import { blockageName, type ItemKind } from './differences.js';

/** Any other change is one of a cell. */
const KINDS_OF_CHANGES: Partial<Record<keyof DesignChange, ItemKind>> = {
  movePort: 'PORT',
  setNet: 'NET',
  removeNet: 'NET',
  addBlockage: 'BLOCKAGE',
  removeBlockage: 'BLOCKAGE',
  setConstraints: 'CONSTRAINT',
  removeConstraint: 'CONSTRAINT',
  setRequiredTime: 'CONSTRAINT',
  useLibrary: 'TECHNOLOGY',
};

export function kindOfChange(change: DesignChange): ItemKind {
  return KINDS_OF_CHANGES[Object.keys(change)[0] as keyof DesignChange] ?? 'CELL';
}

/** Whether it changes how the design is timed, rather than the design. */
export function changesRules(change: DesignChange): boolean {
  return ['CONSTRAINT', 'TECHNOLOGY'].includes(kindOfChange(change));
}

/** A copy whose floorplan and constraints may be changed too. */
export function copyForChanges(design: Design): Design {
  return {
    ...cloneDesign(design),
    floorplan: { ...design.floorplan },
    constraints: structuredClone(design.constraints),
  };
}

/** `libraries` holds those that the changes name, by id. */
export function applyChanges(
  original: Design,
  changes: DesignChange[],
  libraries: Map<string, Library>,
  warn: Warn,
): Design {
  const design = copyForChanges(original);
  changes.forEach((change, index) => {
    try {
      applyUserChange(design, change, libraries, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new FieldError(error.code, `Change ${index + 1}: ${error.message}`, ['changes', `${index}`]);
    }
  });
  return design;
}

export function applyUserChange(
  design: Design,
  change: DesignChange,
  libraries: Map<string, Library>,
  warn: Warn,
): void {
  if (Object.values(change).filter((value) => value != null).length !== 1)
    throw new InputError('BAD_VALUE', 'A change sets exactly one of its fields');
  if (change.useLibrary) design.netlist = withLibrary(design.netlist, libraries.get(change.useLibrary)!);
  applyChange(new Editor(design), checked(design, change));
  changeRules(design, change, warn);
}

/** What a user typed must lie on the die, and goes to the DEF's grid. A solution's changes pass the evaluator instead. */
function checked({ floorplan, verbatim }: Design, change: DesignChange): DesignChange {
  const { moveCell, movePort, setNet } = change;
  const { die, databaseUnits: units } = floorplan;
  const onDie = <Move extends Point>(move: Move): Move => {
    const [{ x, y }, { x0, y0, x1, y1 }] = [move, die ?? { x0: -1e9, y0: -1e9, x1: 1e9, y1: 1e9 }];
    if (!(x >= x0 && x <= x1 && y >= y0 && y <= y1))
      throw new InputError('BAD_VALUE', `(${x}, ${y}) is outside the die`);
    return units ? { ...move, x: Math.round(x * units) / units, y: Math.round(y * units) / units } : move;
  };
  if (movePort && keptOutline(verbatim))
    throw new InputError('BAD_VALUE', "A DEF's pin has shapes of its own: push a new DEF to move it");
  if (setNet && !/^[^\s\p{Cc}]+$/u.test(setNet.name))
    throw new InputError('BAD_VALUE', "A net's name has no spaces or control characters");
  return { ...change, moveCell: moveCell && onDie(moveCell), movePort: movePort && onDie(movePort) };
}

function changeRules(design: Design, change: DesignChange, warn: Warn): void {
  const { addBlockage, removeBlockage, setConstraints, removeConstraint, setRequiredTime } = change;
  const { floorplan, netlist } = design;
  if (addBlockage) {
    if (addBlockage.x0 > addBlockage.x1 || addBlockage.y0 > addBlockage.y1)
      throw new InputError('BAD_VALUE', 'x0 and y0 must not be above x1 and y1');
    floorplan.blockages = [...floorplan.blockages, { ...addBlockage }];
  }
  if (removeBlockage != null) {
    const at = existing(floorplan.blockages.map(blockageName).indexOf(removeBlockage), 'blockage', removeBlockage);
    floorplan.blockages = floorplan.blockages.toSpliced(at, 1);
  }
  if (setConstraints != null) {
    const read = readSdc(
      { files: [memoryFile('setConstraints', setConstraints)], skipsMissingFiles: true },
      design,
      { time: 1, capacitance: 1, resistance: 1 },
      warn,
      design.constraints,
    );
    Object.assign(design, { constraints: read.constraints, wires: read.wires });
    Object.assign(netlist, { library: withDontUse(netlist.library, read.dontUse, 'set_dont_use', warn) });
  }
  if (removeConstraint != null) {
    if (!constraintItems(design.constraints).has(removeConstraint)) existing(NONE, 'constraint', removeConstraint);
    design.constraints = withItemsFrom(design.constraints, emptyConstraints(), new Set([removeConstraint]));
  }
  if (setRequiredTime) {
    const { port, time = null } = setRequiredTime;
    existing(netlist.findPort(port), 'port', port);
    const { ports } = design.constraints;
    if (!ports.some((each) => each.port === port)) ports.push(makePortEnvironment(port));
    ports.find((each) => each.port === port)!.required = [time, time, null, null];
  }
}

function withLibrary(netlist: Netlist, library: Library): Netlist {
  const ids = new Map(library.cells.map(({ name }, id) => [name, id]));
  const columns = netlistToColumns(netlist);
  const instanceCell = columns.instanceCell.map((old) => {
    if (old === NONE) return NONE;
    const cell = netlist.library.cells[old];
    const id = ids.get(cell.name);
    if (id !== undefined && haveSamePins(cell, library.cells[id]) && cell.width === library.cells[id].width) return id;
    throw new InputError(
      'UNKNOWN_CELL',
      `The library has no ${cell.name} with the pins and width that the design uses`,
    );
  });
  return netlistFromColumns({ ...columns, instanceCell }, library);
}
