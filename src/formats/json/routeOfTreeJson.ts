import { InputError } from '../../design/diagnostics.js';
import { NONE, type PinId } from '../../design/netlist.js';
import type { Route } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import type { NetJson } from './designJsonSchema.js';
import type { JsonPath } from './jsonDocument.js';

/** A net's `tree`, whose nodes may come in any order, as a route from its first pin. */
export function routeOfTreeJson(
  { pins, tree = [] }: NetJson,
  pinIds: PinId[],
  layers: string[],
  fault: (path: JsonPath, cause: string) => InputError,
): Route {
  const pinIndex = new Map(pins.map(({ name }, index) => [name, index]));
  const children = new Map<string, number[]>();
  tree.forEach(({ name, parent, x, y, layer }, at) => {
    if ((parent === undefined) !== (name === pins[0].name))
      throw fault([at], 'every node but the first pin names its parent');
    if (!pinIndex.has(name) && (x === undefined || y === undefined))
      throw fault([at], `${excerpt(name)} is no pin, so it needs x and y`);
    if (layer !== undefined && !layers.includes(layer))
      throw fault([at, 'layer'], `there is no layer ${excerpt(layer)}`);
    if (parent !== undefined && !children.get(parent)?.push(at)) children.set(parent, [at]);
  });

  const nodes: (NonNullable<NetJson['tree']>[number] & { above: number })[] = [{ name: pins[0].name, above: NONE }];
  for (const [above, { name }] of nodes.entries())
    for (const at of children.get(name) ?? []) nodes.push({ ...tree[at], above });
  const reached = new Set(nodes.map(({ name }) => name));
  const lost = tree.findIndex(({ name }) => !reached.has(name));
  if (lost >= 0)
    throw fault([lost, 'parent'], `the parents of ${excerpt(tree[lost].name)} do not lead to the first pin`);
  const missing = pins.find(({ name }) => !reached.has(name));
  if (missing) throw fault([], `the tree lacks the pin ${excerpt(missing.name)}`);

  const pinOf = (name: string): number => pinIndex.get(name) ?? NONE;
  return {
    x: Float64Array.from(nodes, (node) => (pins[pinOf(node.name)] ?? node).x),
    y: Float64Array.from(nodes, (node) => (pins[pinOf(node.name)] ?? node).y),
    parent: Int32Array.from(nodes, ({ above }) => above),
    layer: Uint8Array.from(nodes, ({ layer }) => (layer === undefined ? 0 : layers.indexOf(layer))),
    pin: Int32Array.from(nodes, ({ name }) => pinIds[pinOf(name)] ?? NONE),
    site: Uint8Array.from(nodes, ({ site }) => (site ? 1 : 0)),
  };
}
