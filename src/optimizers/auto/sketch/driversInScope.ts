import { NONE, type PinId } from '../../../design/netlist.js';
import { Workspace } from '../../workspace.js';
import { CellFacts } from './cellFacts.js';

/**
 * From inputs to outputs: the drivers that a sketch needs. With a focus, those are the drivers of its nets and of
 * their gates' inputs, each with the repeaters before it, so that a change is charged for the load that it adds.
 */
export function driversInScope({ focus, timer, netlist }: Workspace, facts: CellFacts): PinId[] {
  if (!focus) return timer.driversInOrder();
  const { graph, levels } = timer.analysis;
  const drivers = new Set<PinId>();
  const inputsOf = (driver: PinId): PinId[] =>
    graph.fanin(driver).flatMap(({ from, role }) => (role === 'gate' ? graph.firstPinOf(driver) + from : []));
  const isRepeater = (driver: PinId): boolean =>
    !netlist.isPort(driver) && facts.repeaterOf[netlist.instanceCell[netlist.pinOwner[driver]]] !== null;
  const addChain = (source: PinId): void => {
    for (let driver = source; driver >= 0 && !drivers.has(driver);) {
      drivers.add(driver);
      const [input] = isRepeater(driver) ? inputsOf(driver) : [];
      driver = input === undefined ? NONE : graph.sourceOf(input);
    }
  };
  for (const net of focus) if (net !== NONE && net < netlist.netCount) addChain(graph.netDriver[net]);
  for (const driver of Array.from(drivers)) {
    if (netlist.isPort(driver)) continue;
    const first = graph.firstPinOf(driver);
    // For an output, that is the gate's other signal.
    for (const at of netlist.cellOf(netlist.pinOwner[driver]).pins.keys()) addChain(graph.sourceOf(first + at));
  }
  return [...drivers].sort((a, b) => levels.level[a] - levels.level[b] || a - b);
}
