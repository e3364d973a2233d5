import type { Design } from '../../design/design.js';
import { NONE } from '../../design/netlist.js';
import { globMatcher } from '../../util/glob.js';
import type { DefNames } from './defNames.js';
import type { Outline } from './keptText.js';
import { ITEM } from './withoutInstances.js';

/** The kept text of GROUPS with today's members. A pattern stays, unless it would take in a new cell. */
export function writeGroups(text: string, design: Design, { instanceCount }: Outline, names: DefNames): string {
  const { netlist, floorplan, regionOf } = design;
  const isPresent = (name: string): boolean => netlist.findInstance(name) !== NONE;
  const [old, added] = [netlist.instanceNames.slice(0, instanceCount), netlist.instanceNames.slice(instanceCount)].map(
    (list) => list.filter(isPresent),
  );
  const spelled = (list: string[]): string => list.map((name) => ` ${names.instance(name)}`).join('');
  const updated = (word: string, member: string): string => {
    const name = names.naming.canonical(member);
    if (!name.includes('*')) return isPresent(name) ? word : '';
    const matches = globMatcher(name);
    return added.some(matches) ? spelled(old.filter(matches)) : word;
  };
  // - group member ... + REGION ...
  return text.replace(ITEM, (item) =>
    item.replace(/^(\s*-\s+(\S+))([^+;]*)/, (_, start: string, group: string, members: string) => {
      const region = floorplan.regions?.find((each) => each.group === group);
      const joining = region ? added.filter((name) => regionOf.get(name) === region.name) : [];
      return start + spelled(joining) + members.replace(/\s(\S+)/g, updated);
    }),
  );
}
