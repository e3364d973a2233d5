import type { Rect } from '../../design/geometry.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { netRoute } from '../../layout/netRoute.js';
import { Database } from '../../store/database.js';
import { inspect, sourcePins } from './inspect.js';
import { pinSlacks, type View } from './sceneViews.js';

/** A net of the revision and the nets behind the repeaters that a solution puts on it. µm and ps. */
export interface NetTree {
  wires: (Rect & { layer: string })[];
  pins: {
    name: string;
    cell: string | null;
    role: 'DRIVER' | 'SINK' | 'REPEATER';
    x: number | null;
    y: number | null;
    slack: number | null;
  }[];
}

export async function findNetTree(
  database: Database,
  { name, ...view }: View & { name: string },
): Promise<NetTree | null> {
  const subject = await inspect(database, view.id);
  const slackAt = await pinSlacks(database, view);
  const { original, design, timer } = subject;
  const { netlist, wires } = design;
  const old = original.netlist.findNet(name);
  if (old === NONE) return null;
  const tree: NetTree = { wires: [], pins: [] };
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const isAdded = (pin: PinId): boolean => pin >= original.netlist.pinCount;
  const nets = new Set(
    sourcePins(subject, old)
      .map((pin) => netlist.pinNet[pin])
      .filter((net) => net !== NONE),
  );
  for (const net of nets) {
    const pins = netlist.pinsOf(net);
    const route = netRoute(design, net, timer.graph.driversOf(net).at(0) ?? pins[0], wires.signalLayer);
    route?.parent.forEach((from, node) => {
      const [{ x, y }, layer] = [route, wires.layers[route.layer[node]]?.name];
      if (from !== NONE) tree.wires.push({ x0: x[from], y0: y[from], x1: x[node], y1: y[node], layer });
    });
    for (const pin of pins) {
      const instance = netlist.pinOwner[pin];
      if (isAdded(pin)) for (const side of [0, 1]) nets.add(netlist.pinNet[netlist.instanceFirstPin[instance] + side]);
      if (isAdded(pin) && !timer.graph.isDriver(pin)) continue;
      const role = isAdded(pin) ? 'REPEATER' : timer.graph.isDriver(pin) ? 'DRIVER' : 'SINK';
      const cell = netlist.isPort(pin) ? null : netlist.cellOf(instance).name;
      tree.pins.push({
        name: netlist.pinName(pin),
        cell,
        role,
        x: finite(netlist.pinX(pin)),
        y: finite(netlist.pinY(pin)),
        slack: finite(slackAt(pin)),
      });
    }
  }
  return tree;
}
