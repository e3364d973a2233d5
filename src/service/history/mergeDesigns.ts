import { isExtracted, type Design } from '../../design/design.js';
import { Editor } from '../../design/editor.js';
import type { Blockage } from '../../design/floorplan.js';
import { haveSamePins } from '../../design/library.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { wiringHash } from '../../store/nets/describeNet.js';
import { groupBy } from '../../util/groupBy.js';
import { changeScenes, haveSameScenes, wholeScenesOf } from '../designs/wholeScenes.js';
import { copyForChanges } from './applyChanges.js';
import { Conflicted, type Conflict } from './conflicts.js';
import { withItemsFrom } from './constraintItems.js';
import { blockageName, differences, ORDER_OF, partKey, type Difference, type ItemKind } from './differences.js';

/** Both sides' changes to `base` in one design, but for their parts in `ignored`. It throws `Conflicted`. */
export function mergeDesigns(base: Design, ours: Design, theirs: Design, ignored: string[] = []): Design {
  const left = new Set(ignored);
  const ourChanges = differences(base, ours, false);
  const theirChanges = differences(base, theirs, false).filter((each) => !left.has(partKey(each)));
  const [ourState, theirState] = [ourChanges, theirChanges].map(
    (changes) => new Map(changes.map((each) => [partKey(each), each.after])),
  );
  const refuse = (parts: Difference[]): void => {
    const conflicts = parts.map(({ kind, name, scene, before }): Conflict => {
      const part = { kind, name, scene };
      const [own = before, other = before] = [ourState, theirState].map((state) => state.get(partKey(part)));
      return { ...part, base: before, ours: own, theirs: other };
    });
    if (conflicts.length > 0) throw new Conflicted(conflicts);
  };
  const [onlyOurs, onlyTheirs] = [ourChanges, theirChanges].map((changes) =>
    changes.filter((each) => ourState.get(partKey(each)) !== theirState.get(partKey(each))),
  );
  refuse(onlyOurs.filter((each) => theirState.has(partKey(each))));

  const [target, source, changes] =
    left.size > 0 || onlyOurs.some(isStructural) ? [ours, theirs, onlyTheirs] : [theirs, ours, onlyOurs];
  refuse(changes.filter(isStructural));
  if (!haveSameScenes(target, source)) refuse(changes.filter((each) => variesByScene(source, each)));
  const design = copyForChanges(target);
  refuse(copyItems(design, source, changes));
  const editor = new Editor(design);
  const outdated = [
    ...outdatedWiring(ours, onlyOurs, theirs, onlyTheirs),
    ...outdatedWiring(theirs, onlyTheirs, ours, onlyOurs),
  ];
  for (const { name } of outdated) editor.setRoute(design.netlist.findNet(name), null);
  return design;
}

/** Named parts can be carried into a design with another technology, other ports or another order, but not these. */
function isStructural({ kind, name, before, after }: Difference): boolean {
  if (kind === 'CONSTRAINT') return name.startsWith(ORDER_OF);
  return kind === 'TECHNOLOGY' || (kind === 'PORT' && (before === null || after === null));
}

/** Nothing says what such a change would be in a scene that its side does not have. */
function variesByScene(source: Design, { kind, name }: Difference): boolean {
  return kind === 'CONSTRAINT' || (kind === 'NET' && isExtracted(source, source.netlist.findNet(name)));
}

/** The nets that one side routed or extracted, of which the other side has moved a pin. */
function outdatedWiring(side: Design, changes: Difference[], other: Design, otherChanges: Difference[]): Difference[] {
  const { netlist } = side;
  const changedByOther = new Set(otherChanges.map(partKey));
  const isMoved = (pin: PinId): boolean => {
    if (netlist.isPort(pin)) return changedByOther.has(partKey({ kind: 'PORT', name: netlist.pinName(pin) }));
    const [instance, name] = [netlist.pinOwner[pin], netlist.instanceNames[netlist.pinOwner[pin]]];
    const twin = changedByOther.has(partKey({ kind: 'CELL', name })) ? other.netlist.findInstance(name) : NONE;
    const places = ['instanceX', 'instanceY', 'instanceOrientation'] as const;
    return twin !== NONE && places.some((column) => !Object.is(netlist[column][instance], other.netlist[column][twin]));
  };
  return changes.filter(({ kind, name }) => {
    const net = kind === 'NET' ? netlist.findNet(name) : NONE;
    return net !== NONE && wiringHash(side, net) !== '' && netlist.pinsOf(net).some(isMoved);
  });
}

/** Gives the named parts the state that they have in `source`, and returns those that do not fit. */
function copyItems(design: Design, source: Design, changes: Difference[]): Difference[] {
  const { netlist, floorplan } = design;
  const editor = new Editor(design);
  const byKind = groupBy(changes, ({ kind }) => kind);
  const ofKind = (kind: ItemKind): Difference[] => byKind.get(kind) ?? [];

  for (const { name, after } of ofKind('NET')) {
    const net = netlist.findNet(name);
    if (net !== NONE && after === null) editor.removeNet(net);
    else if (net !== NONE) for (const pin of netlist.pinsOf(net)) editor.connect(pin, NONE);
  }
  const refused = ofKind('CELL').filter(({ name }) => !copyCell(editor, source, name));
  for (const { name } of ofKind('PORT')) {
    const [pin, from] = [netlist.findPort(name), source.netlist.findPort(name)];
    if (pin !== NONE && from !== NONE) Object.assign(netlist.portOf(pin), source.netlist.portOf(from), { pin });
  }
  const nets = ofKind('NET').filter(({ after }) => after !== null);
  refused.push(...nets.filter(({ name }) => !copyNet(editor, source, name)));

  const blockages = new Set(ofKind('BLOCKAGE').map(({ name }) => name));
  const isChanged = (blockage: Blockage): boolean => blockages.has(blockageName(blockage));
  floorplan.blockages = [
    ...floorplan.blockages.filter((each) => !isChanged(each)),
    ...source.floorplan.blockages.filter(isChanged),
  ];
  if (refused.length === 0) copyIntoScenes(design, source, ofKind('CONSTRAINT'), nets);
  return refused;
}

/** Scene by scene, since those that share a part here may not do so in `source`. */
function copyIntoScenes(design: Design, source: Design, constraints: Difference[], nets: Difference[]): void {
  const twins = new Map(wholeScenesOf(source).map((scene) => [scene.name, scene]));
  changeScenes(design, ({ name, wiring, ...own }) => {
    const twin = twins.get(name);
    if (!twin) return {};
    const parasitics = new Map(wiring.parasitics);
    for (const net of nets) {
      const copied = twin.wiring.parasitics.get(source.netlist.findNet(net.name));
      const pin = copied?.pin.map((each) => ownPin(design, source, each));
      if (copied) parasitics.set(design.netlist.findNet(net.name), { ...copied, pin: pin! });
    }
    const keys = new Set(constraints.filter(({ scene = name }) => scene === name).map((each) => each.name));
    return { constraints: withItemsFrom(own.constraints, twin.constraints, keys), wiring: { ...wiring, parasitics } };
  });
}

function ownPin({ netlist }: Design, source: Design, pin: PinId): PinId {
  return pin === NONE ? NONE : netlist.findPin(source.netlist.pinName(pin));
}

function copyCell(editor: Editor, { netlist: source, regionOf }: Design, name: string): boolean {
  const { netlist } = editor.design;
  const from = source.findInstance(name);
  let instance = netlist.findInstance(name);
  const cell = from === NONE ? NONE : netlist.findCell(source.cellOf(from).name);
  if (from !== NONE && cell === NONE) return false;
  if (instance !== NONE && (cell === NONE || !haveSamePins(netlist.cellOf(instance), netlist.library.cells[cell]))) {
    if (netlist.netsOfInstance(instance).length > 0) return false;
    editor.removeInstance(instance);
    instance = NONE;
  }
  if (from === NONE) return true;
  if (instance === NONE) instance = editor.addInstance(name, cell, NaN, NaN, 0);
  editor.resize(instance, cell);
  editor.setRegion(instance, regionOf.get(name));
  netlist.place(
    instance,
    source.instanceX[from],
    source.instanceY[from],
    source.instanceOrientation[from],
    source.instanceStatus[from],
  );
  return true;
}

function copyNet(editor: Editor, source: Design, name: string): boolean {
  const { netlist, verbatim } = editor.design;
  const from = source.netlist.findNet(name);
  const toOwn = (pin: PinId): PinId => ownPin(editor.design, source, pin);
  const pins = source.netlist.pinsOf(from).map(toOwn);
  if (pins.some((pin) => pin === NONE || netlist.pinNet[pin] !== NONE)) return false;
  const net = netlist.findNet(name) === NONE ? editor.addNet(name) : netlist.findNet(name);
  netlist.netUse[net] = source.netlist.netUse[from];
  editor.setWireRule(net, source.wireRuleOf.get(name));
  for (const pin of pins) editor.connect(pin, net);
  const [route, text] = [source.routes.get(from), source.verbatim.wiring.get(name)];
  if (route) editor.setRoute(net, { ...route, pin: route.pin.map(toOwn) });
  if (text !== undefined) verbatim.wiring.set(name, text);
  return true;
}
