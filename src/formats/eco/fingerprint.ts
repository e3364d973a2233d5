import { crc32 } from 'node:zlib';
import type { Design } from '../../design/design.js';
import { NetUse, NONE, PlacementStatus, type InstanceId, type Netlist } from '../../design/netlist.js';

// The script works out the same figures in `slackline::fingerprint`.

/** By index into ORIENTATIONS. */
const OPENROAD_ORIENTATIONS = ['R0', 'R180', 'MY', 'MX', 'R90', 'R270', 'MXR90', 'MYR90'];

/** Tools differ in what they escape, so names are compared without any backslash. */
export function plain(name: string): string {
  return name.replaceAll('\\', '');
}

/** The cell's type and, in a placed design, its lower left corner in DEF units, orientation and status. */
export function cellState({ netlist, floorplan: { databaseUnits } }: Design, instance: InstanceId): string[] {
  const [type, status] = [plain(netlist.cellOf(instance).name), netlist.instanceStatus[instance]];
  if (databaseUnits === null) return [type];
  if (status === PlacementStatus.unplaced) return [type, 'unplaced'];
  return [
    type,
    `${Math.round(netlist.instanceX[instance] * databaseUnits)}`,
    `${Math.round(netlist.instanceY[instance] * databaseUnits)}`,
    OPENROAD_ORIENTATIONS[netlist.instanceOrientation[instance]],
    status === PlacementStatus.fixed ? 'fixed' : 'placed',
  ];
}

/** Each tool has its own way with constants: one net for all, or one in each module. */
export function isTied(netlist: Netlist, net: number): boolean {
  return net !== NONE && netlist.netUse[net] !== NetUse.signal;
}

/** Twice, since a sum of plain CRCs too often survives an exchange between two texts. */
function checksum(text: string): number {
  return crc32(`${crc32(text)}`);
}

/**
 * A count and a checksum each for the logic cells, the nets and the places, whatever their order. A net is the set of
 * its pins: tools choose different names for one that has several. Copies of a design with the same ids may share
 * `pinSums`, the checksums of the pins' names, of which those that are 0 are filled in.
 */
export function fingerprint(
  design: Design,
  pinSums: Uint32Array,
): Record<'cells' | 'nets' | 'places', [count: number, sum: number]> {
  const { netlist } = design;
  const totals: ReturnType<typeof fingerprint> = { cells: [0, 0], nets: [0, 0], places: [0, 0] };
  const add = (total: [number, number], text: string): void => {
    total[0]++;
    total[1] = (total[1] + checksum(text)) % 2 ** 32;
  };
  netlist.instanceNames.forEach((name, instance) => {
    if (netlist.instanceCell[instance] === NONE) return;
    const state = cellState(design, instance);
    if (netlist.cellOf(instance).pins.length > 0) add(totals.cells, `${plain(name)} ${state[0]}`);
    if (state.length > 1) add(totals.places, `${plain(name)} ${state.join(' ')}`);
  });
  for (let net = 0; net < netlist.netCount; net++) {
    const pins = isTied(netlist, net) ? [] : netlist.pinsOf(net);
    const sum = pins.reduce(
      (sum, pin) => (sum + (pinSums[pin] ||= checksum(plain(netlist.pinName(pin))))) % 2 ** 32,
      0,
    );
    if (pins.length > 1) add(totals.nets, `${sum}`);
  }
  return totals;
}
