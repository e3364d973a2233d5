import { hasMoved } from '../../design/whatChanged.js';
import { legalize } from '../../layout/legalize.js';
import type { Workspace } from '../workspace.js';
import type { Permissions } from './permissions.js';

/** Puts the cells that overlap or lie off the rows in legal places. That stays, even where it costs slack. */
export function legalizeInput(work: Workspace, permissions: Permissions): void {
  const { netlist, editor, sites } = work;
  const given = netlist.clone();
  const homeless = legalize(editor, sites, (instance) => permissions.mayLegalize(instance));
  if (given.instanceNames.some((_, instance) => hasMoved(given, netlist, instance)))
    work.oblige("the input's placement was not legal");
  if (homeless.length > 0) {
    const message = `${homeless.length} cells find no legal place, such as ${netlist.instanceNames[homeless[0]]}`;
    work.warn({ code: 'ROWS_FULL', message });
  }
  work.report('legalising', 0.01);
}
