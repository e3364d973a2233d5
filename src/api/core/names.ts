// How the engine's names are spelled in the schema. The command line uses them too, so this imports nothing.

/** `worstSlack` is WORST_SLACK, and `single-pole` SINGLE_POLE. */
export function toEnum(value: string): string {
  return value
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toUpperCase();
}

/** `TIMING_MET` is `timingMet`. */
export function fromEnum(value: string): string {
  return value.toLowerCase().replace(/_(\w)/g, (_, first: string) => first.toUpperCase());
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|-)(\w)/g, (_, first: string) => first.toUpperCase());
}

export function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, first: string) => first.toUpperCase());
}
