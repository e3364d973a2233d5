import { makeDesign, type Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import type { GivenGraph } from '../../design/floorplan.js';
import type { Rect } from '../../design/geometry.js';
import { byName } from '../../design/library.js';
import { Netlist, NONE } from '../../design/netlist.js';
import { makeWireLayer } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import type { SourceFile } from '../input/sourceFile.js';
import { addIdealPort } from './addIdealPort.js';
import { bufferCells } from './bufferCells.js';
import { designJsonSchema, type DesignJson } from './designJsonSchema.js';
import { JsonDocument, type JsonPath } from './jsonDocument.js';
import { routeOfTreeJson } from './routeOfTreeJson.js';

/** Pins become ports, named `net/pin` where their own name is not unique. */
export function readDesignJson(file: SourceFile): Design {
  const document = new JsonDocument(file);
  const json = document.parse(designJsonSchema);
  checkSense(json, document);
  const netlist = new Netlist({ cells: json.buffers.flatMap(bufferCells).sort(byName), voltage: null });
  const layers = json.layers.map((layer) => ({
    ...makeWireLayer(layer.name, layer.resistancePerUm, layer.capacitancePerUm),
    inductance: layer.inductancePerUm ?? 0,
  }));
  const design = makeDesign(json.name, netlist, {
    floorplan: {
      die: json.die ?? null,
      rows: [],
      blockages: json.blockages ?? [],
      grid: json.grid ?? null,
      databaseUnits: null,
      ...(json.graph && { graph: graphOf(json, document) }),
      ...(json.sites && { bufferSites: json.sites.map(({ x, y, capacity = 1 }) => ({ x, y, capacity })) }),
    },
    wires: { layers, signalLayer: 0, clockLayer: 0 },
    delayModel: { wire: 'elmore', load: 'lumped' },
  });
  if (json.maxSlew !== undefined) design.constraints.limits.push({ kind: 'slew', pin: null, value: json.maxSlew });

  const pinNames = json.nets.flatMap(({ pins }) => pins.map(({ name }) => name));
  const isUnique = new Set(pinNames).size === pinNames.length;
  json.nets.forEach((entry, at) => {
    const net = netlist.addNet(entry.name);
    const pins = entry.pins.map((pin, index) => {
      const name = isUnique ? pin.name : `${entry.name}/${pin.name}`;
      if (netlist.findPort(name) !== NONE)
        throw document.error(['nets', at, 'pins', index], `two pins are named ${excerpt(name)}`);
      return addIdealPort(design, name, pin);
    });
    for (const pin of pins) netlist.connect(pin, net);
    const fault = (path: JsonPath, cause: string): InputError => document.error(['nets', at, 'tree', ...path], cause);
    if (entry.tree)
      design.routes.set(
        net,
        routeOfTreeJson(
          entry,
          pins,
          layers.map(({ name }) => name),
          fault,
        ),
      );
  });
  return design;
}

function graphOf({ graph, layers }: DesignJson, document: JsonDocument): GivenGraph {
  const finder = (items: { name: string }[], kind: string) => {
    const indices = new Map(items.map(({ name }, index) => [name, index]));
    return (name: string, edge: number): number => {
      if (!indices.has(name)) throw document.error(['graph', 'edges', edge], `there is no ${kind} ${excerpt(name)}`);
      return indices.get(name)!;
    };
  };
  const [nodeOf, layerOf] = [finder(graph!.nodes, 'node'), finder(layers, 'layer')];
  return {
    nodes: graph!.nodes.map(({ x, y, site = false }) => ({ x, y, isSite: site })),
    edges: graph!.edges.map((edge, at) => ({
      from: nodeOf(edge.from, at),
      to: nodeOf(edge.to, at),
      layers: edge.layers?.map((name) => layerOf(name, at)) ?? [...layers.keys()],
    })),
  };
}

/** What the schema cannot say. */
function checkSense(json: DesignJson, document: JsonDocument): void {
  const checkUnique = (items: { name: string }[], path: JsonPath): void => {
    const seen = new Set<string>();
    const twin = items.findIndex(({ name }) => seen.size === seen.add(name).size);
    if (twin >= 0) throw document.error([...path, twin, 'name'], `the name ${excerpt(items[twin].name)} is used twice`);
  };
  const checkRect = ({ x0, y0, x1, y1 }: Rect, path: JsonPath): void => {
    if (x0 > x1 || y0 > y1) throw document.error(path, 'x0 and y0 must not be above x1 and y1');
  };
  for (const list of ['layers', 'buffers', 'nets'] as const) checkUnique(json[list], [list]);
  const taken = json.buffers.findIndex(({ name }) =>
    json.buffers.some((other) => other.reverse && name === `${other.name}_turned`),
  );
  if (taken >= 0) throw document.error(['buffers', taken, 'name'], 'this is the name of another buffer, turned round');
  json.blockages?.forEach((blockage, at) => checkRect(blockage, ['blockages', at]));
  checkUnique(json.graph?.nodes ?? [], ['graph', 'nodes']);
  if (json.die) checkRect(json.die, ['die']);
  json.nets.forEach(({ pins, tree = [] }, at) => {
    checkUnique(pins, ['nets', at, 'pins']);
    checkUnique(tree, ['nets', at, 'tree']);
    const idle = pins.findIndex(({ driver, sink }) => !driver && !sink);
    if (idle >= 0) throw document.error(['nets', at, 'pins', idle], 'a pin needs a driver or a sink');
    if (!pins.some(({ driver }) => driver)) throw document.error(['nets', at, 'pins'], 'no pin drives the net');
    if (!pins.some(({ sink }) => sink)) throw document.error(['nets', at, 'pins'], 'the net has no sink');
  });
}
