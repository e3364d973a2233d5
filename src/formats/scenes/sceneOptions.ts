import { z } from 'zod';
import { SCENE_CHECKS } from '../../design/scene.js';

/** Ω/µm and fF/µm. Both 0 means ideal wires. */
export const wireRcSchema = z.strictObject({
  resistance: z.number().nonnegative(),
  capacitance: z.number().nonnegative(),
});

/** The kinds of file that a scene may have its own of. */
export const SCENE_FORMATS = ['liberty', 'sdc', 'spef'] as const;

const fileNames = z.array(z.string().min(1));

/** One corner in one mode, with the names of its files. */
export const sceneSchema = z.strictObject({
  /** It becomes part of the name of an exported file. */
  name: z
    .string()
    .regex(/^\w[\w.+-]{0,63}$/, 'a name has up to 64 ASCII letters, digits and _ . + -, and starts with none of . + -'),
  liberty: fileNames.optional(),
  sdc: fileNames.optional(),
  spef: fileNames.optional(),
  wireRc: wireRcSchema.optional(),
  checks: z.array(z.enum(SCENE_CHECKS)).min(1).optional(),
});

export type SceneOptions = z.infer<typeof sceneSchema>;

/** Names must differ in more than their case, as those of files must on some disks. */
export function sceneListOf<Scene extends z.ZodType<{ name: string }>>(scene: Scene): z.ZodArray<Scene> {
  return z
    .array(scene)
    .min(1, 'give at least one scene')
    .superRefine((scenes, context) => {
      const seen = new Set<string>();
      const at = scenes.findIndex(({ name }) => seen.size === seen.add(name.toLowerCase()).size);
      if (at >= 0)
        context.addIssue({ code: 'custom', path: [at, 'name'], message: `two scenes are named ${scenes[at].name}` });
    });
}

export const scenesSchema = sceneListOf(sceneSchema);

/** For messages: how to give two files of one kind to two scenes. */
export function scenesExample(format: (typeof SCENE_FORMATS)[number], files: [string, string]): string {
  const scenes = files.map((file, at) => `{"name": "${'ab'[at]}", "${format}": [${JSON.stringify(file)}]}`);
  return `give --scenes scenes.json, a file that holds {"scenes": [${scenes.join(', ')}]}`;
}
