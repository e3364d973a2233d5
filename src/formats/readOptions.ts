import { z } from 'zod';
import { LOAD_MODELS, WIRE_MODELS } from '../design/design.js';
import { scenesSchema, wireRcSchema } from './scenes/sceneOptions.js';

/** How a design's files are read. It is plain JSON, so that it can be stored with them. */
export const readOptionsSchema = z
  .strictObject({
    /** Of all wires without parasitics. */
    wireRc: wireRcSchema,
    /** Globs of cells that optimizers may not use. */
    dontUse: z.array(z.string().min(1)),
    /** The names of those Liberty files that are for hold analysis. */
    minLiberty: z.array(z.string().min(1)),
    /** The top module of a Verilog netlist. */
    top: z.string().min(1),
    /** The design's instance in a VCD or SAIF file, such as `tb/dut`. */
    activityScope: z.string().min(1),
    /** What 1 means in an SDC file, in ps, fF and Ω. */
    sdcUnits: z
      .strictObject({
        time: z.number().positive(),
        capacitance: z.number().positive(),
        resistance: z.number().positive(),
      })
      .partial(),
    /** What SDC finds in `::env`. Of two with one name, the later holds. */
    env: z.array(z.strictObject({ name: z.string().regex(/^[^\s=()]+$/), value: z.string() })),
    /** The names of those files that run only where an SDC sources them. */
    sourced: z.array(z.string().min(1)),
    /** Corners and modes, with the names of their files. What one leaves out comes from the files that none names. */
    scenes: scenesSchema,
    wireModel: z.enum(WIRE_MODELS),
    loadModel: z.enum(LOAD_MODELS),
    /** These two steer the placement of a `.bench` netlist or a floorplan. */
    seed: z.int(),
    scale: z.number().positive(),
  })
  .partial();

export type ReadOptions = z.infer<typeof readOptionsSchema>;

export type EnvValue = NonNullable<ReadOptions['env']>[number];

/** A later value replaces an earlier one of its name. */
export function joinEnv(...lists: ReadOptions['env'][]): EnvValue[] {
  return [...new Map(lists.flatMap((list) => list ?? []).map((each) => [each.name, each])).values()];
}
