import { z } from 'zod';
import { diskFile } from '../../../formats/input/diskFile.js';
import { readText } from '../../../formats/input/readText.js';
import { memoryFile } from '../../../formats/input/sourceFile.js';
import { JsonDocument } from '../../../formats/json/jsonDocument.js';
import type { EnvValue } from '../../../formats/readOptions.js';
import { formatList } from '../../../formats/tcl/lists.js';
import { globMatcher } from '../../../util/glob.js';

const text = z.string().nullish();
const texts = z
  .union([z.string(), z.array(z.string())])
  .nullish()
  .transform((value) => [value ?? []].flat());
const byPattern = <Value extends z.ZodType>(
  value: Value,
): z.ZodType<Record<string, z.output<Value>> | null | undefined> => z.record(z.string(), value).nullish();
const figuresByLayer = z.record(z.string(), z.object({ res: z.number(), cap: z.number().optional() }));

/** A run's `resolved.json`. */
const configSchema = z.looseObject({
  PDK: text,
  DESIGN_DIR: text,
  DEFAULT_CORNER: text,
  STA_CORNERS: texts,
  LIB: byPattern(texts),
  EXTRA_LIBS: texts,
  PAD_LIBS: byPattern(texts),
  TECH_LEFS: byPattern(texts),
  CELL_LEFS: texts,
  EXTRA_LEFS: texts,
  PAD_LEFS: texts,
  MACROS: byPattern(z.object({ lef: texts, lib: byPattern(texts) })),
  PNR_SDC_FILE: text,
  SIGNOFF_SDC_FILE: text,
  FALLBACK_SDC: text,
  PNR_EXCLUDED_CELL_FILE: text,
  EXTRA_EXCLUDED_CELLS: texts,
  RSZ_DONT_TOUCH_LIST: texts,
  RSZ_DONT_TOUCH_RX: text,
  LAYERS_RC: byPattern(figuresByLayer),
  VIAS_R: byPattern(figuresByLayer),
  SIGNAL_WIRE_RC_LAYERS: texts,
  CLOCK_WIRE_RC_LAYERS: texts,
  RT_MIN_LAYER: text,
  RT_MAX_LAYER: text,
});

/** A step's `state_out.json`. */
const viewsSchema = z.object({ def: texts, nl: texts, sdc: texts, spef: byPattern(texts) });

export type Config = z.infer<typeof configSchema>;
export type Views = z.infer<typeof viewsSchema>;

export function readConfig(path: string | undefined): Config {
  return path ? readJson(path, configSchema) : configSchema.parse({});
}

export function readViews(path: string): Views {
  return readJson(path, viewsSchema);
}

/** Python writes `Infinity` for a slack without paths, which is no JSON. */
function readJson<Value>(path: string, schema: z.ZodType<Value>): Value {
  const json = readText(diskFile(path)).replace(/(?<=": )(-?Infinity|NaN)\b/g, 'null');
  return new JsonDocument(memoryFile(path, json)).parse(schema);
}

/** The values whose patterns match a corner's name. */
export function forCorner<Value>(corner: string, values: Record<string, Value> | null | undefined): Value[] {
  return Object.entries(values ?? {}).flatMap(([pattern, value]) => (globMatcher(pattern)(corner) ? [value] : []));
}

/** What the flow gives to an SDC: its variables, and some under the names that OpenLane 1 had for them. */
export function sdcValues(config: Config, sdcText: string): EnvValue[] {
  const share = (percent: unknown): unknown => (typeof percent === 'number' ? percent / 100 : null);
  const [cell, pin] = typeof config.SYNTH_DRIVING_CELL === 'string' ? config.SYNTH_DRIVING_CELL.split('/') : [];
  const values: Record<string, unknown> = {
    IO_PCT: share(config.IO_DELAY_CONSTRAINT),
    SYNTH_TIMING_DERATE: share(config.TIME_DERATING_CONSTRAINT),
    SYNTH_MAX_FANOUT: config.MAX_FANOUT_CONSTRAINT,
    SYNTH_MAX_TRAN: config.MAX_TRANSITION_CONSTRAINT,
    SYNTH_CLOCK_UNCERTAINTY: config.CLOCK_UNCERTAINTY_CONSTRAINT,
    SYNTH_CLOCK_TRANSITION: config.CLOCK_TRANSITION_CONSTRAINT,
    SYNTH_CAP_LOAD: config.OUTPUT_CAP_LOAD,
    OPENLANE_SDC_IDEAL_CLOCKS: false,
    ...config,
    ...(pin &&
      sdcText.includes('$::env(SYNTH_DRIVING_CELL_PIN)') && { SYNTH_DRIVING_CELL: cell, SYNTH_DRIVING_CELL_PIN: pin }),
  };
  return Object.entries(values).flatMap(([name, value]) => (value == null ? [] : { name, value: tclValue(value) }));
}

/** The flow writes a whole decimal as 10.0, so that Tcl does not round when it divides. Its JSON has lost that. */
function tclValue(value: unknown): string {
  if (Array.isArray(value)) return formatList(value.map(tclValue));
  if (value instanceof Object) return tclValue(Object.entries(value).flat());
  if (typeof value === 'boolean') return value ? '1' : '0';
  return typeof value === 'number' && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
