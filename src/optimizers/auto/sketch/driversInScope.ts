import { NONE, type NetId, type PinId } from '../../../design/netlist.js';
import { driversInOrder } from '../../scenes/driversInOrder.js';
import { Workspace } from '../../workspace.js';
import { CellFacts } from './cellFacts.js';

/**
 * From inputs to outputs: the drivers that a sketch needs. With a focus, those are the drivers of its nets and of
 * their gates' inputs, each with the repeaters before it, so that a change is charged for the load that it adds.
 */
export function driversInScope({ focus, timer, netlist, scenes }: Workspace, facts: CellFacts): PinId[] {
  if (!focus) return driversInOrder(scenes.setup);
  const { graph } = timer;
  const drivers = new Set<PinId>();
  const isRepeater = (driver: PinId): boolean =>
    !netlist.isPort(driver) && facts.repeaterOf[netlist.instanceCell[netlist.pinOwner[driver]]] !== null;
  const addChain = (source: PinId): void => {
    for (let driver = source; driver >= 0 && !drivers.has(driver);) {
      drivers.add(driver);
      const [input] = isRepeater(driver) ? graph.gateInputs(driver) : [];
      driver = input === undefined ? NONE : graph.driverOf(input);
    }
  };
  const onlyDriverOf = (net: NetId): PinId => graph.driversOf(net).find((pin) => graph.isOnlyDriver(pin)) ?? NONE;
  for (const net of focus) if (net !== NONE && net < netlist.netCount) addChain(onlyDriverOf(net));
  for (const driver of Array.from(drivers)) {
    if (netlist.isPort(driver)) continue;
    const first = netlist.instanceFirstPin[netlist.pinOwner[driver]];
    // For an output, that is the gate's other net.
    for (const at of netlist.cellOf(netlist.pinOwner[driver]).pins.keys()) addChain(graph.driverOf(first + at));
  }
  return driversInOrder(scenes.setup, drivers);
}
