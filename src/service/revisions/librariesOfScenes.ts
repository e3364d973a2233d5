import type { Design } from '../../design/design.js';
import { scenesOf } from '../../design/scenes.js';
import type { ReadOptions } from '../../formats/readOptions.js';
import type { NamedFile } from '../../store/files/storedFile.js';
import type { LibraryDraft } from '../../store/saveLibrary.js';

const LIBERTY = /\.(lib|liberty)(\.gz)?$/i;
const LEF = /\.t?lef(\.gz)?$/i;

/** Each scene's library as the team would keep it: with the files and options that give it in a push without scenes. */
export function librariesOfScenes(
  design: Design,
  { files, options: { scenes: given = [], ...options } }: { files: NamedFile[]; options: ReadOptions },
  owner: Pick<LibraryDraft, 'teamId' | 'authorId' | 'name'>,
): LibraryDraft[] {
  const named = given.flatMap(({ liberty }) => liberty ?? []);
  return scenesOf(design).map((scene) => {
    const own = given.find(({ name }) => name === scene.name)?.liberty;
    // Where every scene has its own, the others are those of macros.
    const takesCommon = !own || given.every(({ liberty }) => liberty);
    const isItsLiberty = (name: string): boolean =>
      named.includes(name) ? own?.includes(name) === true : takesCommon && LIBERTY.test(name);
    return {
      ...owner,
      name: scene.library ? `${owner.name} ${scene.name}` : owner.name,
      library: scene.library ?? design.netlist.library,
      files: files.filter(({ name }) => LEF.test(name) || isItsLiberty(name) || options.minLiberty?.includes(name)),
      options,
      warnings: [],
    };
  });
}
