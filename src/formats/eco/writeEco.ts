import type { Design } from '../../design/design.js';
import { hasMoved } from '../../design/whatChanged.js';
import { NONE, type InstanceId, type NetId, type Netlist, type PinId } from '../../design/netlist.js';
import { command, key, pinWords } from './command.js';
import { EcoNames, type PerTool } from './ecoNames.js';
import { cellState, fingerprint, isTied, plain } from './fingerprint.js';
import { writeModuleChanges } from './moduleChanges.js';
import { APPLY } from './tcl/apply.js';
import { CHECKS } from './tcl/checks.js';
import { MODULES } from './tcl/modules.js';
import { OPENROAD } from './tcl/openRoad.js';
import { OPENROAD_MODULES } from './tcl/openRoadModules.js';
import { OPENSTA } from './tcl/openSta.js';
import { OPENSTA_MODULES } from './tcl/openStaModules.js';
import { PLAN } from './tcl/plan.js';
import { tclList, tclWord } from './tclWord.js';

const HEADER = `# Slackline's change list. Source it in OpenROAD or OpenSTA, on the design that was optimized.
# The changes follow the line "slackline::begin". Only the last line, "slackline::apply", touches the design.
`;

function nameList([openRoad, openSta]: PerTool<string>): string {
  return tclList(openRoad === openSta ? [openRoad] : [openRoad, openSta]);
}

/** A Tcl script, in pieces, that turns a design into `changed`, an edited copy with the same ids. It holds no routes. */
export function* writeEco(original: Design, changed: Design): Generator<string> {
  const [oldNames, names] = [new EcoNames(original), new EcoNames(changed)];
  yield [HEADER, PLAN, CHECKS, APPLY, MODULES, OPENROAD, OPENROAD_MODULES, OPENSTA, OPENSTA_MODULES, ''].join('\n');
  yield command('begin', `${changed.floorplan.databaseUnits ?? 0}`, tclList(names.characterMap()));
  yield* writeContext(original, changed);
  yield* writeCells(original, changed, names);
  yield* writeNets(original, changed, oldNames, names);
  yield* writeModuleChanges([original, oldNames.verilog], [changed, names.verilog]);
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
      yield command('cell_type', key(name), tclList(pins.map((pin) => plain(pin.name))));
  }
  for (let net = 0; net < netlist.netCount; net++)
    if (isTied(netlist, net) && netlist.netFirstPin[net] !== NONE)
      yield command('tied', ...pinWords(netlist, netlist.pinsOf(net)));
  const pinSums = new Uint32Array(changed.netlist.pinCount);
  for (const [moment, design] of Object.entries({ before: original, after: changed }))
    for (const [aspect, total] of Object.entries(fingerprint(design, pinSums)))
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
      yield command('remove_cell', key(name), state(original, instance));
    } else if (was !== is || hasMoved(before, after, instance)) {
      yield command('change_cell', key(name), state(original, instance), state(changed, instance));
    }
  }
}

function* writeAddedCell(design: Design, instance: InstanceId, names: EcoNames): Generator<string> {
  const name = design.netlist.instanceNames[instance];
  const cell = key(name);
  yield command('add_cell', cell, tclList(cellState(design, instance)), nameList(names.instance(instance)));
  if (design.hierarchy) {
    const [module, local, wires] = names.home(instance);
    yield command('home', cell, key(module), tclWord(local), ...wires.map(tclWord));
  }
  const supplies = names.supplies(instance);
  if (supplies.some((list) => list.length > 0)) yield command('supply', cell, ...new Set(supplies.map(tclList)));
  const region = design.floorplan.regions?.find((each) => each.name === design.regionOf.get(name));
  if (region)
    yield command('member', cell, region.group === null ? 'region' : 'group', tclWord(region.group ?? region.name));
}

/** Each net whose pins change is written whole, as it was and as it will be. */
function* writeNets(original: Design, changed: Design, oldNames: EcoNames, names: EcoNames): Generator<string> {
  const [before, after] = [original.netlist, changed.netlist];
  const exists = (netlist: Netlist, net: NetId): boolean => net < netlist.netCount && !netlist.netRemoved[net];
  const staysTied = (net: NetId): boolean => isTied(after, net) && before.netFirstPin[net] !== NONE;
  /** A pin that had the constant, on the same wire of its module if there was one. */
  const tiedBeside = (pin: PinId): PinId => {
    const pins = before.pinsOf(after.pinNet[pin]);
    const wire = names.verilog.wiring.pinWire[pin];
    return pins.find((each) => oldNames.verilog.wiring.pinWire[each] === wire) ?? pins[0];
  };
  const touched = new Set<NetId>();
  for (let pin = 0; pin < after.pinCount; pin++) {
    const [was, is] = [pin < before.pinCount ? before.pinNet[pin] : NONE, after.pinNet[pin]];
    if (was === is) continue;
    touched.add(was).add(is);
    if (staysTied(is)) yield command('tie', ...pinWords(after, [pin]), ...pinWords(before, [tiedBeside(pin)]));
    else if (is === NONE && after.isLive(pin)) yield command('open_pin', ...pinWords(after, [pin]));
  }
  for (const [net, name] of after.netNames.entries()) {
    const [was, is] = [exists(before, net), exists(after, net)];
    if (was === is && !touched.has(net)) {
      const losesWiring = is && original.verbatim.wiring.has(name) && !changed.verbatim.wiring.has(name);
      if (losesWiring) yield command('unroute', nameList(names.net(net)));
    } else if (!staysTied(net)) {
      if (was) yield command('old_net', nameList(oldNames.net(net)), ...pinWords(before, before.pinsOf(net)));
      if (is) {
        const rule = tclWord(changed.wireRuleOf.get(name) ?? '');
        yield command('new_net', nameList(names.net(net)), rule, ...pinWords(after, after.pinsOf(net)));
      }
    }
  }
}
