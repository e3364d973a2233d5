import type { Design } from '../../design/design.js';
import { Editor } from '../../design/editor.js';
import type { Blockage } from '../../design/floorplan.js';
import { groupBy } from '../../design/groupBy.js';
import { haveSamePins } from '../../design/library.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { copyForChanges } from './applyChanges.js';
import { constraintItems, constraintsOfItems } from './constraintItems.js';
import { blockageName, differences, type Difference, type ItemKind } from './differences.js';

/** A part that two writers changed in different ways; null where one removed it. */
export interface Conflict {
  kind: ItemKind;
  name: string;
  base: string | null;
  ours: string | null;
  theirs: string | null;
}

/** Both sides' changes to `base` in one design, or the conflicts between them. */
export function mergeDesigns(
  base: Design,
  ours: Design,
  theirs: Design,
): { design: Design } | { conflicts: Conflict[] } {
  const [ourChanges, theirChanges] = [ours, theirs].map((side) => differences(base, side, false));
  const theirState = new Map(theirChanges.map(({ kind, name, after }) => [`${kind} ${name}`, after]));
  const conflictOf = ({ kind, name, before, after }: Difference): Conflict => {
    const other = theirState.get(`${kind} ${name}`);
    return { kind, name, base: before, ours: after, theirs: other === undefined ? before : other };
  };
  const ownChanges = ourChanges.filter(({ kind, name, after }) => theirState.get(`${kind} ${name}`) !== after);
  const conflicts = ownChanges.filter(({ kind, name }) => theirState.has(`${kind} ${name}`));
  if (conflicts.length > 0) return { conflicts: conflicts.map(conflictOf) };

  // Named parts can be carried into a design with another technology or other ports, but not the other way round.
  const isStructural = ({ kind, before, after }: Difference): boolean =>
    kind === 'TECHNOLOGY' || (kind === 'PORT' && (before === null || after === null));
  const [target, source, changes] = ownChanges.some(isStructural)
    ? [ours, theirs, theirChanges]
    : [theirs, ours, ownChanges];
  const design = copyForChanges(target);
  const refused = [...changes.filter(isStructural), ...copyItems(design, source, changes)];
  return refused.length > 0 ? { conflicts: refused.map(conflictOf) } : { design };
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
  for (const change of ofKind('NET'))
    if (change.after !== null && !copyNet(editor, source, change.name)) refused.push(change);

  const blockages = new Set(ofKind('BLOCKAGE').map(({ name }) => name));
  const isChanged = (blockage: Blockage): boolean => blockages.has(blockageName(blockage));
  floorplan.blockages = [
    ...floorplan.blockages.filter((each) => !isChanged(each)),
    ...source.floorplan.blockages.filter(isChanged),
  ];
  const [items, sourceItems] = [constraintItems(design.constraints), constraintItems(source.constraints)];
  for (const { name } of ofKind('CONSTRAINT')) items.set(name, sourceItems.get(name) ?? []);
  design.constraints = constraintsOfItems(items);
  return refused;
}

function copyCell(editor: Editor, { netlist: source, regionOf }: Design, name: string): boolean {
  const { netlist } = editor.design;
  const from = source.findInstance(name);
  let instance = netlist.findInstance(name);
  const cell = from === NONE ? NONE : netlist.findCell(source.cellOf(from).name);
  if (from !== NONE && cell === NONE) return false;
  if (instance !== NONE && (cell === NONE || !haveSamePins(netlist.cellOf(instance), netlist.library.cells[cell]))) {
    if (
      netlist.cellOf(instance).pins.some((_, pin) => netlist.pinNet[netlist.instanceFirstPin[instance] + pin] !== NONE)
    )
      return false;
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
  const ownPin = (pin: PinId): PinId => (pin === NONE ? NONE : netlist.findPin(source.netlist.pinName(pin)));
  const pins = source.netlist.pinsOf(from).map(ownPin);
  if (pins.some((pin) => pin === NONE || netlist.pinNet[pin] !== NONE)) return false;
  const net = netlist.findNet(name) === NONE ? editor.addNet(name) : netlist.findNet(name);
  netlist.netUse[net] = source.netlist.netUse[from];
  editor.setWireRule(net, source.wireRuleOf.get(name));
  for (const pin of pins) editor.connect(pin, net);
  const [route, parasitics, text] = [
    source.routes.get(from),
    source.parasitics.get(from),
    source.verbatim.wiring.get(name),
  ];
  if (route) editor.setRoute(net, { ...route, pin: route.pin.map(ownPin) });
  if (parasitics) editor.setParasitics(net, { ...parasitics, pin: parasitics.pin.map(ownPin) });
  if (text !== undefined) verbatim.wiring.set(name, text);
  return true;
}
