import { createHash } from 'node:crypto';
import type { Design } from '../../design/design.js';
import { TOP, type ScopeId } from '../../design/hierarchy.js';
import { NONE } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import type { ModuleWriter } from './moduleWriter.js';
import type { NetlistNames } from './netlistNames.js';

/**
 * By scope: the name of its module in the export. The uses of a module share it as long as they read the same. Where
 * they differ, the one with the fewest changes keeps the name, and a copy has its instance's path appended.
 */
export function moduleNames(design: Design, names: NetlistNames, writer: ModuleWriter): string[] {
  const { tree } = names;
  if (tree.isFlat) return [design.name];
  const changes = changeCounts(design, names);
  const taken = new Set([...tree.hierarchy.modules, ...design.netlist.library.cells].map(({ name }) => name));
  const result: string[] = [];
  const usesOf = groupBy(tree.scopes.keys(), (scope) => tree.scopes[scope].module);
  // A DEF may list the cells of each use in another order.
  const digest = (scope: ScopeId): string =>
    createHash('sha256')
      .update([...writer.statements(scope, result)].sort().join(''))
      .digest('base64');
  for (const [module, { name }] of tree.hierarchy.modules.entries()) {
    const uses = usesOf.get(module)!.sort((a, b) => changes[a] - changes[b]);
    const variants = uses.length === 1 ? [uses] : [...groupBy(uses, digest).values()];
    variants.forEach((scopes, at) => {
      let own = at === 0 ? name : `${name}_${tree.pathOf(scopes[0]).replace(/\W+/g, '_')}`;
      while (at > 0 && taken.has(own)) own += '_';
      taken.add(own);
      for (const scope of scopes) result[scope] = own;
    });
  }
  return result;
}

/** By scope: how many of the cells, pins and ports in it and below it are not as they were read. */
function changeCounts({ netlist }: Design, names: NetlistNames): number[] {
  const { tree, wiring } = names;
  const { instanceTypes, pinWire } = tree.hierarchy;
  const counts = tree.scopes.map(() => 0);
  netlist.instanceNames.forEach((_, instance) => {
    const type = netlist.instanceCell[instance] === NONE ? undefined : netlist.cellOf(instance).name;
    if (type !== instanceTypes[instance]) counts[tree.ofInstance(instance)]++;
  });
  pinWire.forEach((wire, pin) => {
    const now = wiring.pinWire[pin];
    if (wire !== NONE && now !== NONE && names.wire(now) !== wiring.nameAsRead(wire)) counts[wiring.wireScope[wire]]++;
  });
  for (const { scope, port } of wiring.modulePins) if (!port) counts[scope]++;
  for (let scope = counts.length - 1; scope > TOP; scope--) counts[tree.scopes[scope].parent] += counts[scope];
  return counts;
}
