import { gzipSync } from 'node:zlib';
import { encode } from '@msgpack/msgpack';
import type { Design } from '../../design/design.js';
import { NONE, type InstanceId } from '../../design/netlist.js';
import { footprint, takesRoom } from '../../layout/footprint.js';
import { Database } from '../../store/database.js';
import { inspect } from './inspect.js';
import { pinSlacks, type View } from './sceneViews.js';

const ROLES = { cell: 0, macro: 1, repeater: 2 } as const;

/** All that a picture of a revision or a solution needs, as gzipped MessagePack. docs/api.md describes it. */
export async function packLayout(database: Database, view: View): Promise<Uint8Array> {
  const { original, design } = await inspect(database, view.id);
  const slackAt = await pinSlacks(database, view);
  const { netlist, floorplan } = design;
  const instances = [...netlist.instanceNames.keys()].filter((instance) => takesRoom(netlist, instance));
  const slackOf = (instance: InstanceId): number =>
    netlist
      .cellOf(instance)
      .pins.reduce((least, _, pin) => Math.min(least, slackAt(netlist.instanceFirstPin[instance] + pin)), Infinity);
  const roleOf = (instance: InstanceId): number => {
    if (instance >= original.netlist.instanceCount) return ROLES.repeater;
    return netlist.cellOf(instance).placement === 'core' ? ROLES.cell : ROLES.macro;
  };
  const boxes = new Float32Array(4 * instances.length);
  instances.forEach((instance, at) => {
    const { x0, y0, x1, y1 } = footprint(netlist, instance);
    boxes.set([x0, y0, x1, y1], 4 * at);
  });
  const layout = {
    die: floorplan.die,
    blockages: floorplan.blockages,
    ports: netlist.ports.filter(({ x }) => !Number.isNaN(x)).map(({ name, x, y }) => ({ name, x, y })),
    names: instances.map((instance) => netlist.instanceNames[instance]),
    cellNames: netlist.library.cells.map(({ name }) => name),
    cells: Uint32Array.from(instances, (instance) => netlist.instanceCell[instance]),
    roles: Uint8Array.from(instances, roleOf),
    slacks: Float32Array.from(instances, slackOf),
    boxes,
    routes: wireEnds(design),
  };
  return gzipSync(encode(layout, { ignoreUndefined: true }), { level: 3 });
}

function wireEnds({ routes }: Design): Float32Array {
  const ends: number[] = [];
  for (const { x, y, parent } of routes.values())
    parent.forEach((from, node) => from !== NONE && ends.push(x[from], y[from], x[node], y[node]));
  return Float32Array.from(ends);
}
