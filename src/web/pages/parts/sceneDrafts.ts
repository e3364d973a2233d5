import type { SceneCheck, SceneOptionsInput } from '../../generated/graphql.js';

/** The kinds of file that a scene may have its own of, with the names that such files usually have. */
export const FILE_KINDS = {
  liberty: { label: 'Liberty', pattern: /\.(lib|liberty)(\.gz)?$/i },
  sdc: { label: 'SDC', pattern: /\.(sdc|tcl)(\.gz)?$/i },
  spef: { label: 'SPEF', pattern: /\.spef(\.gz)?$/i },
};

export type FileKind = keyof typeof FILE_KINDS;

export const SCENE_CHECKS: SceneCheck[] = ['SETUP', 'HOLD'];

/** A scene as the form holds it. Files that are null or undefined come from those that no scene names. */
export type SceneDraft = Pick<SceneOptionsInput, FileKind> &
  Record<'name' | 'resistance' | 'capacitance', string> & { checks: SceneCheck[] };

export function draftOf({ wireRc, checks, ...scene }: SceneOptionsInput): SceneDraft {
  const [resistance, capacitance] = [`${wireRc?.resistance ?? ''}`, `${wireRc?.capacitance ?? ''}`];
  return { ...scene, resistance, capacitance, checks: checks ?? SCENE_CHECKS };
}

export function wireRcOf(resistance: string, capacitance: string, whose = "the wire's"): SceneOptionsInput['wireRc'] {
  if (!resistance !== !capacitance) throw new Error(`Give both ${whose} resistance and its capacitance, or neither.`);
  return resistance ? { resistance: Number(resistance), capacitance: Number(capacitance) } : undefined;
}

export function sceneOf({ resistance, capacitance, ...scene }: SceneDraft): SceneOptionsInput {
  if (scene.checks.length === 0) throw new Error(`The scene ${scene.name} must check setup, hold or both.`);
  return { ...scene, wireRc: wireRcOf(resistance, capacitance, `${scene.name}'s wire`) };
}

const MOST_BYTES = 1 << 20;

/** Null for any other file than a scenes file. A browser knows files only by their base names, so paths are cut to those. */
export async function readScenesFile(file: File): Promise<SceneDraft[] | null> {
  if (!/\.json$/i.test(file.name) || file.size > MOST_BYTES) return null;
  const text = await file.text();
  if (!/^\s*\{\s*"scenes"\s*:/.test(text)) return null;
  const paths = new Map<string, string>();
  const baseName = (path: string): string => {
    const name = path.split(/[/\\]/).at(-1)!;
    if ((paths.get(name) ?? path) !== path)
      throw new Error(`two files are named ${name}; rename one, or use the command line`);
    paths.set(name, path);
    return name;
  };
  try {
    return (JSON.parse(text) as { scenes: Record<string, unknown>[] }).scenes.map((scene) =>
      draftOfEntry(scene, baseName),
    );
  } catch (error) {
    throw new Error(`${file.name}: ${(error as Error).message}`, { cause: error });
  }
}

function draftOfEntry(entry: Record<string, unknown>, baseName: (path: string) => string): SceneDraft {
  const unknown = Object.keys(entry).find(
    (key) => !['name', 'wireRc', 'checks', ...Object.keys(FILE_KINDS)].includes(key),
  );
  if (unknown) throw new Error(`a scene has no field ${unknown}`);
  const listOf = <Item>(
    key: string,
    what: string,
    fits: (item: unknown, at: number, all: unknown[]) => boolean,
  ): Item[] | undefined => {
    const value = entry[key];
    if (value === undefined || (Array.isArray(value) && value.every(fits))) return value as Item[] | undefined;
    throw new Error(`${key} must be a list of ${what}`);
  };
  const files = (kind: FileKind): string[] | undefined =>
    listOf<string>(kind, 'paths', (path) => typeof path === 'string')?.map(baseName);
  const wireRc = listOf<number>(
    'wireRc',
    'two numbers',
    (item, _, all) => typeof item === 'number' && all.length === 2,
  );
  const checks = listOf<string>('checks', '"setup" and "hold"', (check) => check === 'setup' || check === 'hold');
  return draftOf({
    name: typeof entry.name === 'string' ? entry.name : '',
    liberty: files('liberty'),
    sdc: files('sdc'),
    spef: files('spef'),
    wireRc: wireRc && { resistance: wireRc[0], capacitance: wireRc[1] },
    checks: checks?.map((check) => check.toUpperCase() as SceneCheck),
  });
}
