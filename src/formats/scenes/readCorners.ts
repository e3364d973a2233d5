import { InputError, type Warn } from '../../design/diagnostics.js';
import { byName, type Cell } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import { mapOncePerKey, memoized } from '../../util/sharing.js';
import type { SourceFile } from '../input/sourceFile.js';
import { mergeLibraries } from '../liberty/mergeLibraries.js';
import { readLiberty, type Liberty } from '../liberty/readLiberty.js';
import { warnOfUnused, type SceneFiles, type ScenesFiles } from './filesOfScenes.js';

/** What the Liberty files of a scene say. */
export interface Corner {
  /** The first scene that has it. */
  scene: string;
  /** The libraries for setup analysis, from the one with the most cells down. */
  sources: Liberty[];
  cells: Map<string, Cell>;
}

/**
 * Each scene's, reading no file twice. A scene takes the common files too, such as a macro's, but not one that has a cell
 * in common with its own: that is another corner's.
 */
export function readCorners({ scenes, commonLiberty, holdLiberty }: ScenesFiles, warn: Warn): Corner[] {
  const read = memoized((file: SourceFile) => readLiberty(file, warn));
  const cellNames = (file: SourceFile): string[] => read(file).flatMap(({ cells }) => [...cells.keys()]);
  const commonOf = memoized((scene: SceneFiles) => {
    const own = new Set(scene.liberty.flatMap(cellNames));
    return commonLiberty.filter((file) => !cellNames(file).some((name) => own.has(name)));
  });
  const filesOf = (scene: SceneFiles): SourceFile[] => [...scene.liberty, ...commonOf(scene)].sort(byName);

  for (const file of commonLiberty) {
    const replacing = scenes.find((scene) => !commonOf(scene).includes(file));
    const mixing = scenes.find((scene) => commonOf(scene).includes(file) && scene.liberty.length > 0);
    if (scenes.every((scene) => !commonOf(scene).includes(file))) warnOfUnused([file], warn);
    else if (replacing && mixing) {
      const message =
        `the scene ${replacing.name} names its own library for cells such as ${excerpt(cellNames(file)[0])}, but ` +
        `${mixing.name} names none and is timed with this one`;
      warn({ code: 'CORNERS_MIXED', message, place: { file: file.name } });
    }
  }
  return mapOncePerKey(scenes, filesOf, (scene) => {
    const sources = filesOf(scene).flatMap(read);
    if (sources.length === 0) {
      const cause =
        holdLiberty.length > 0
          ? 'all Liberty files are for hold analysis; give those for setup too'
          : 'no Liberty file (.lib) is given, so nothing can be timed';
      throw new InputError('NO_LIBERTY', scenes.length > 1 ? `in the scene ${scene.name}, ${cause}` : cause);
    }
    sources.sort((a, b) => b.cells.size - a.cells.size || byName(a.header, b.header));
    return { scene: scene.name, sources, cells: mergeLibraries(sources, holdLiberty.flatMap(read), warn) };
  });
}
