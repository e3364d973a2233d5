import { elmoreDelay } from '../../../design/wires.js';
import type { Buffering } from '../../net/buffering.js';
import type { BusProblem, BusTerminal, TwoWayRepeater } from './busProblem.js';

/**
 * The augmented RC diameter: the longest time, over all pairs of terminals, from a source's start to the end of a
 * sink's onward path. It is the worst slack with its sign turned, and takes three passes over the tree.
 */
export function augmentedDiameter(
  { tree, root, terminals, repeaters, layers }: BusProblem,
  buffering: Buffering,
): number {
  const { size, parent, length, sink } = tree;
  const repeaterAt = (node: number): TwoWayRepeater | undefined =>
    repeaters.find(({ index }) => index === buffering.repeater[node]);
  const terminalAt = (node: number): BusTerminal | undefined => (node === 0 ? root : terminals[sink[node]]);
  const wireOf = (node: number): [number, number] => [
    layers[tree.layer[node]].resistance * length[node],
    layers[tree.layer[node]].capacitance * length[node],
  ];

  // The load on each node from below, and then all the load on it.
  const below = Float64Array.from(sink, (_, node) => terminalAt(node)?.capacitance ?? 0);
  const fromAbove = (node: number): number => repeaterAt(node)?.down.inputCapacitance ?? below[node];
  for (let node = size - 1; node > 0; node--) below[parent[node]] += fromAbove(node) + wireOf(node)[1];
  const whole = below.slice();
  const beyondParent = (node: number): number => whole[parent[node]] - fromAbove(node) - wireOf(node)[1];
  for (let node = 1; node < size; node++)
    whole[node] += repeaterAt(node)?.up.inputCapacitance ?? beyondParent(node) + wireOf(node)[1];

  const onward = Float64Array.from(sink, (_, node) => terminalAt(node)?.onward ?? -Infinity);
  const arrival = Float64Array.from(sink, (_, node) => {
    const terminal = terminalAt(node);
    const driver = terminal?.drivers.at(node === 0 ? buffering.driver : 0);
    return driver ? driver.intrinsic + driver.resistance * (whole[node] - terminal!.capacitance) : -Infinity;
  });
  let diameter = -Infinity;
  for (let node = size - 1; node > 0; node--) {
    const [resistance, capacitance] = wireOf(node);
    const { up, down } = repeaterAt(node) ?? {};
    const outside = beyondParent(node);
    const throughUp = up ? up.intrinsic + up.resistance * (outside + capacitance) : 0;
    const throughDown = down ? down.intrinsic + down.resistance * below[node] : 0;
    const rising = arrival[node] + throughUp + elmoreDelay(resistance, capacitance, outside);
    const falling = onward[node] + throughDown + elmoreDelay(resistance, capacitance, fromAbove(node));
    const at = parent[node];
    diameter = Math.max(diameter, arrival[at] + falling, onward[at] + rising);
    arrival[at] = Math.max(arrival[at], rising);
    onward[at] = Math.max(onward[at], falling);
  }
  return diameter;
}
