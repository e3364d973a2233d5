import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../design/design.js';
import { SCENE_CHECKS, type Scene } from '../design/scene.js';
import { detectFormat } from './detectFormat.js';
import type { SourceFile } from './input/sourceFile.js';
import type { ReadOptions } from './readOptions.js';

const FORMATS = ['liberty', 'sdc', 'spef'] as const;

/** One design with all the scenes of its options. `read` reads the files of one scene. */
export function readScenes(
  sources: SourceFile[],
  { scenes: given, ...options }: ReadOptions,
  read: (files: SourceFile[], options: ReadOptions) => Design,
): Design {
  const named = new Set(given!.flatMap((scene) => FORMATS.flatMap((format) => scene[format] ?? [])));
  const common = sources.filter(({ name }) => !named.has(name));
  const designs = given!.map((scene) => {
    const own = FORMATS.flatMap((format) => scene[format] ?? []).map((name) =>
      sources.find((file) => file.name === name)!,
    );
    const rest = common.filter((file) => !FORMATS.some((format) => scene[format] && detectFormat(file) === format));
    return read([...rest, ...own], { ...options, wireRc: scene.wireRc ?? options.wireRc });
  });
  const shared = <Part>(partOf: (design: Design) => Part): (Part | undefined)[] => {
    const parts = designs.map(partOf);
    return parts
      .map((part) => parts.find((other) => isDeepStrictEqual(part, other)))
      .map((part) => (part === parts[0] ? undefined : part));
  };
  const libraries = shared(({ netlist }) => netlist.library);
  const modes = shared(({ constraints }) => constraints);
  const wirings = shared(({ wires, parasitics }) => ({ wires, parasitics }));
  const scenes = given!.map(({ name, checks = [...SCENE_CHECKS] }, at): Scene => ({
    name,
    checks,
    library: libraries[at],
    constraints: modes[at],
    wiring: wirings[at],
  }));
  return { ...designs[0], scenes };
}
