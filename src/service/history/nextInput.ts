import { isDeepStrictEqual } from 'node:util';
import type { Warn } from '../../design/diagnostics.js';
import type { Format } from '../../formats/detectFormat.js';
import type { SourceFile } from '../../formats/input/sourceFile.js';
import { joinEnv, type ReadOptions } from '../../formats/readOptions.js';
import { FLOW_SETTINGS_FILE } from '../../formats/sdc/sdcScripts.js';
import type { NamedFile } from '../../store/files/storedFile.js';
import { namedByScenes } from './sceneFiles.js';

export type InputFile = SourceFile & NamedFile & { format: Format };

/** What `readDesign` is given. */
export interface Input {
  files: InputFile[];
  options: ReadOptions;
}

const HOLDS_DESIGN: Format[] = ['def', 'verilog', 'json', 'bench', 'blocks', 'nets', 'pl', 'yal'];
/** With another value of one of these, the same files give other cells or other places. */
const SHAPES_DESIGN = ['top', 'seed', 'scale'] as const;

function has(files: InputFile[], ...formats: Format[]): boolean {
  return files.some(({ format }) => formats.includes(format));
}

/** A push that is no whole design by itself keeps the other files. Every push keeps the options that it does not give. */
export function nextInput(earlier: Input, push: Input, resetsOptions: boolean, warn: Warn): Input {
  const keepsScenes = earlier.options.scenes !== undefined && !push.options.scenes && !resetsOptions;
  const named = namedByScenes((keepsScenes ? earlier : push).options);
  // A list of scenes brings its libraries along unasked, so they make a whole design only beside a LEF.
  const isWhole = isWholeDesign((has(push.files, 'lef') ? push : without(push, named)).files);
  const keptSourced = isWhole && !keepsScenes ? [] : sourcedOf(earlier);
  // A scene's SDC may source the one that other scenes run, and they still do so after a push of that scene's alone.
  const isOnlyOfScenes =
    named.length > 0 && !isWhole && !has(without(push, [...named, ...sourcedOf(push)]).files, 'sdc');
  const newlySourced = sourcedOf(push).filter((name) => !isOnlyOfScenes || !twinIn(earlier.files, { name }));
  const sourced = [...new Set([...keptSourced, ...newlySourced])];
  const common = (input: Input): Input => without(input, [...sourced, ...named, ...namedByScenes(input.options)]);
  const next = overlayInput(common(earlier), common(push), { isWhole, resetsOptions }, warn);
  const fitting = earlier.files.filter(({ format }) => format !== 'spef' || !has(push.files, ...HOLDS_DESIGN));
  return withNamedFiles(next, sourced, [...push.files, ...fitting]);
}

function isWholeDesign(files: InputFile[]): boolean {
  return (
    has(files, 'json', 'bench', 'yal') ||
    (has(files, 'blocks') && has(files, 'nets')) ||
    (has(files, ...HOLDS_DESIGN) && has(files, 'liberty'))
  );
}

function overlayInput(
  earlier: Input,
  push: Input,
  { isWhole, resetsOptions }: Record<'isWhole' | 'resetsOptions', boolean>,
  warn: Warn,
): Input {
  const pushed = push.files;
  const { minLiberty, ...kept }: ReadOptions = resetsOptions ? {} : earlier.options;

  // The libraries for hold analysis come and go with the option that names them; without it, they would time setup.
  const [before, now] = [withHoldApart(earlier), withHoldApart(push)];
  const keepsHold = !push.options.minLiberty && minLiberty && (!isWhole || has(pushed, 'liberty', 'def', 'verilog'));
  const hold = keepsHold ? before.hold.map((file) => twinIn(pushed, file) ?? file) : now.hold;
  const isOnlyForHold = (file: InputFile): boolean => hold.includes(file) && !twinIn(before.others, file);
  const others = keepsHold ? now.others.filter((file) => !isOnlyForHold(file)) : now.others;
  const named = before.hold.filter((file) => push.options.minLiberty?.includes(file.name) && !twinIn(hold, file));
  const env = joinEnv(kept.env, push.options.env);
  return {
    files: [...(isWhole ? others : overlay(before.others, others, warn)), ...hold, ...named],
    options: { ...kept, ...(keepsHold && { minLiberty }), ...push.options, ...(env.length > 0 && { env }) },
  };
}

/** Whether a push brings a netlist or placement of its own, which takes the place of the earlier one and its edits. */
export function replacesDesign(earlier: Input, pushed: InputFile[], { options }: Input): boolean {
  return has(pushed, ...HOLDS_DESIGN) || SHAPES_DESIGN.some((name) => options[name] !== earlier.options[name]);
}

/** Both sides' changes to `base`, file by file and option by option. With `clashes`, ours replaced their file or scenes. */
export function mergeInputs(base: Input, ours: Input, theirs: Input, warn: Warn): Input & { clashes: boolean } {
  const isIn = ({ files }: Input, file: InputFile): boolean =>
    files.some(({ name, fileId }) => name === file.name && fileId === file.fileId);
  const ourFiles = ours.files.filter((file) => !isIn(base, file));
  const sourced = [...new Set([...sourcedOf(ours), ...sourcedOf(theirs)])];
  const apart = [...new Set([...sourced, ...[base, ours, theirs].flatMap(({ options }) => namedByScenes(options))])];
  const others = (files: InputFile[]): InputFile[] => files.filter(({ name }) => !apart.includes(name));
  const newestApart = apart.flatMap((name) => twinIn([...ourFiles, ...theirs.files], { name }) ?? []);
  const files = theirs.files.every((file) => isIn(base, file))
    ? ours.files.filter((file) => isIn(theirs, file) || !isIn(base, file))
    : [...overlay(others(theirs.files), others(ourFiles), warn), ...newestApart].filter(
        (file) => isIn(ours, file) || !isIn(base, file),
      );
  const names = Object.keys({ ...ours.options, ...theirs.options }) as (keyof ReadOptions)[];
  const options = Object.fromEntries(
    names.map((name) => [
      name,
      (isDeepStrictEqual(ours.options[name], base.options[name]) ? theirs : ours).options[name],
    ]),
  );
  const ourValues = ours.options.env?.filter(
    (value) => !base.options.env?.some((each) => isDeepStrictEqual(each, value)),
  );
  if (options.env) options.env = joinEnv(theirs.options.env, ourValues);
  // What the side whose scenes hold has no file for, belonged to a scene that is gone.
  const holder = isDeepStrictEqual(ours.options.scenes, base.options.scenes) ? theirs : ours;
  const named = [...sourced, ...namedByScenes(options), ...apart.filter((name) => !twinIn(holder.files, { name }))];
  const merged = withNamedFiles(without({ files, options }, named), sourced, files);
  const losesScenes = ![base, merged].some((each) => isDeepStrictEqual(each.options.scenes, theirs.options.scenes));
  return { ...merged, clashes: losesScenes || theirs.files.some((file) => !isIn(base, file) && !isIn(merged, file)) };
}

function sourcedOf({ options }: Input): string[] {
  return options.sourced ?? [];
}

/** Sourced files and those of scenes replace only their namesakes, so they are set apart while the others are overlaid. */
function without({ files, options }: Input, names: string[]): Input {
  return { files: files.filter(({ name }) => !names.includes(name)), options: { ...options, sourced: undefined } };
}

/** Adds the first of `candidates` for each name that is sourced, or that a scene gives. */
function withNamedFiles({ files, options }: Input, sourced: string[], candidates: InputFile[]): Input {
  const names = new Set([...namedByScenes(options), ...sourced]);
  const added = [...names].flatMap((name) => twinIn(candidates, { name }) ?? []);
  const found = sourced.filter((name) => twinIn(added, { name }));
  return { files: [...files, ...added], options: found.length > 0 ? { ...options, sourced: found } : options };
}

function twinIn(files: InputFile[], { name }: { name: string }): InputFile | undefined {
  return files.find((file) => file.name === name);
}

/** A file that is there twice serves for both setup and hold. */
function withHoldApart({ files, options }: Input): Record<'hold' | 'others', InputFile[]> {
  const places = new Set(options.minLiberty?.map((name) => files.findLastIndex((file) => file.name === name)));
  return { hold: files.filter((_, at) => places.has(at)), others: files.filter((_, at) => !places.has(at)) };
}

/** A file replaces the one of its name. With a new name, a design, SDC or SPEF file replaces all of its format. */
function overlay(earlier: InputFile[], pushed: InputFile[], warn: Warn): InputFile[] {
  const added = pushed.filter((file) => !twinIn(earlier, file));
  const replacedFormats = new Set<Format>(
    added.map(({ format }) => format).filter((format) => format !== 'liberty' && format !== 'lef'),
  );
  const kept = earlier.flatMap((file) => {
    const twin = twinIn(pushed, file);
    if (twin || (replacedFormats.has(file.format) && file.name !== FLOW_SETTINGS_FILE)) return twin ?? [];
    if (file.format !== 'spef' || !has(pushed, ...HOLDS_DESIGN)) return file;
    warn({
      code: 'PARASITICS_DROPPED',
      message: 'it was extracted from the design before, and is not kept',
      place: { file: file.name },
    });
    return [];
  });
  return [...kept, ...added];
}
