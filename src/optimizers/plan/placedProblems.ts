import { NetUse } from '../../design/netlist.js';
import { netProblem, type NetProblem } from '../net/netProblem.js';
import { Workspace } from '../workspace.js';

/** The problem of each placed signal net with one driver, whether or not the run may change it: all take room. */
export function placedProblems(work: Workspace): NetProblem[] {
  const { netlist, timer } = work;
  return netlist.netNames.flatMap((_, net) => {
    work.control.check();
    const [pins, drivers] = [netlist.pinsOf(net), timer.graph.driversOf(net)];
    const isPlaced = pins.every((pin) => !Number.isNaN(netlist.pinX(pin)));
    if (netlist.netUse[net] !== NetUse.signal || pins.length < 2 || drivers.length !== 1 || !isPlaced) return [];
    return { ...netProblem(work, drivers[0]), net, name: netlist.netNames[net] };
  });
}
