import { Float, Int, type ClassType } from 'type-graphql';
import { z } from 'zod';
import type { DelayModel } from '../../design/design.js';
import type { SceneCheck } from '../../design/scene.js';
import { readOptionsSchema, type ReadOptions } from '../../formats/readOptions.js';
import { FieldError } from '../../store/fieldError.js';
import { classWith, enumType, field, inputType, objectType, optional } from '../core/decorators.js';
import { withoutNulls } from '../core/mutation.js';

const WireModelEnum = enumType('WireModel', 'How a wire delays and widens an edge.', {
  elmore: 'The Elmore delay.',
  'single-pole': 'One pole, as in OpenSTA.',
  moments: 'Two matched moments.',
  rlc: 'With inductance.',
} satisfies Record<DelayModel['wire'], string>);

const LoadModelEnum = enumType('LoadModel', 'What load a gate sees.', {
  lumped: 'All of its capacitance.',
  effective: 'The effective capacitance, as in OpenROAD.',
  'effective-sta2': 'The effective capacitance, as in OpenSTA 2.0.',
} satisfies Record<DelayModel['load'], string>);

export const SceneCheckEnum = enumType('SceneCheck', 'What a scene checks. Limits are checked in every scene.', {
  setup: 'Setup slacks.',
  hold: 'Hold slacks.',
} satisfies Record<SceneCheck, string>);

/** The same fields serve as an input, with the suffix `Input`, and as a result. */
function readOptionsType(kind: typeof inputType, suffix: string): ClassType {
  const WireRc = classWith(
    kind(`WireRc${suffix}`, 'The figures of all wires without parasitics. Both 0 means ideal wires.'),
    {
      resistance: field(() => Float, 'In Ω/µm.'),
      capacitance: field(() => Float, 'In fF/µm.'),
    },
  );
  const SdcUnits = classWith(kind(`SdcUnits${suffix}`, 'What 1 means in an SDC file.'), {
    time: optional(() => Float, 'In ps.'),
    capacitance: optional(() => Float, 'In fF.'),
    resistance: optional(() => Float, 'In Ω.'),
  });
  const EnvValue = classWith(kind(`EnvValue${suffix}`, 'A value that SDC reads as `$::env(NAME)`.'), {
    name: field(() => String, 'Its name.'),
    value: field(() => String, 'Its text.'),
  });
  const files = (what: string): PropertyDecorator =>
    optional(() => [String], `The names of its ${what} files. By default those that no scene names.`);
  const SceneOptions = classWith(kind(`SceneOptions${suffix}`, 'How one corner in one mode is read.'), {
    name: field(() => String, 'Its name.'),
    liberty: files('Liberty'),
    sdc: files('SDC'),
    spef: files('SPEF'),
    wireRc: optional(() => WireRc, "By default the design's."),
    checks: optional(() => [SceneCheckEnum], 'By default both.'),
  });
  return classWith(kind(`ReadOptions${suffix}`, "How a design's files are read."), {
    wireRc: optional(() => WireRc, 'By default a middle routing layer of the LEF.'),
    dontUse: optional(() => [String], 'Globs of cells that optimizers may not use.'),
    minLiberty: optional(() => [String], 'The names of the Liberty files that are for hold analysis.'),
    top: optional(() => String, 'The top module of a Verilog netlist.'),
    activityScope: optional(() => String, "The design's instance in a VCD or SAIF file. By default the best fit."),
    sdcUnits: optional(() => SdcUnits, 'By default those of the library that defines the most cells.'),
    env: optional(() => [EnvValue], 'All that SDC finds in `::env`. A push keeps the values that it does not name.'),
    sourced: optional(() => [String], 'The names of the files that run only where an SDC sources them.'),
    scenes: optional(
      () => [SceneOptions],
      'The corners and modes. A design without them is one scene. A push that gives none keeps those before.',
    ),
    wireModel: optional(() => WireModelEnum, 'By default one pole, and Elmore for a design JSON.'),
    loadModel: optional(() => LoadModelEnum, 'By default effective, and lumped for a design JSON.'),
    seed: optional(() => Int, 'Seeds the placement of a `.bench` netlist or a floorplan.'),
    scale: optional(() => Float, 'Multiplies the lengths of a `.bench` netlist or a floorplan.'),
  } satisfies Record<keyof ReadOptions, PropertyDecorator>);
}

export const ReadOptionsInput = readOptionsType(inputType, 'Input');
export const ReadOptionsType = readOptionsType(objectType, '');

export function readOptionsOf(options: object | null | undefined): ReadOptions {
  return parseInput(readOptionsSchema, options ?? {}, 'options');
}

/** Checks an input against the schema that the same data has in a file. A null counts as absent. */
export function parseInput<T>(schema: z.ZodType<T>, value: unknown, field: string): T {
  const result = schema.safeParse(withoutNulls(value));
  if (result.success) return result.data;
  const path = [field, ...result.error.issues[0].path.map(String)];
  throw new FieldError('BAD_VALUE', `${path.join('.')}: ${result.error.issues[0].message}`, path);
}
