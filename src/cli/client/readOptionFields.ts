import type { ReadOptions } from '../../formats/readOptions.js';

export const READ_OPTION_FIELDS = `readOptions { wireRc { resistance capacitance } dontUse minLiberty top activityScope
  sdcUnits { time capacitance resistance } env { name value } sourced wireModel loadModel seed scale
  scenes { name liberty sdc spef wireRc { resistance capacitance } checks } }`;

export type ApiReadOptions = Record<keyof ReadOptions, unknown>;

/** Only those that are set, with the values that the command line takes. */
export function readOptionsFrom(fields: ApiReadOptions): ReadOptions {
  const given = Object.entries(fields).filter(([, value]) => value !== null);
  return Object.fromEntries(given.map(([name, value]) => [name, valueOf(name, value)]));
}

function valueOf(name: string, value: unknown): unknown {
  if (name === 'scenes') return (value as ApiReadOptions[]).map(readOptionsFrom);
  if (name === 'checks') return (value as string[]).map((check) => check.toLowerCase());
  return name.endsWith('Model') ? (value as string).toLowerCase().replaceAll('_', '-') : value;
}

/** `sourced` has no flag, since the command finds those files itself. The scenes stand by their names. */
export function asFlags({ seed: placementSeed, env, scenes, ...others }: ReadOptions): string {
  return Object.entries({
    ...others,
    env: env?.map(({ name, value }) => `${name}=${value}`),
    scenes: scenes && `(${scenes.map(({ name }) => name).join(', ')})`,
    sourced: [],
    placementSeed,
  })
    .flatMap(([name, values]) =>
      [values ?? []].flat().map((value) => {
        const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
        return `--${flag} ${typeof value === 'object' ? Object.values(value).join() : value}`;
      }),
    )
    .join(' ');
}
