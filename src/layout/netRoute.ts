import type { Design } from '../design/design.js';
import type { Point } from '../design/geometry.js';
import { NONE, type NetId, type PinId } from '../design/netlist.js';
import type { Route } from '../design/wires.js';
import { estimateTree } from './estimateTree.js';
import type { PointTree } from './steinerBuilder.js';

/** The net's own route, else its estimate on `layer`, with `root` on node 0. Null where a pin is not placed. */
export function netRoute(design: Design, net: NetId, root: PinId, layer: number): Route | null {
  const own = design.routes.get(net);
  if (own) return rootedAt(own, own.pin.indexOf(root));
  const tree = estimateTree(design.netlist, net, root);
  return tree && routeOfTree(tree, layer);
}

export function routeOfTree({ size, x, y, parent, pin }: PointTree, layer: number): Route {
  return {
    x: x.slice(0, size),
    y: y.slice(0, size),
    parent: parent.slice(0, size),
    layer: new Uint8Array(size).fill(layer),
    pin: pin.slice(0, size),
    site: null,
  };
}

export type RouteNode = Point & { parent: number; layer: number; pin: PinId };

export function routeOfNodes(nodes: RouteNode[]): Route {
  return {
    x: Float64Array.from(nodes, ({ x }) => x),
    y: Float64Array.from(nodes, ({ y }) => y),
    parent: Int32Array.from(nodes, ({ parent }) => parent),
    layer: Uint8Array.from(nodes, ({ layer }) => layer),
    pin: Int32Array.from(nodes, ({ pin }) => pin),
    site: null,
  };
}

/** The same wires, hanging from another node. */
export function rootedAt(route: Route, root: number): Route {
  if (root <= 0) return route;
  const parent = route.parent.slice();
  const layer = route.layer.slice();
  const order: number[] = [];
  for (let node = root, below = NONE; node !== NONE; below = node, node = route.parent[node]) {
    parent[node] = below;
    layer[node] = route.layer[below === NONE ? node : below];
    order.push(node);
  }
  const onPath = new Set(order);
  for (let node = 0; node < parent.length; node++) if (!onPath.has(node)) order.push(node);
  const position = new Int32Array(order.length);
  order.forEach((node, at) => (position[node] = at));
  const { site } = route;
  return {
    x: Float64Array.from(order, (node) => route.x[node]),
    y: Float64Array.from(order, (node) => route.y[node]),
    parent: Int32Array.from(order, (node) => (parent[node] === NONE ? NONE : position[parent[node]])),
    layer: Uint8Array.from(order, (node) => layer[node]),
    pin: Int32Array.from(order, (node) => route.pin[node]),
    site: site && Uint8Array.from(order, (node) => site[node]),
  };
}
