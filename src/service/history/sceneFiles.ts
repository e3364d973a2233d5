import { InputError, type Warn } from '../../design/diagnostics.js';
import type { ReadOptions } from '../../formats/readOptions.js';
import { SCENE_FORMATS } from '../../formats/scenes/sceneOptions.js';

interface Input {
  files: { name: string }[];
  options: ReadOptions;
}

/** The names of the files that belong to some scene. */
export function namedByScenes({ scenes = [] }: ReadOptions): string[] {
  return [...new Set(scenes.flatMap((scene) => SCENE_FORMATS.flatMap((format) => scene[format] ?? [])))];
}

function missingSpef({ files, options }: Input): string[] {
  const named = new Set(options.scenes?.flatMap(({ spef }) => spef ?? []));
  return [...named].filter((name) => !files.some((file) => file.name === name));
}

/**
 * A new netlist drops the SPEF files, but their scenes keep the names, so that each corner's next file finds its scene.
 * These are the options without those names.
 */
export function readableOptions(input: Input, warn: Warn): ReadOptions {
  const [{ options }, missing] = [input, missingSpef(input)];
  const message = 'it was extracted from an earlier design, so its scenes have estimated wires until you push it again';
  for (const file of missing) warn({ code: 'PARASITICS_DROPPED', message, place: { file } });
  const scenes = options.scenes?.map((scene) => ({
    ...scene,
    spef: scene.spef?.filter((name) => !missing.includes(name)),
  }));
  return { ...options, scenes };
}

/** Only a file that the circuit once had may be missing. */
export function refuseUnknownSpef(push: Input, earlier: Input | null): void {
  const known = earlier ? [...earlier.files.map(({ name }) => name), ...namedByScenes(earlier.options)] : [];
  const file = missingSpef(push).find((name) => !known.includes(name));
  if (file) throw new InputError('BAD_SCENES', 'a scene names it, but it is not among the SPEF files', { file });
}
