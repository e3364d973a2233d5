import { leastBy } from '../util/leastBy.js';
import { isDiode } from './library.js';
import { NONE, type Netlist, type PinId } from './netlist.js';

/**
 * By the pin of each antenna diode: the input that it protects. That is the one whose cell it is named after, as flows
 * do, or else the nearest on its net. It is NONE where neither tells.
 */
export function gatesOfDiodes(netlist: Netlist): Map<PinId, PinId> {
  const isDiodeCell = netlist.library.cells.map(isDiode);
  const gates = new Map<PinId, PinId>();
  for (let instance = 0; instance < netlist.instanceCount; instance++) {
    const diode = netlist.instanceFirstPin[instance];
    if (!isDiodeCell[netlist.instanceCell[instance]] || netlist.pinNet[diode] === NONE) continue;
    const inputs = netlist
      .pinsOf(netlist.pinNet[diode])
      .filter((pin) => !netlist.isPort(pin) && !netlist.canDrive(pin))
      .filter((pin) => !isDiodeCell[netlist.instanceCell[netlist.pinOwner[pin]]]);
    if (inputs.length === 0) continue;
    const named = inputs.filter((pin) =>
      netlist.instanceNames[instance].endsWith(`_${netlist.pinName(pin).replace(/\/(?!.*\/)/, '_')}`),
    );
    const distanceTo = (pin: PinId): number =>
      Math.abs(netlist.pinX(pin) - netlist.pinX(diode)) + Math.abs(netlist.pinY(pin) - netlist.pinY(diode));
    const candidates = named.length > 0 ? named : inputs;
    const nearest = leastBy(candidates, distanceTo);
    gates.set(diode, candidates.length === 1 || distanceTo(nearest) >= 0 ? nearest : NONE);
  }
  return gates;
}
