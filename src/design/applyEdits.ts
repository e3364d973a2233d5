import type { Design } from './design.js';
import { InputError } from './diagnostics.js';
import type { Editor } from './editor.js';
import type { Edits, NamedRoute, Position } from './edits.js';
import { ORIENTATIONS } from './geometry.js';
import { haveSamePins } from './library.js';
import { NONE, type NetId } from './netlist.js';
import type { Route } from './wires.js';

/** Edits that do not fit their design, or that would break it. */
export class IllegalEdit extends InputError {
  constructor(cause: string) {
    super('ILLEGAL_EDIT', cause);
  }
}

/** Makes the edits as they are. Whether they keep the logic and the placement legal is for the evaluator to say. */
export function applyEdits(editor: Editor, edits: Edits): void {
  const { netlist, floorplan } = editor.design;
  const instanceOf = (name: string): number => known(netlist.findInstance(name), 'instance', name);
  const netOf = (name: string): NetId => known(netlist.findNet(name), 'net', name);
  const cellOf = (name: string): number => known(netlist.findCell(name), 'library cell', name);

  if (edits.die) editor.growDie(edits.die);
  for (const name of edits.removedInstances) editor.removeInstance(instanceOf(name));
  for (const name of edits.addedNets) {
    if (netlist.findNet(name) !== NONE) throw new IllegalEdit(`The design has a net ${name} already`);
    editor.addNet(name);
  }
  for (const { net, rule } of edits.wireRules ?? []) editor.setWireRule(netOf(net), rule);
  for (const { name, cell, position, region } of edits.addedInstances) {
    if (netlist.findInstance(name) !== NONE) throw new IllegalEdit(`The design has an instance ${name} already`);
    const [x, y, orientation] = position ? coordinates(name, position) : [NaN, NaN, 0];
    if (region !== undefined && !floorplan.regions?.some((each) => each.name === region))
      throw new IllegalEdit(`The design has no region ${region}`);
    editor.setRegion(editor.addInstance(name, cellOf(cell), x, y, orientation), region);
  }
  for (const { instance, cell } of edits.resized) {
    if (!haveSamePins(netlist.library.cells[cellOf(cell)], netlist.cellOf(instanceOf(instance)))) {
      throw new IllegalEdit(`${instance} cannot become a ${cell}, which has other pins`);
    }
    editor.resize(instanceOf(instance), cellOf(cell));
  }
  for (const move of edits.moved) editor.move(instanceOf(move.instance), ...coordinates(move.instance, move));
  for (const { pin, net } of edits.connections) {
    editor.connect(known(netlist.findPin(pin), 'pin', pin), net === null ? NONE : netOf(net));
  }
  for (const name of edits.removedNets) editor.removeNet(netOf(name));
  for (const route of edits.routes) editor.setRoute(netOf(route.net), routeOf(editor.design, netOf(route.net), route));
}

function known(id: number, kind: string, name: string): number {
  if (id === NONE) throw new IllegalEdit(`The design has no ${kind} ${name}`);
  return id;
}

function coordinates(name: string, { x, y, orientation }: Position): [number, number, number] {
  if (!Number.isFinite(x) || !Number.isFinite(y)) throw new IllegalEdit(`${name} is placed at (${x}, ${y})`);
  return [x, y, known(ORIENTATIONS.indexOf(orientation), 'orientation', orientation)];
}

/** A route without nodes returns the net to an estimate. */
function routeOf({ netlist, wires }: Design, net: NetId, { net: name, nodes }: NamedRoute): Route | null {
  if (nodes.length === 0) return null;
  const isTree = nodes.every(({ parent }, node) => (node === 0 ? parent === NONE : parent >= 0 && parent < node));
  if (!isTree || !nodes.every(({ x, y }) => Number.isFinite(x + y))) {
    throw new IllegalEdit(`The route of ${name} is not a tree of finite points`);
  }
  const pin = Int32Array.from(nodes, (node) =>
    node.pin === null ? NONE : known(netlist.findPin(node.pin), 'pin', node.pin),
  );
  const reached = pin.filter((each) => each !== NONE).sort();
  if (reached.join() !== netlist.pinsOf(net).join()) {
    throw new IllegalEdit(`The route of ${name} does not reach each of its pins once`);
  }
  const layerOf = (layer: string): number =>
    known(
      wires.layers.findIndex((each) => each.name === layer),
      'layer',
      layer,
    );
  return {
    x: Float64Array.from(nodes, ({ x }) => x),
    y: Float64Array.from(nodes, ({ y }) => y),
    parent: Int32Array.from(nodes, ({ parent }) => parent),
    layer: Uint8Array.from(nodes, ({ layer }) => layerOf(layer)),
    pin,
    site: null,
  };
}
