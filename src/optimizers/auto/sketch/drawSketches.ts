import { layersOfNet } from '../../../design/layersOfNet.js';
import { FALL, RISE } from '../../../design/minMax.js';
import { NONE, type PinId } from '../../../design/netlist.js';
import type { Table } from '../../../design/table.js';
import { layerModel } from '../../../design/wires.js';
import type { Timing } from '../../../timing/timing.js';
import type { ArcTables } from './arcTables.js';
import { findLogicalNets, type SketchContext } from './findLogicalNets.js';
import type { LogicalNet } from './logicalNet.js';
import { Sketch, type SketchedDesign } from './sketch.js';

/** fF: the loads at which a port's drive is sampled. They span those of real nets. */
const PORT_LOADS = [0, 2, 8, 32, 128, 512];

/**
 * One sketch for each scene's context, all of the same nets and cells. `limitShares` are by driver. From about
 * `mostSinks` on, a net is cut into pieces.
 */
export function drawSketches(contexts: SketchContext[], limitShares: Map<PinId, number>, mostSinks: number): Sketch[] {
  const { netlist } = contexts[0].work;
  const found = findLogicalNets(contexts[0], mostSinks);
  for (const net of found) net.limitShare = limitShares.get(net.driver) ?? net.limitShare;
  const shared: SketchedDesign = {
    sketches: [],
    cell: netlist.instanceCell.slice(0, netlist.instanceCount),
    cellPin: new Int32Array(netlist.pinCount),
    spent: { area: 0, repeaters: 0 },
    wasRefused: false,
  };
  for (const context of contexts) {
    const { design, timer } = context.work;
    const nets = context === contexts[0] ? found : copiesOf(found);
    for (const net of nets) {
      net.wire = layerModel(layersOfNet(design, netlist.pinNet[net.driver])[design.wires.signalLayer]);
      if (net.instance === NONE) net.portTables = portTablesOf(timer, net.driver, context.facts.tables);
    }
    shared.sketches.push(new Sketch(context, nets, shared));
  }
  return shared.sketches;
}

function copiesOf(nets: LogicalNet[]): LogicalNet[] {
  const copies = nets.map((net) => ({ ...net }));
  for (const net of copies) if (net.siblings.length > 0) net.siblings = net.siblings.map(({ index }) => copies[index]);
  return copies;
}

function portTablesOf(timer: Timing, port: PinId, tables: ArcTables): Int32Array {
  const [rise, fall] = [RISE, FALL].map((edge) => {
    const sampled = (at: (load: number) => number): Table[] => [
      { xs: [0], ys: PORT_LOADS, values: PORT_LOADS.map(at) },
    ];
    return tables.add(
      sampled((load) => timer.driverDelay(port, edge, load)),
      sampled((load) => timer.driverSlew(port, edge, load)),
    );
  });
  return Int32Array.of(rise, NONE, NONE, fall);
}
