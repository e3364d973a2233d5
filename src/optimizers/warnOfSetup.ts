import { loadAtSlew } from '../design/repeaterLibrary.js';
import { globMatcher } from '../util/glob.js';
import type { SkipReason } from './netRules.js';
import type { Workspace } from './workspace.js';

/** Below this, a fanout limit asks for about a repeater for every sink. */
const LEAST_PLAUSIBLE_FANOUT = 4;

/** By method: the nets that it works on, though all others leave them alone. */
const TAKEN_ON: Partial<Record<string, SkipReason[]>> = { 'multi-source': ['bus'], auto: ['extracted'] };

/** Says before a run what it will leave alone or cannot do. */
export function warnOfSetup(
  { netlist, rules, repeaters, violations, warn }: Workspace,
  nets: string,
  algorithm: string,
): void {
  rules.report(warn, TAKEN_ON[algorithm]);
  if (!netlist.netNames.some(globMatcher(nets))) warn({ code: 'NO_NETS_MATCH', message: `No net matches ${nets}` });

  const { cells } = netlist.library;
  const slow = [...repeaters.excluded.keys()].filter((cell) => cells[cell].dontUse === null);
  if (slow.length > 0) {
    const names = slow.map((cell) => cells[cell].name).join(', ');
    warn({ code: 'DELAY_CELLS', message: `Not used, because a cell that is no larger is far faster: ${names}` });
  }
  if (repeaters.models.length === 0) {
    return warn({
      code: 'NO_REPEATERS',
      message: 'The library has no buffer or inverter that may be used and fits the rows',
    });
  }

  const { limits } = violations;
  const implausible = (message: string): void => warn({ code: 'IMPLAUSIBLE_LIMIT', message });
  const leastLoad = Math.min(...repeaters.models.map(({ inputCapacitance }) => inputCapacitance));
  if (repeaters.models.every((model) => loadAtSlew(model, limits.constrained('slew')) < 2 * leastLoad)) {
    implausible(`No repeater can drive two others within the slew limit of ${limits.constrained('slew')} ps`);
  }
  if (limits.constrained('capacitance') < 2 * leastLoad) {
    implausible(`The load limit of ${limits.constrained('capacitance')} fF is less than two repeaters' inputs`);
  }
  if (limits.constrained('fanout') < LEAST_PLAUSIBLE_FANOUT) {
    implausible(`The fanout limit of ${limits.constrained('fanout')} asks for about a repeater for every sink`);
  }
}
