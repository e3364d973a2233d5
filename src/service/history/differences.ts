import type { Design } from '../../design/design.js';
import type { Blockage } from '../../design/floorplan.js';
import { ORIENTATIONS } from '../../design/geometry.js';
import { NONE, PlacementStatus } from '../../design/netlist.js';
import { DEFAULT_SCENE } from '../../design/scene.js';
import { shortHash } from '../../store/hashes.js';
import { describeNet, wiringHash } from '../../store/nets/describeNet.js';
import { encodePlainData } from '../../store/packing/plainData.js';
import { memoized } from '../../util/sharing.js';
import { wholeScenesOf, type WholeScene } from '../designs/wholeScenes.js';
import { constraintItems, reorderedLists } from './constraintItems.js';

export const ITEM_KINDS = ['TECHNOLOGY', 'CELL', 'PORT', 'NET', 'BLOCKAGE', 'CONSTRAINT'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

export interface Part {
  kind: ItemKind;
  name: string;
  /** Of a library, wire values or a constraint, in a design with scenes. */
  scene?: string;
}

/** One named part of a design, in words, in two of its states; null where it is absent. */
export interface Difference extends Part {
  before: string | null;
  after: string | null;
}

export function partName({ name, scene = DEFAULT_SCENE }: Omit<Part, 'kind'>): string {
  return scene === DEFAULT_SCENE ? name : `${name} in ${scene}`;
}

export function partKey(part: Part): string {
  return `${part.kind} ${partName(part)}`;
}

/** Such as `slow, fast (hold)`. */
export function scenesInWords(scenes: { name: string; checks: readonly string[] }[]): string {
  return scenes.map(({ name, checks }) => (checks.length === 1 ? `${name} (${checks[0]})` : name)).join(', ');
}

/** How the name of a difference in the order of a list of constraints begins. */
export const ORDER_OF = 'order of ';

export function blockageName({ blocks, layer, x0, y0, x1, y1 }: Blockage): string {
  return `${layer ?? blocks} (${x0}, ${y0}) to (${x1}, ${y1})`;
}

type Items = Iterable<[name: string, state: string]>;

/**
 * With `movesChangeNets`, a net differs too where only a pin of it moved or was resized. Scenes are compared by name, and
 * those that only one side has are a single difference.
 */
export function differences(before: Design, after: Design, movesChangeNets: boolean): Difference[] {
  const digest = memoized((value: object) => shortHash(encodePlainData(value)).slice(0, 10));
  const [oldScenes, newScenes] = [before, after].map(wholeScenesOf);
  const pairs = newScenes.flatMap((now) => oldScenes.filter(({ name }) => name === now.name).map((old) => [old, now]));
  const listOf = (scenes: WholeScene[]): Items => {
    const lone = scenes.filter((scene) => !pairs.flat().includes(scene));
    const rules = lone.map(({ library, constraints, wiring }) => [library, constraints, wiring.wires].map(digest));
    return [['scenes', scenesInWords(scenes) + (lone.length > 0 ? `; content ${digest(rules)}` : '')]];
  };
  const ofScenes = pairs.flatMap(([old, now]) =>
    sceneDifferences(old, now, digest).map((each) =>
      (before.scenes ?? after.scenes) ? { ...each, scene: now.name } : each,
    ),
  );
  return [
    ...changedItems('TECHNOLOGY', listOf(oldScenes), listOf(newScenes)),
    ...ITEM_KINDS.flatMap((kind) => [
      ...changedItems(
        kind,
        itemsOf(before, kind, movesChangeNets, digest),
        itemsOf(after, kind, movesChangeNets, digest),
      ),
      ...ofScenes.filter((each) => each.kind === kind),
    ]),
  ];
}

type Digest = (value: object) => string;

function changedItems(kind: ItemKind, before: Items, after: Items): Difference[] {
  const [old, now] = [new Map(before), new Map(after)];
  const names = [...new Set([...old.keys(), ...now.keys()])].filter((name) => old.get(name) !== now.get(name));
  return names.sort().map((name) => ({ kind, name, before: old.get(name) ?? null, after: now.get(name) ?? null }));
}

function sceneDifferences(before: WholeScene, after: WholeScene, digest: Digest): Difference[] {
  const technology = ({ library, wiring }: WholeScene): Items =>
    Object.entries({ library: digest(library), wires: digest(wiring.wires) });
  const constraints = (scene: WholeScene): Items =>
    Array.from(constraintItems(scene.constraints), ([key, entries]) => [key, JSON.stringify(entries)]);
  return [
    ...changedItems('TECHNOLOGY', technology(before), technology(after)),
    ...changedItems('CONSTRAINT', constraints(before), constraints(after)),
    ...reorderedLists(before.constraints, after.constraints).map(({ field, orders }): Difference => ({
      kind: 'CONSTRAINT',
      name: ORDER_OF + field,
      before: orders[0].join(', '),
      after: orders[1].join(', '),
    })),
  ];
}

/** The parts that all scenes share. */
function* itemsOf(design: Design, kind: ItemKind, movesChangeNets: boolean, digest: Digest): Items {
  const { netlist, floorplan, delayModel } = design;
  if (kind === 'TECHNOLOGY')
    yield* Object.entries({ delayModel: digest(delayModel), floorplan: digest({ ...floorplan, blockages: [] }) });
  if (kind === 'PORT')
    for (const { name, direction, x, y } of netlist.ports) yield [name, `${direction} at (${x}, ${y})`];
  if (kind === 'BLOCKAGE') for (const blockage of floorplan.blockages) yield [blockageName(blockage), 'blocked'];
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
