import type { Warning } from './diagnostics.js';

/** The codes that leave every figure right and whole. A code that is not here casts doubt, so a new one is safe. */
const REMARKS: ReadonlySet<string> = new Set([
  // Reading: the design is still the one that the files describe.
  'ACTIVITY_PARTIAL',
  'DONT_USE_UNMATCHED',
  'NAME_COLLISION',
  'NO_LONG_NETS',
  'SDC_NOT_GIVEN',
  'WIRES_AVERAGED',
  // History: the revision is timed as it is stored.
  'BRANCH_MOVED_ON',
  'EDITS_REPLACED',
  'SOLUTION_MERGED',
  // A check of timing against a baseline of an earlier release must go on passing.
  'POWER_MODELS_DIFFER',
  // A floorplan without places is placed by the seed, as the user expects.
  'FLOORPLAN_PACKED',
  'PADS_SPREAD',
  // Optimizing: the result may be less good than it could be, but the evaluator's figures for it hold.
  'CHANGES_WITHDRAWN',
  'DELAY_CELLS',
  'FRONTIER_THINNED',
  'LIMIT_UNREACHABLE',
  'NET_FAILED',
  'NET_SKIPPED',
  'SCOPE_NARROWED',
  'HOLD_MARGIN_MISSED',
  'NO_POWER_DATA',
  'NET_TOO_LARGE',
  'NO_NETS_MATCH',
  'NO_REPEATERS',
  'NOTHING_REUSED',
  'SINKS_CLUSTERED',
  'SLEW_LIMIT_UNREACHABLE',
  'TRADED_FOR_WORST_SLACK',
  'WORSE_THAN_INPUT',
]);

/** Whether a warning means that the figures may be wrong or incomplete. */
export function castsDoubt({ code }: Pick<Warning, 'code'>): boolean {
  return !REMARKS.has(code);
}
