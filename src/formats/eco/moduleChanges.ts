import type { Design } from '../../design/design.js';
import type { WireId } from '../../design/hierarchy.js';
import type { ModulePin } from '../../design/hierarchyWiring.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { moduleNames } from '../verilog/moduleCopies.js';
import { ModuleWriter } from '../verilog/moduleWriter.js';
import type { NetlistNames } from '../verilog/netlistNames.js';
import { command, key, pinWords } from './command.js';
import { escaped } from './ecoNames.js';
import { isTied } from './fingerprint.js';
import { tclWord } from './tclWord.js';

/** What a tool that holds the modules must do besides: each net whose way through them changes is written whole. */
export function* writeModuleChanges(
  [original, oldNames]: [Design, NetlistNames],
  [changed, names]: [Design, NetlistNames],
): Generator<string> {
  if (!changed.hierarchy) return;
  const modules = new Set(moduleNames(changed, names, new ModuleWriter(changed, names)));
  yield command('has_modules', `${modules.size - changed.hierarchy.modules.length}`);
  const kept = new Set(addedPorts(names).map((words) => words.join(' ')));
  for (const words of addedPorts(oldNames)) if (!kept.has(words.join(' '))) yield command('old_port', ...words);
  const old = new Set(describeNets(original, oldNames));
  for (const text of describeNets(changed, names)) if (!old.has(text)) yield text;
}

/** Those that no netlist was read with. Where a solution was applied before, they last only while they are needed. */
function addedPorts(names: NetlistNames): string[][] {
  return names.wiring.modulePins
    .filter(({ port }) => !port)
    .map((pin) => [key(names.tree.pathOf(pin.scope)), tclWord(names.modulePin(pin)), pin.direction]);
}

/** The commands for each set of wires that module pins join, from the outermost wire on. Constants are left out. */
function* describeNets({ netlist }: Design, names: NetlistNames): Generator<string> {
  const { wiring, tree } = names;
  const pinsAt = groupBy<PinId, WireId>(wiring.pinWire.keys(), (pin) => wiring.pinWire[pin]);
  const seen = new Set<WireId>();
  const starts = [...netlist.netNames.map((_, net) => names.wireOf(net)), ...names.wires.flat()];
  for (const start of starts) {
    if (start === NONE || seen.has(start) || wiring.literalOf(start) !== NONE) continue;
    const [wires, modulePins] = [new Set([start]), new Set<ModulePin>()];
    for (const wire of wires) {
      seen.add(wire);
      for (const pin of wiring.modulePinsAt(wire)) {
        modulePins.add(pin);
        if (wiring.across(pin, wire) !== NONE) wires.add(wiring.across(pin, wire));
      }
    }
    if (isTied(netlist, wiring.wireNet[start])) continue;
    const spelling = (scope: number, name: string): string => tclWord(names.local(scope, name, escaped));
    const wireName = (wire: WireId): string =>
      wires.has(wire) ? spelling(wiring.wireScope[wire], names.wire(wire)) : '{}';
    const lines = [
      ...Array.from(wires, (wire) => {
        const pins = pinWords(netlist, pinsAt.get(wire) ?? []);
        return command('wire', key(tree.pathOf(wiring.wireScope[wire])), wireName(wire), ...pins);
      }),
      ...Array.from(modulePins, (pin) => {
        const [module, parent] = [pin.scope, tree.scopes[pin.scope].parent].map((scope) => key(tree.pathOf(scope)));
        const port = spelling(pin.scope, names.modulePin(pin));
        return command('module_pin', port, pin.direction, module, wireName(pin.inner), parent, wireName(pin.outer));
      }),
    ];
    yield lines.join('');
  }
}
