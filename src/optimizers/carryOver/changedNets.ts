import { Netlist, NONE, type PinId } from '../../design/netlist.js';
import { hasSamePins, instanceDiffers } from './fittingEdits.js';

/** By name: the nets of the later design that are new or have other pins. */
export function rewiredNets(old: Netlist, now: Netlist): string[] {
  return now.netNames.filter((name, net) => !now.netRemoved[net] && !hasSamePins(old, now, name));
}

/** The rewired nets, and those that have a pin that moved. */
export function touchedNets(old: Netlist, now: Netlist): Set<string> {
  const touched = new Set(rewiredNets(old, now));
  const touch = (pin: PinId): unknown => now.pinNet[pin] !== NONE && touched.add(now.netNames[now.pinNet[pin]]);
  now.instanceNames.forEach((name, instance) => {
    if (now.instanceCell[instance] === NONE || !instanceDiffers(old, now, name)) return;
    now.cellOf(instance).pins.forEach((_, index) => touch(now.instanceFirstPin[instance] + index));
  });
  for (const { name, pin, x, y } of now.ports) {
    const was = old.findPort(name);
    if (was === NONE || !Object.is(old.pinX(was), x) || !Object.is(old.pinY(was), y)) touch(pin);
  }
  return touched;
}
