import { InputError, type Warn } from '../../design/diagnostics.js';
import { byName } from '../../design/library.js';
import { DEFAULT_SCENE, SCENE_CHECKS, type SceneCheck } from '../../design/scene.js';
import type { FilesByFormat } from '../filesByFormat.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { ReadOptions } from '../readOptions.js';
import { isFlowSettings } from '../sdc/sdcScripts.js';
import { scenesSchema, type SCENE_FORMATS, type SceneOptions } from './sceneOptions.js';

/** What one scene is read from. */
export interface SceneFiles {
  name: string;
  checks: SceneCheck[];
  /** Only those that it names. Their cells decide which of the common ones it takes too. */
  liberty: SourceFile[];
  sdc: SourceFile[];
  spef: SourceFile[];
  wireRc: ReadOptions['wireRc'];
}

export interface ScenesFiles {
  scenes: SceneFiles[];
  /** The Liberty files for setup that no scene names. */
  commonLiberty: SourceFile[];
  /** They time hold in every scene. */
  holdLiberty: SourceFile[];
}

const FORMAT_NAMES = { liberty: 'Liberty', sdc: 'SDC', spef: 'SPEF' };

/** Shares the files out. What a scene leaves out comes from those that none names, so without scenes the one has all. */
export function filesOfScenes(
  files: FilesByFormat,
  sourced: SourceFile[],
  options: ReadOptions,
  warn: Warn,
): ScenesFiles {
  const given = options.scenes ? checked(options.scenes) : [{ name: DEFAULT_SCENE }];
  const commonOf = (format: (typeof SCENE_FORMATS)[number], list = files[format]): SourceFile[] =>
    list.filter(({ name }) => !given.some((scene) => scene[format]?.includes(name)));
  const ownOf = (scene: SceneOptions, format: (typeof SCENE_FORMATS)[number]): SourceFile[] | undefined =>
    scene[format]?.map((name) => {
      const file = [...files[format], ...(format === 'sdc' ? sourced : [])].find((each) => each.name === name);
      if (file) return file;
      const cause = `the scene ${scene.name} names it, but it is not among the ${FORMAT_NAMES[format]} files`;
      throw new InputError('BAD_SCENES', cause, { file: name });
    });

  const [sdc, spef] = [commonOf('sdc'), commonOf('spef')];
  const scenes = given.map((scene) => ({
    name: scene.name,
    checks: SCENE_CHECKS.filter((check) => scene.checks?.includes(check) ?? true),
    liberty: ownOf(scene, 'liberty')?.sort(byName) ?? [],
    sdc: scriptsOf(ownOf(scene, 'sdc'), sdc),
    spef: ownOf(scene, 'spef')?.sort(byName) ?? spef,
    wireRc: scene.wireRc ?? options.wireRc,
  }));
  warnOfUnused(
    [...sdc, ...spef].filter((file) => !scenes.some((scene) => scene.sdc.includes(file) || scene.spef.includes(file))),
    warn,
  );
  const hold = (options.minLiberty ?? []).map((name) => findHoldFile(name, files.liberty));
  const setup = files.liberty.filter((_, at) => !hold.includes(at));
  return { scenes, commonLiberty: commonOf('liberty', setup), holdLiberty: hold.map((at) => files.liberty[at]) };
}

/** A flow's settings are no mode: the common ones run in every scene, and a corner's own replace no SDC. */
export function scriptsOf(own: SourceFile[] | undefined, common: SourceFile[]): SourceFile[] {
  if (!own) return common;
  const isSettings = ({ name }: SourceFile): boolean => isFlowSettings(name);
  const mode = own.length > 0 && own.every(isSettings) ? common.filter((file) => !isSettings(file)) : [];
  return [...common.filter(isSettings), ...own, ...mode];
}

export function warnOfUnused(files: { name: string }[], warn: Warn): void {
  const message = 'it is left out, because every scene names its own in place of it';
  for (const { name } of files) warn({ code: 'FILE_IN_NO_SCENE', message, place: { file: name } });
}

/** A caller of the library has passed no schema yet. */
function checked(scenes: SceneOptions[]): SceneOptions[] {
  const issue = scenesSchema.safeParse(scenes).error?.issues[0];
  if (issue) throw new InputError('BAD_SCENES', `${['scenes', ...issue.path].join('.')}: ${issue.message}`);
  return scenes;
}

/** A file that is given twice serves for both setup and hold. */
function findHoldFile(name: string, files: SourceFile[]): number {
  const index = files.findLastIndex((file) => file.name === name);
  if (index >= 0) return index;
  throw new InputError('UNEXPECTED_FILE', 'it is named for hold analysis, but is not among the Liberty files', {
    file: name,
  });
}
