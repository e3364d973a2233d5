import type { Design } from '../../design/design.js';
import { hasMoved } from '../../design/whatChanged.js';
import { NONE, type InstanceId, type NetId, type Netlist, type PinId } from '../../design/netlist.js';
import { EcoNames, type PerTool } from './ecoNames.js';
import { cellState, fingerprint, isTied, plain } from './fingerprint.js';
import { APPLY } from './tcl/apply.js';
import { CHECKS } from './tcl/checks.js';
import { OPENROAD } from './tcl/openRoad.js';
import { OPENSTA } from './tcl/openSta.js';
import { PLAN } from './tcl/plan.js';
import { tclList, tclWord } from './tclWord.js';

const HEADER = `# Slackline's change list. Source it in OpenROAD or OpenSTA, on the design that was optimized.
# The changes follow the line "slackline::begin". Only the last line, "slackline::apply", touches the design.
`;

/** One line for each, since OpenSTA's `source` parses an unfinished command again with every line. */
function command(name: string, ...words: string[]): string {
  return `slackline::${name} ${words.join(' ')}\n`;
}

function pinWords(netlist: Netlist, pins: PinId[]): string {
  return pins.map((pin) => tclWord(plain(netlist.pinName(pin)))).join(' ');
}

function nameList([openRoad, openSta]: PerTool<string>): string {
  return tclList(openRoad === openSta ? [openRoad] : [openRoad, openSta]);
}

/** A Tcl script, in pieces, that turns a design into `changed`, an edited copy with the same ids. It holds no routes. */
export function* writeEco(original: Design, changed: Design): Generator<string> {
  const names = new EcoNames(changed);
  yield [HEADER, PLAN, CHECKS, APPLY, OPENROAD, OPENSTA, ''].join('\n');
  yield command('begin', `${changed.floorplan.databaseUnits ?? 0}`, tclList(names.characterMap()));
  yield* writeContext(original, changed);
  yield* writeCells(original, changed, names);
  yield* writeNets(original, changed, names);
  yield 'slackline::apply\n';
}

/** What the script needs to see the whole design as we do. */
function* writeContext(original: Design, changed: Design): Generator<string> {
  const { netlist } = original;
  const types = new Set(
    [netlist, changed.netlist].flatMap((each) => [...new Set(each.instanceCell.subarray(0, each.instanceCount))]),
  );
  for (const [id, { name, pins }] of netlist.library.cells.entries()) {
    if (types.has(id) || pins.length === 0)
      yield command('cell_type', tclWord(plain(name)), tclList(pins.map((pin) => plain(pin.name))));
  }
  for (let net = 0; net < netlist.netCount; net++)
    if (isTied(netlist, net) && netlist.netFirstPin[net] !== NONE)
      yield command('tied', pinWords(netlist, netlist.pinsOf(net)));
  for (const [moment, design] of Object.entries({ before: original, after: changed }))
    for (const [aspect, total] of Object.entries(fingerprint(design)))
      yield command('expect', moment, aspect, total.join(' '));
}

function* writeCells(original: Design, changed: Design, names: EcoNames): Generator<string> {
  const [before, after] = [original.netlist, changed.netlist];
  const state = (design: Design, instance: InstanceId): string => tclList(cellState(design, instance));
  for (const [instance, name] of after.instanceNames.entries()) {
    const was = instance < before.instanceCount ? before.instanceCell[instance] : NONE;
    const is = after.instanceCell[instance];
    if (was === NONE) {
      if (is !== NONE) yield* writeAddedCell(changed, instance, names);
    } else if (is === NONE) {
      yield command('remove_cell', tclWord(plain(name)), state(original, instance));
    } else if (was !== is || hasMoved(before, after, instance)) {
      yield command('change_cell', tclWord(plain(name)), state(original, instance), state(changed, instance));
    }
  }
}

function* writeAddedCell(design: Design, instance: InstanceId, names: EcoNames): Generator<string> {
  const name = design.netlist.instanceNames[instance];
  const key = tclWord(plain(name));
  yield command('add_cell', key, tclList(cellState(design, instance)), nameList(names.instance(name)));
  const supplies = names.supplies(instance);
  if (supplies.some((list) => list.length > 0)) yield command('supply', key, ...new Set(supplies.map(tclList)));
  const region = design.floorplan.regions?.find((each) => each.name === design.regionOf.get(name));
  if (region)
    yield command('member', key, region.group === null ? 'region' : 'group', tclWord(region.group ?? region.name));
}

/** Each net whose pins change is written whole, as it was and as it will be. */
function* writeNets(original: Design, changed: Design, names: EcoNames): Generator<string> {
  const [before, after] = [original.netlist, changed.netlist];
  const exists = (netlist: Netlist, net: NetId): boolean => net < netlist.netCount && !netlist.netRemoved[net];
  const staysTied = (net: NetId): boolean => isTied(after, net) && before.netFirstPin[net] !== NONE;
  const touched = new Set<NetId>();
  for (let pin = 0; pin < after.pinCount; pin++) {
    const [was, is] = [pin < before.pinCount ? before.pinNet[pin] : NONE, after.pinNet[pin]];
    if (was === is) continue;
    touched.add(was).add(is);
    if (staysTied(is)) yield command('tie', pinWords(after, [pin]), pinWords(before, [before.netFirstPin[is]]));
    else if (is === NONE && after.isLive(pin)) yield command('open_pin', pinWords(after, [pin]));
  }
  const oldNames = new EcoNames(original);
  for (const [net, name] of after.netNames.entries()) {
    const [was, is] = [exists(before, net), exists(after, net)];
    if (was === is && !touched.has(net)) {
      const losesWiring = is && original.verbatim.wiring.has(name) && !changed.verbatim.wiring.has(name);
      if (losesWiring) yield command('unroute', nameList(names.net(net)));
    } else if (!staysTied(net)) {
      if (was) yield command('old_net', nameList(oldNames.net(net)), pinWords(before, before.pinsOf(net)));
      if (is) {
        const rule = tclWord(changed.wireRuleOf.get(name) ?? '');
        yield command('new_net', nameList(names.net(net)), rule, pinWords(after, after.pinsOf(net)));
      }
    }
  }
}
