import { isExtracted, type Design } from '../../design/design.js';
import type { Warn, Warning } from '../../design/diagnostics.js';
import { readDesign } from '../../formats/readDesign.js';
import type { ReadOptions } from '../../formats/readOptions.js';
import { Database, type Connection } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import type { NamedFile } from '../../store/files/storedFile.js';
import { fromJson } from '../../store/jsonColumn.js';
import { originOf } from '../../store/revisions/steps.js';
import { loadDesign } from '../designs/loadDesign.js';
import { Conflicted } from '../history/conflicts.js';
import { mergeDesigns } from '../history/mergeDesigns.js';
import { mergeInputs, nextInput, replacesDesign, type Input, type InputFile } from '../history/nextInput.js';
import { readableOptions, refuseUnknownSpef } from '../history/sceneFiles.js';
import { replayOnFiles } from './replayOnFiles.js';
import { loadFiles, sourceOf, type Source } from './source.js';
import { writeToBranch, type BranchWrite, type NewState, type WriteResult } from './writeToBranch.js';

export interface ImportRequest extends BranchWrite {
  files: NamedFile[];
  options: ReadOptions;
  /** Its files join the given ones. */
  libraryId: string | null;
  /** Forgets the options of earlier pushes. */
  resetOptions?: boolean;
  /** Drops the edits that conflict with the files, rather than refuse the push. */
  overrideEdits?: boolean;
}

/** A revision from files. Unless they hold a new netlist, the edits made since the last one are made again on them. */
export function importRevision(database: Database, request: ImportRequest): Promise<WriteResult> {
  return writeToBranch(database, request, async ({ base, head }, id) => {
    const earlier = base && head ? await sourceOf(database, base.id) : null;
    const push = await inputOfRequest(database, request, earlier);
    refuseUnknownSpef(push, earlier);
    const warnings: Warning[] = [];
    const warn = (warning: Warning): void => void warnings.push(warning);
    const build = (input: Input, source: Source | null): Promise<NewState> =>
      stateOf(database, { ...request, files: push.files }, input, source, [...warnings]);
    if (!base || !head || !earlier) return build(push, null);

    const input = nextInput(earlier, push, request.resetOptions ?? false, warn);
    const replaced = new Set(replacesDesign(earlier, push.files, input) ? earlier.steps.map(originOf) : []);
    if (replaced.size > 0) {
      const message = `the pushed design replaces the one before, with the edits and solutions of ${replaced.size} of its revisions`;
      warn({ code: 'EDITS_REPLACED', message });
    }
    const withoutReplaced = (source: Source): Source => ({
      ...source,
      steps: source.steps.filter((step) => !replaced.has(originOf(step))),
    });
    const ours = await build(input, withoutReplaced(earlier));
    if (head.id === base.id) return ours;

    const [baseDesign, headDesign] = [await loadDesign(database, base.id), await loadDesign(database, head.id)];
    const design = mergeDesigns(baseDesign, ours.design, headDesign);
    const later = await sourceOf(database, head.id);
    const { clashes, ...both } = mergeInputs(earlier, input, later, warn);
    // No file holds what two versions of one merge into, so the rest counts as an edit.
    if (clashes) return { ...ours, input: both, design, steps: [{ madeIn: id, sinceId: null }] };
    return build(both, withoutReplaced(later));
  });
}

async function stateOf(
  connection: Connection,
  { files: given, libraryId, overrideEdits }: ImportRequest,
  { files, options }: Input,
  earlier: Source | null,
  warnings: Warning[],
): Promise<NewState> {
  const warn: Warn = (warning) => warnings.push(warning);
  // A kept file goes without a word where the new scenes have their own in its place.
  const outdated = new Set<string>();
  const pushed = readDesign(files, readableOptions({ files, options }, warn), (warning) => {
    const file = warning.code === 'FILE_IN_NO_SCENE' ? warning.place!.file : null;
    if (file === null || given.some(({ name }) => name === file)) warn(warning);
    else outdated.add(file);
  });
  const input = {
    files: files.filter(({ name }) => !outdated.has(name) || options.minLiberty?.includes(name)),
    options,
  };
  const state = { origin: 'FILES' as const, input, libraryIds: libraryId ? [libraryId] : [], warnings };
  if (!earlier) return { ...state, design: pushed, steps: [] };

  const extracted = countExtracted(pushed);
  const { design, steps, conflicts } = await replayOnFiles(connection, pushed, earlier, warn);
  if (conflicts.length > 0 && !overrideEdits)
    throw new Conflicted(conflicts, 'earlier edits', '; --override-edits (overrideEdits) drops those edits');
  if (conflicts.length > 0) {
    const message = `the files override edits in ${conflicts.length} of the design's parts, such as ${conflicts[0].name}`;
    warn({ code: 'EDITS_REPLACED', message });
  }
  const isNewSpef = ({ format, fileId }: InputFile): boolean =>
    format === 'spef' && !earlier.files.some((file) => file.fileId === fileId);
  const dropped = extracted - countExtracted(design);
  if (dropped > 0 && input.files.some(isNewSpef)) {
    const message = `edits have changed ${dropped} of the extracted nets, which are estimated instead`;
    warn({ code: 'PARASITICS_DROPPED', message });
  }
  return { ...state, design, steps };
}

function countExtracted(design: Design): number {
  return design.netlist.netNames.filter((_, net) => isExtracted(design, net)).length;
}

async function inputOfRequest(
  connection: Connection,
  { files, options, libraryId }: ImportRequest,
  earlier: Source | null,
): Promise<Input> {
  const library =
    libraryId === null
      ? null
      : await connection.prisma.bufferLibrary.findUniqueOrThrow({
          where: { id: libraryId },
          include: { files: { orderBy: { position: 'asc' } } },
        });
  if (library?.files.length === 0)
    throw new FieldError('BAD_VALUE', 'This library has no files; give it to a revision with the change useLibrary', [
      'libraryId',
    ]);
  const sourced = [...(options.sourced ?? []), ...(earlier?.options.sourced ?? [])];
  return {
    files: await loadFiles(connection, [...files, ...(library?.files ?? [])], sourced),
    options: { ...fromJson<ReadOptions | undefined>(library?.options ?? null), ...options },
  };
}
