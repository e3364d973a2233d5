import { repeaterOf } from '../../design/cellClasses.js';
import { EARLY } from '../../design/minMax.js';
import { NONE, type InstanceId } from '../../design/netlist.js';
import { sumOf } from '../../util/totals.js';
import { removeBuffer } from '../net/placeCells.js';
import type { SlackGuard } from '../scenes/slackGuard.js';
import type { Workspace } from '../workspace.js';
import { usualDelay } from './delayCells.js';
import { HOLD } from './tuning.js';

/** Takes out each buffer from the id `first` on that later delay has made needless. */
export function removeNeedless(work: Workspace, hold: SlackGuard, guards: SlackGuard[], first: InstanceId): void {
  const { netlist, editor, scenes } = work;
  const shortfall = (): number => sumOf(hold.breaches(), ({ deficit }) => deficit);
  const hasSlack = (instance: InstanceId): boolean => {
    const repeater = netlist.instanceCell[instance] === NONE ? null : repeaterOf(netlist.cellOf(instance));
    return (
      repeater?.inverting === false &&
      scenes.hold.every((view) => {
        const slack = view.timer.pinSlack(netlist.instanceFirstPin[instance] + repeater.output, EARLY) - hold.most;
        const delay = usualDelay(view, { ...repeater, cell: netlist.instanceCell[instance] }, EARLY);
        return slack > HOLD.needlessShare * delay;
      })
    );
  };
  const candidates = [...netlist.instanceNames.keys()].slice(first).filter(hasSlack);
  const before = shortfall();
  for (const instance of candidates) {
    if (!hasSlack(instance)) continue;
    const nets = netlist.netsOfInstance(instance);
    const violations = scenes.violations(nets).length;
    editor.trial(() => {
      removeBuffer(work, instance);
      return (
        shortfall() <= before && guards.every((guard) => guard.isKept()) && scenes.violations(nets).length <= violations
      );
    });
  }
}
