import type { Design } from '../../design/design.js';
import type { Blockage } from '../../design/floorplan.js';
import { ORIENTATIONS } from '../../design/geometry.js';
import { NONE, PlacementStatus } from '../../design/netlist.js';
import { shortHash } from '../../store/hashes.js';
import { describeNet, wiringHash } from '../../store/nets/describeNet.js';
import { encodePlainData } from '../../store/packing/plainData.js';
import { constraintItems, reorderedLists } from './constraintItems.js';

export const ITEM_KINDS = ['TECHNOLOGY', 'CELL', 'PORT', 'NET', 'BLOCKAGE', 'CONSTRAINT'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

/** One named part of a design, in words, in two of its states; null where it is absent. */
export interface Difference {
  kind: ItemKind;
  name: string;
  before: string | null;
  after: string | null;
}

export function partKey({ kind, name }: Pick<Difference, 'kind' | 'name'>): string {
  return `${kind} ${name}`;
}

/** How the name of a difference in the order of a list of constraints begins. */
export const ORDER_OF = 'order of ';

export function blockageName({ blocks, layer, x0, y0, x1, y1 }: Blockage): string {
  return `${layer ?? blocks} (${x0}, ${y0}) to (${x1}, ${y1})`;
}

/** With `movesChangeNets`, a net differs too where only a pin of it moved or was resized. */
export function differences(before: Design, after: Design, movesChangeNets: boolean): Difference[] {
  const changed = ITEM_KINDS.flatMap((kind) => {
    const [old, now] = [before, after].map((design) => new Map(itemsOf(design, kind, movesChangeNets)));
    const names = [...new Set([...old.keys(), ...now.keys()])].filter((name) => old.get(name) !== now.get(name));
    return names.sort().map((name) => ({ kind, name, before: old.get(name) ?? null, after: now.get(name) ?? null }));
  });
  const reordered = reorderedLists(before.constraints, after.constraints).map(({ field, orders }): Difference => ({
    kind: 'CONSTRAINT',
    name: ORDER_OF + field,
    before: orders[0].join(', '),
    after: orders[1].join(', '),
  }));
  return [...changed, ...reordered];
}

function* itemsOf(design: Design, kind: ItemKind, movesChangeNets: boolean): Generator<[string, string]> {
  const { netlist, floorplan, wires, delayModel } = design;
  const digest = (value: unknown): string => shortHash(encodePlainData(value)).slice(0, 10);
  if (kind === 'TECHNOLOGY') {
    const parts = { library: netlist.library, wires, delayModel, floorplan: { ...floorplan, blockages: [] } };
    for (const [name, part] of Object.entries(parts)) yield [name, digest(part)];
  }
  if (kind === 'PORT')
    for (const { name, direction, x, y } of netlist.ports) yield [name, `${direction} at (${x}, ${y})`];
  if (kind === 'BLOCKAGE') for (const blockage of floorplan.blockages) yield [blockageName(blockage), 'blocked'];
  if (kind === 'CONSTRAINT')
    for (const [key, entries] of constraintItems(design.constraints)) yield [key, JSON.stringify(entries)];
  for (let id = 0; kind === 'CELL' && id < netlist.instanceCount; id++) {
    if (netlist.instanceCell[id] === NONE) continue;
    const status = Object.keys(PlacementStatus)[netlist.instanceStatus[id]];
    const place =
      status === 'unplaced'
        ? ''
        : ` at (${netlist.instanceX[id]}, ${netlist.instanceY[id]}) ${ORIENTATIONS[netlist.instanceOrientation[id]]}`;
    const region = design.regionOf.get(netlist.instanceNames[id]);
    yield [netlist.instanceNames[id], `${netlist.cellOf(id).name} ${status}${place}${region ? ` in ${region}` : ''}`];
  }
  for (let net = 0; kind === 'NET' && net < netlist.netCount; net++) {
    if (netlist.netRemoved[net]) continue;
    const pins = netlist
      .pinsOf(net)
      .map((pin) => netlist.pinName(pin))
      .sort();
    const hash = movesChangeNets
      ? describeNet(design, net).hash
      : shortHash(`${netlist.netUse[net]} ${JSON.stringify(pins)} ${wiringHash(design, net)}`);
    const rule = design.wireRuleOf.get(netlist.netNames[net]);
    yield [netlist.netNames[net], `${pins.length} pins, ${rule ? `rule ${rule}, ` : ''}content ${hash.slice(0, 10)}`];
  }
}
