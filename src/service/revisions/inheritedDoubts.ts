import type { Design } from '../../design/design.js';
import type { Warn, Warning } from '../../design/diagnostics.js';
import { inScene, scenesOf } from '../../design/scenes.js';
import { castsDoubt } from '../../design/warningKinds.js';
import { warnOfMissingFigures, warnOfUnplacedNets } from '../../formats/chooseWires.js';

/** An edit can mend these, by placing cells or setting wire values. */
const RECHECKS: Partial<Record<string, (design: Design, warn: Warn) => void>> = {
  IDEAL_WIRES: warnOfUnplacedNets,
  NO_WIRE_RC: warnOfMissingFigures,
};
/** They are about several files, and so name none. */
const OF_LIBRARIES = ['NO_HOLD_TIMING', 'NO_SETUP_TIMING'];

/** What was doubtful in reading a revision's files is so after an edit too. The timer gives its own warnings afresh. */
export function inheritedDoubts(earlier: Warning[], design: Design): Warning[] {
  const doubts: Warning[] = [];
  const warnOnce: Warn = (again) => doubts.some(({ message }) => message === again.message) || doubts.push(again);
  for (const warning of earlier.filter(castsDoubt)) {
    if (warning.place || OF_LIBRARIES.includes(warning.code)) doubts.push(warning);
    else for (const scene of scenesOf(design)) RECHECKS[warning.code]?.(inScene(design, scene), warnOnce);
  }
  return doubts;
}
