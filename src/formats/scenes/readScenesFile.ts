import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../design/diagnostics.js';
import type { SourceFile } from '../input/sourceFile.js';
import { JsonDocument, type JsonPath } from '../json/jsonDocument.js';
import { SCENE_FORMATS, sceneListOf, sceneSchema, type SceneOptions } from './sceneOptions.js';

const PAIR = 'give Ω/µm and fF/µm as a pair, such as [3.2, 0.07]';
const figure = z.number(PAIR).nonnegative();

const scenesFileSchema = z.strictObject({
  scenes: sceneListOf(
    sceneSchema.extend({
      wireRc: z
        .tuple([figure, figure], PAIR)
        .transform(([resistance, capacitance]) => ({ resistance, capacitance }))
        .optional(),
    }),
  ),
});

/** The `scenes` for `readDesign`, and the files to give it beside the others. `open` gives the file at a path. */
export function readScenesFile(
  file: SourceFile,
  open: (path: string) => SourceFile,
): { scenes: SceneOptions[]; files: SourceFile[] } {
  const document = new JsonDocument(file, 'BAD_SCENES');
  const files = new Map<string, SourceFile>();
  const nameOf = (path: string, where: JsonPath): string => {
    try {
      const opened = open(isAbsolute(path) ? path : join(dirname(file.name), path));
      files.set(opened.name, opened);
      return opened.name;
    } catch (error) {
      throw error instanceof InputError ? document.error(where, error.message) : error;
    }
  };
  const { scenes } = document.parse(scenesFileSchema);
  for (const [at, scene] of scenes.entries()) {
    for (const format of SCENE_FORMATS)
      scene[format] &&= [...new Set(scene[format].map((path, item) => nameOf(path, ['scenes', at, format, item])))];
  }
  return { scenes, files: [...files.values()] };
}
