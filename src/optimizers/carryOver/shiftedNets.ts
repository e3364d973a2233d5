import type { NetId, PinId } from '../../design/netlist.js';
import { Workspace } from '../workspace.js';

/** ps. An endpoint that loses less has not shifted. */
const LEAST_SHIFT = 2;

/** The nets on paths that are worse than `ceiling` and than their endpoint was, as they are now and as the original design has them. */
export function shiftedNets({ scenes }: Workspace, ceiling = 0): Set<NetId> {
  return new Set(scenes.setup.flatMap((view) => [...shiftedInScene(view, ceiling)]));
}

function shiftedInScene({ timer, netlist, original, earlierSlacks }: Workspace, ceiling: number): Set<NetId> {
  const { graph } = timer;
  const nets = new Set<NetId>();
  const reached = new Uint8Array(netlist.pinCount);
  const waiting = timer
    .endpoints()
    .map(({ pin }): [PinId, number] => [pin, Math.min(ceiling, earlierSlacks.get(pin) ?? 0) - LEAST_SHIFT]);
  for (const [pin, bound] of waiting.sort((a, b) => b[1] - a[1])) {
    for (const stack = [pin]; stack.length > 0;) {
      const sink = stack.pop()!;
      if (reached[sink] || timer.pinSlack(sink) >= bound) continue;
      reached[sink] = 1;
      for (const driver of graph.driversOf(netlist.pinNet[sink])) {
        if (reached[driver]) continue;
        reached[driver] = 1;
        nets.add(netlist.pinNet[driver]);
        if (driver < original.netlist.pinCount) nets.add(original.netlist.pinNet[driver]);
        stack.push(...graph.gateInputs(driver));
      }
    }
  }
  return nets;
}
