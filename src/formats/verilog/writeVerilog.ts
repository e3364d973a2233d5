import type { Design } from '../../design/design.js';
import { TOP } from '../../design/hierarchy.js';
import { moduleNames } from './moduleCopies.js';
import { ModuleWriter } from './moduleWriter.js';
import { NetlistNames } from './netlistNames.js';
import { spell } from './spell.js';

/** The netlist in pieces, with the modules that it was read with. The top comes first. */
export function* writeVerilog(design: Design): Generator<string> {
  const names = new NetlistNames(design);
  const writer = new ModuleWriter(design, names);
  const modules = moduleNames(design, names, writer);
  const written = new Set<string>();
  for (const [scope, name] of modules.entries()) {
    if (written.has(name)) continue;
    written.add(name);
    yield `${scope === TOP ? '' : '\n'}module ${spell(name)}`;
    yield* writer.statements(scope, modules);
    yield 'endmodule\n';
  }
}
