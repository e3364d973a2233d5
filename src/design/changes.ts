import { excerpt } from '../util/excerpt.js';
import type { Design } from './design.js';
import { InputError } from './diagnostics.js';
import type { Editor } from './editor.js';
import type { NamedRoute, Position } from './edits.js';
import type { Blockage } from './floorplan.js';
import { ORIENTATIONS, type Orientation, type Point, type Rect } from './geometry.js';
import { haveSamePins } from './library.js';
import { NONE, type NetId } from './netlist.js';
import type { Route } from './wires.js';

/** The changes to a netlist, its placement and its wires. They go by name, and lengths are in µm. */
interface NetlistChanges {
  growDie: Rect;
  addCell: { name: string; cell: string; position: Position | null; region?: string };
  removeCell: string;
  resizeCell: { name: string; cell: string };
  moveCell: { name: string; orientation?: Orientation | null } & Point;
  movePort: { name: string } & Point;
  addNet: string;
  /** Adds the net if it is missing, and gives it exactly these pins. */
  setNet: { name: string; pins: string[] };
  removeNet: string;
  connectPin: { pin: string; net: string | null };
  setWireRule: { net: string; rule: string };
  setRoute: NamedRoute;
}

/** The changes that only a revision may make. They need the readers, so `service/history/applyChanges.ts` makes them. */
interface RuleChanges {
  addBlockage: Blockage;
  removeBlockage: string;
  /** SDC, in ps, fF and Ω. */
  setConstraints: string;
  removeConstraint: string;
  setRequiredTime: { port: string; time: number | null };
  useLibrary: string;
}

type Changes = NetlistChanges & RuleChanges;

/** One change that a user's edit or a solution makes; exactly one field is set. They are stored, so only add to them. */
export type DesignChange = { [Kind in keyof Changes]?: Changes[Kind] | null } & {
  /** Beside a change of constraints or of the library: the one scene that it is for. */
  scene?: string | null;
};

const APPLY: { [Kind in keyof NetlistChanges]: (editor: Editor, change: NetlistChanges[Kind]) => void } = {
  growDie: (editor, die) => editor.growDie(die),
  addCell(editor, { name, cell, position, region }) {
    const { netlist, floorplan } = editor.design;
    absent(netlist.findInstance(name), 'cell', name);
    const [x, y, orientation] = position ? coordinates(name, position) : [NaN, NaN, 0];
    if (region !== undefined && !floorplan.regions?.some((each) => each.name === region))
      existing(NONE, 'region', region);
    editor.setRegion(editor.addInstance(name, libraryCellOf(editor, cell), x, y, orientation), region);
  },
  removeCell: (editor, name) => editor.removeInstance(instanceOf(editor, name)),
  resizeCell(editor, { name, cell }) {
    const { netlist } = editor.design;
    const [instance, cellId] = [instanceOf(editor, name), libraryCellOf(editor, cell)];
    if (!haveSamePins(netlist.library.cells[cellId], netlist.cellOf(instance)))
      throw new InputError('BAD_VALUE', `${name} cannot become a ${cell}, which has other pins`);
    editor.resize(instance, cellId);
  },
  moveCell(editor, { name, x, y, orientation }) {
    const instance = instanceOf(editor, name);
    orientation ??= ORIENTATIONS[editor.design.netlist.instanceOrientation[instance]];
    editor.move(instance, ...coordinates(name, { x, y, orientation }));
  },
  movePort(editor, { name, x, y }) {
    const { netlist } = editor.design;
    const { pin } = Object.assign(netlist.portOf(existing(netlist.findPort(name), 'port', name)), { x, y });
    if (netlist.pinNet[pin] !== NONE) editor.setRoute(netlist.pinNet[pin], null);
  },
  addNet(editor, name) {
    absent(editor.design.netlist.findNet(name), 'net', name);
    editor.addNet(name);
  },
  setNet(editor, { name, pins: pinNames }) {
    const { netlist } = editor.design;
    const pins = new Set(pinNames.map((pin) => pinOf(editor, pin)));
    const net = netlist.findNet(name) === NONE ? editor.addNet(name) : netlist.findNet(name);
    for (const pin of netlist.pinsOf(net)) if (!pins.has(pin)) editor.connect(pin, NONE);
    for (const pin of pins) editor.connect(pin, net);
  },
  removeNet: (editor, name) => editor.removeNet(netOf(editor, name)),
  connectPin: (editor, { pin, net }) => editor.connect(pinOf(editor, pin), net === null ? NONE : netOf(editor, net)),
  setWireRule: (editor, { net, rule }) => editor.setWireRule(netOf(editor, net), rule),
  setRoute(editor, route) {
    const net = netOf(editor, route.net);
    editor.setRoute(net, routeOf(editor.design, net, route));
  },
};

/** Makes a change to the netlist as it is, whether or not the result is legal. It passes over a change to the rules. */
export function applyChange(editor: Editor, change: DesignChange): void {
  for (const kind of Object.keys(change) as (keyof NetlistChanges)[])
    if (change[kind] != null) APPLY[kind]?.(editor, change[kind] as never);
}

export function existing(id: number, kind: string, name: string): number {
  if (id === NONE) throw new InputError('NOT_FOUND', `The design has no ${kind} ${excerpt(name)}`);
  return id;
}

function absent(id: number, kind: string, name: string): void {
  if (id !== NONE) throw new InputError('NAME_TAKEN', `The design has a ${kind} ${excerpt(name)} already`);
}

const instanceOf = ({ design }: Editor, name: string): number =>
  existing(design.netlist.findInstance(name), 'cell', name);
const netOf = ({ design }: Editor, name: string): number => existing(design.netlist.findNet(name), 'net', name);
const pinOf = ({ design }: Editor, name: string): number => existing(design.netlist.findPin(name), 'pin', name);
const libraryCellOf = ({ design }: Editor, name: string): number =>
  existing(design.netlist.findCell(name), 'library cell', name);

function coordinates(name: string, { x, y, orientation }: Position): [number, number, number] {
  if (!Number.isFinite(x + y)) throw new InputError('BAD_VALUE', `${name} is placed at (${x}, ${y})`);
  return [x, y, existing(ORIENTATIONS.indexOf(orientation), 'orientation', orientation)];
}

/** A route without nodes returns the net to an estimate. */
function routeOf({ netlist, wires }: Design, net: NetId, { net: name, nodes }: NamedRoute): Route | null {
  if (nodes.length === 0) return null;
  const isTree = nodes.every(({ parent }, node) => (node === 0 ? parent === NONE : parent >= 0 && parent < node));
  if (!isTree || !nodes.every(({ x, y }) => Number.isFinite(x + y))) {
    throw new InputError('BAD_VALUE', `The route of ${name} is not a tree of finite points`);
  }
  const pin = Int32Array.from(nodes, (node) =>
    node.pin === null ? NONE : existing(netlist.findPin(node.pin), 'pin', node.pin),
  );
  const reached = pin.filter((each) => each !== NONE).sort();
  if (reached.join() !== netlist.pinsOf(net).join()) {
    throw new InputError('BAD_VALUE', `The route of ${name} does not reach each of its pins once`);
  }
  const layers = wires.layers.map((layer) => layer.name);
  return {
    x: Float64Array.from(nodes, ({ x }) => x),
    y: Float64Array.from(nodes, ({ y }) => y),
    parent: Int32Array.from(nodes, ({ parent }) => parent),
    layer: Uint8Array.from(nodes, ({ layer }) => existing(layers.indexOf(layer), 'layer', layer)),
    pin,
    site: null,
  };
}
