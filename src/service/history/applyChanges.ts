import { emptyConstraints, makePortEnvironment } from '../../design/constraints.js';
import { cloneDesign, type Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { Editor } from '../../design/editor.js';
import type { Blockage } from '../../design/floorplan.js';
import { ORIENTATIONS, type Orientation, type Point } from '../../design/geometry.js';
import { haveSamePins, type Library } from '../../design/library.js';
import { Netlist, NONE } from '../../design/netlist.js';
import { keptOutline } from '../../formats/def/keptText.js';
import { excerpt } from '../../formats/input/excerpt.js';
import { memoryFile } from '../../formats/input/sourceFile.js';
import { readSdc } from '../../formats/sdc/readSdc.js';
import { withDontUse } from '../../formats/withDontUse.js';
import { FieldError } from '../../store/fieldError.js';
import { netlistFromColumns, netlistToColumns } from '../designs/netlistColumns.js';
import { constraintItems, withItemsFrom } from './constraintItems.js';
import { blockageName, type ItemKind } from './differences.js';

/** One edit to a revision; exactly one field is set. Lengths are in µm. */
export interface DesignChange {
  moveCell?: { name: string; x: number; y: number; orientation?: Orientation | null } | null;
  movePort?: { name: string; x: number; y: number } | null;
  setNet?: { name: string; pins: string[] } | null;
  removeNet?: string | null;
  addBlockage?: Blockage | null;
  removeBlockage?: string | null;
  /** SDC, in ps, fF and Ω. */
  setConstraints?: string | null;
  removeConstraint?: string | null;
  setRequiredTime?: { port: string; time: number | null } | null;
  useLibrary?: string | null;
}

const KINDS_OF_CHANGES: Record<keyof DesignChange, ItemKind> = {
  moveCell: 'CELL',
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
  return KINDS_OF_CHANGES[Object.keys(change)[0] as keyof DesignChange];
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
      applyChange(design, change, libraries, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new FieldError(error.code, `Change ${index + 1}: ${error.message}`, ['changes', `${index}`]);
    }
  });
  return design;
}

export function applyChange(design: Design, change: DesignChange, libraries: Map<string, Library>, warn: Warn): void {
  if (Object.values(change).filter((value) => value != null).length !== 1)
    throw new InputError('BAD_VALUE', 'A change sets exactly one of its fields');
  if (change.useLibrary) design.netlist = withLibrary(design.netlist, libraries.get(change.useLibrary)!);
  changeNetlist(new Editor(design), change);
  changeRules(design, change, warn);
}

function existing(id: number, kind: string, name: string): number {
  if (id === NONE) throw new InputError('NOT_FOUND', `The design has no ${kind} ${excerpt(name)}`);
  return id;
}

function changeNetlist(editor: Editor, { moveCell, movePort, setNet, removeNet }: DesignChange): void {
  const { netlist, floorplan } = editor.design;
  const { die, databaseUnits: units } = floorplan;
  const onDie = ({ x, y }: Point): [number, number] => {
    const { x0, y0, x1, y1 } = die ?? { x0: -1e9, y0: -1e9, x1: 1e9, y1: 1e9 };
    if (!(x >= x0 && x <= x1 && y >= y0 && y <= y1))
      throw new InputError('BAD_VALUE', `(${x}, ${y}) is outside the die`);
    return units ? [Math.round(x * units) / units, Math.round(y * units) / units] : [x, y];
  };
  if (moveCell) {
    const instance = existing(netlist.findInstance(moveCell.name), 'cell', moveCell.name);
    editor.move(
      instance,
      ...onDie(moveCell),
      moveCell.orientation ? ORIENTATIONS.indexOf(moveCell.orientation) : netlist.instanceOrientation[instance],
    );
  }
  if (movePort) {
    const port = netlist.portOf(existing(netlist.findPort(movePort.name), 'port', movePort.name));
    if (keptOutline(editor.design.verbatim))
      throw new InputError('BAD_VALUE', "A DEF's pin has shapes of its own: push a new DEF to move it");
    [port.x, port.y] = onDie(movePort);
    if (netlist.pinNet[port.pin] !== NONE) editor.setRoute(netlist.pinNet[port.pin], null);
  }
  if (setNet) {
    if (!/^[^\s\p{Cc}]+$/u.test(setNet.name))
      throw new InputError('BAD_VALUE', "A net's name has no spaces or control characters");
    const pins = new Set(setNet.pins.map((name) => existing(netlist.findPin(name), 'pin', name)));
    const net = netlist.findNet(setNet.name) === NONE ? editor.addNet(setNet.name) : netlist.findNet(setNet.name);
    for (const pin of netlist.pinsOf(net)) if (!pins.has(pin)) editor.connect(pin, NONE);
    for (const pin of pins) editor.connect(pin, net);
  }
  if (removeNet != null) editor.removeNet(existing(netlist.findNet(removeNet), 'net', removeNet));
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
      [memoryFile('setConstraints', setConstraints)],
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
    (ports.find((each) => each.port === port) ?? ports[ports.push(makePortEnvironment(port)) - 1]).required = [
      time,
      time,
      null,
      null,
    ];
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
