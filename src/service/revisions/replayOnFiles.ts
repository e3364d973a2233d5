import type { Design } from '../../design/design.js';
import type { Warn, Warning } from '../../design/diagnostics.js';
import type { Connection } from '../../store/database.js';
import type { Step } from '../../store/revisions/steps.js';
import { loadDesign } from '../designs/loadDesign.js';
import { haveSameScenes } from '../designs/wholeScenes.js';
import { changesRules } from '../history/applyChanges.js';
import { Conflicted, type Conflict } from '../history/conflicts.js';
import { differences, partKey } from '../history/differences.js';
import { overruledParts } from '../history/overruledParts.js';
import { readSource, type Source } from './source.js';
import { conflictOfStep, takeStep } from './takeStep.js';

export interface Replay {
  design: Design;
  /** Those that are still in force. */
  steps: Step[];
  /** What is lost with the others. */
  conflicts: Conflict[];
}

/**
 * Takes a revision's steps again on the design that new files give. A step must not hide what the push changed, so one that would
 * is left out. That is a conflict unless nothing is lost by it, as where the files have come to say the same.
 */
export async function replayOnFiles(
  connection: Connection,
  pushed: Design,
  earlier: Source,
  warn: Warn,
): Promise<Replay> {
  let read: Design | undefined;
  const earlierFiles = (): Design => (read ??= readSource(earlier));
  const replay: Replay = { design: pushed, steps: [], conflicts: [] };
  const contested = new Set<string>();
  // What a step did in scenes that are gone cannot be looked for in the new ones.
  const hasOtherScenes = (): boolean => !haveSameScenes(earlierFiles(), pushed);

  const take = async (step: Step): Promise<void> => {
    const warnings: Warning[] = [];
    const next = await takeStep(connection, replay.design, step, (warning) => warnings.push(warning));
    const mayHide = 'change' in step && changesRules(step.change);
    const overruled = mayHide ? overruledParts([earlierFiles(), pushed], [replay.design, next]) : [];
    if (overruled.length > 0 && hasOtherScenes())
      return void replay.conflicts.push(conflictOfStep(step, 'the files of the new scenes set it otherwise'));
    for (const part of overruled) contested.add(part);
    if (overruled.length > 0) return;
    warnings.forEach(warn);
    replay.design = next;
    replay.steps.push(step);
  };
  const takeWhatFits = (step: Step): Promise<void> =>
    take(step).catch((error: unknown) => {
      if (!(error instanceof Conflicted)) throw error;
      if (!('sinceId' in step)) return void replay.conflicts.push(...error.conflicts);
      const parts = error.conflicts.map(partKey);
      if (hasOtherScenes()) replay.conflicts.push(...error.conflicts);
      else for (const part of parts) contested.add(part);
      return takeWhatFits({ ...step, except: [...(step.except ?? []), ...parts] });
    });
  for (const step of earlier.steps) await takeWhatFits(step);
  if (contested.size === 0) return replay;

  const head = await loadDesign(connection, earlier.revisionId);
  const edited = new Map(differences(earlierFiles(), head, false).map((each) => [partKey(each), each.before]));
  const lost = differences(head, replay.design, false)
    .filter((each) => contested.has(partKey(each)) && edited.has(partKey(each)))
    .map(({ before, after, ...part }) => ({ ...part, base: edited.get(partKey(part))!, ours: after, theirs: before }));
  return { ...replay, conflicts: [...replay.conflicts, ...lost] };
}
