import { applyChange, existing, type DesignChange } from '../../design/changes.js';
import { cloneDesign, type Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { Editor } from '../../design/editor.js';
import type { Point } from '../../design/geometry.js';
import type { Library } from '../../design/library.js';
import { keptOutline } from '../../formats/def/keptText.js';
import { FieldError } from '../../store/fieldError.js';
import { changeConstraints } from './changeConstraints.js';
import { changeLibrary } from './changeLibrary.js';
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

export function fieldOfChange(change: DesignChange): keyof DesignChange {
  return Object.keys(change).find((field) => field !== 'scene') as keyof DesignChange;
}

export function kindOfChange(change: DesignChange): ItemKind {
  return KINDS_OF_CHANGES[fieldOfChange(change)] ?? 'CELL';
}

/** Whether it changes how the design is timed, rather than the design. */
export function changesRules(change: DesignChange): boolean {
  return ['CONSTRAINT', 'TECHNOLOGY'].includes(kindOfChange(change));
}

/** A copy whose floorplan may be changed too. Constraints and libraries are replaced, and never changed in place. */
export function copyForChanges(design: Design): Design {
  return { ...cloneDesign(design), floorplan: { ...design.floorplan } };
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
  const { scene, ...fields } = change;
  if (Object.values(fields).filter((value) => value != null).length !== 1)
    throw new InputError('BAD_VALUE', 'A change sets exactly one of its fields');
  if (scene != null && !changesRules(change))
    throw new InputError('BAD_VALUE', 'All scenes share the design: only constraints and the library can be for one');
  if (change.useLibrary) changeLibrary(design, libraries.get(change.useLibrary)!, scene);
  applyChange(new Editor(design), checked(design, change));
  changeBlockages(design, change);
  if (kindOfChange(change) === 'CONSTRAINT') changeConstraints(design, change, warn);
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

function changeBlockages({ floorplan }: Design, { addBlockage, removeBlockage }: DesignChange): void {
  if (addBlockage) {
    if (addBlockage.x0 > addBlockage.x1 || addBlockage.y0 > addBlockage.y1)
      throw new InputError('BAD_VALUE', 'x0 and y0 must not be above x1 and y1');
    floorplan.blockages = [...floorplan.blockages, { ...addBlockage }];
  }
  if (removeBlockage != null) {
    const at = existing(floorplan.blockages.map(blockageName).indexOf(removeBlockage), 'blockage', removeBlockage);
    floorplan.blockages = floorplan.blockages.toSpliced(at, 1);
  }
}
