import { dirname, resolve } from 'node:path';
import { InputError } from '../../design/diagnostics.js';
import { detectFormat, type Format } from '../../formats/detectFormat.js';
import { diskFile } from '../../formats/input/diskFile.js';
import type { SourceFile } from '../../formats/input/sourceFile.js';
import type { EnvValue } from '../../formats/readOptions.js';
import { scriptsOf } from '../../formats/scenes/filesOfScenes.js';
import type { SceneOptions } from '../../formats/scenes/sceneOptions.js';
import { collectSourced } from '../../formats/sdc/collectSourced.js';
import { mapOncePerKey } from '../../util/sharing.js';
import { isFile, shortPath } from './disk.js';

/** A file of no known format may yet be sourced. If it is not, the reader refuses it. */
export function formatOf(file: SourceFile): Format | undefined {
  try {
    return detectFormat(file);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What the SDC among some files sources. A relative path counts from the current folder, or else from the script's. */
export function sourcedFiles(files: SourceFile[], env: EnvValue[]): SourceFile[] {
  const scripts = files.filter((file) => formatOf(file) === 'sdc');
  const open = (path: string, from: string): SourceFile | undefined => {
    const found = [resolve(path), resolve(dirname(from), path)].find(isFile);
    return found === undefined ? undefined : diskFile(found);
  };
  return collectSourced(
    scripts.map((script) => ({ ...script, name: resolve(script.name) })),
    env,
    open,
  ).map((file) => ({ ...file, name: shortPath(file.name) }));
}

/** The files that are only sourced, in any scene. One that a scene runs by itself can be sourced by the others as it is. */
export function sourcedInScenes(
  files: SourceFile[],
  scenes: Pick<SceneOptions, 'sdc'>[],
  env: EnvValue[],
): SourceFile[] {
  const scripts = files.filter((file) => formatOf(file) === 'sdc');
  const common = scripts.filter(({ name }) => !scenes.some(({ sdc }) => sdc?.includes(name)));
  const lists = scenes.map(({ sdc }) =>
    scriptsOf(
      sdc?.flatMap((name) => scripts.filter((file) => file.name === name)),
      common,
    ),
  );
  const sourced = mapOncePerKey(
    lists,
    (list) => list,
    (list) => sourcedFiles(list, env),
  );
  const isIn = (list: SourceFile[], { name }: SourceFile): boolean =>
    list.some((file) => resolve(file.name) === resolve(name));
  const needed = [...new Map(sourced.flat().map((file) => [file.name, file])).values()];
  return needed.filter((file) => !lists.some((list, at) => isIn(list, file) && !isIn(sourced[at], file)));
}
