import type { Group } from './group.js';
import type { LibertyFile } from './libertyFile.js';

/** By quantity, such as `cell_rise` or `pin_cap`: what its figures are multiplied by. It holds no 1. */
export type Scales = Map<string, number>;

/** By the name of a `scaling_factors` group; the library's own have the empty name. */
export type Scaling = Map<string, Scales>;

/** Each condition's name in a k-factor, and in `operating_conditions`. */
const CONDITIONS: Record<string, string> = { process: 'process', volt: 'voltage', temp: 'temperature' };

/** How the k-factors scale a library from its nominal conditions to its default ones. */
export function readScaling(library: Group, conditions: Group | undefined, file: LibertyFile): Scaling {
  const departure = (name: string): number => {
    const [actual, nominal] = [conditions && file.number(conditions, name), file.number(library, `nom_${name}`)];
    return (actual ?? nominal ?? 0) - (nominal ?? actual ?? 0);
  };
  const scalesOf = (group: Group): Scales => {
    const scales: Scales = new Map();
    for (const name of new Set(group.attributes.map((attribute) => attribute.name))) {
      const [, condition, quantity] = /^k_(process|volt|temp)_(\w+)$/.exec(name) ?? [];
      const change = quantity ? departure(CONDITIONS[condition]) * file.number(group, name)! : 0;
      if (change !== 0) scales.set(quantity, (scales.get(quantity) ?? 1) * (1 + change));
    }
    return scales;
  };
  const named = library.groupsOf('scaling_factors').map((group) => [group.name, scalesOf(group)] as const);
  return new Map([...named, ['', scalesOf(library)]]);
}

/** A cell's own factors stand in for all of the library's. */
export function scalesOfCell(cell: Group, scaling: Scaling): Scales {
  return scaling.get(cell.text('scaling_factors') ?? '') ?? scaling.get('')!;
}
