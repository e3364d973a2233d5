import { resolve } from 'node:path';
import type { SourceFile } from '../../formats/input/sourceFile.js';
import { SCENE_FORMATS, type SceneOptions } from '../../formats/scenes/sceneOptions.js';
import { isFlowSettings } from '../../formats/sdc/sdcScripts.js';
import { formatOf } from './sourcedFiles.js';

/** Files, with the scenes that share them out. */
export interface FoundFiles {
  files: SourceFile[];
  scenes?: SceneOptions[];
}

/**
 * Joins the command line's files with those of a scenes file. A reader keeps a file that a scene names from all others,
 * so where the command line gives it too, the scenes that rely on the command line have to name it as well.
 */
export function withScenesFile(given: SourceFile[], { files, scenes }: Required<FoundFiles>): FoundFiles {
  const twinOf = ({ name }: SourceFile): SourceFile | undefined =>
    files.find((file) => resolve(file.name) === resolve(name));
  const defaults: Partial<SceneOptions> = {};
  for (const format of SCENE_FORMATS) {
    const all = given.filter((file) => formatOf(file) === format && !isFlowSettings(file.name));
    const named = all.filter(twinOf);
    // A scene's own libraries are joined by the common ones anyway.
    if (named.length > 0)
      defaults[format] = (format === 'liberty' ? named : all).map((file) => (twinOf(file) ?? file).name);
  }
  return {
    files: [...given.filter((file) => !twinOf(file)), ...files],
    scenes: scenes.map((scene) => ({ ...defaults, ...scene })),
  };
}
