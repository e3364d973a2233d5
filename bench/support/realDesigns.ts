import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Design } from '../../src/design/design.js';
import { memoryFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';

/** The public designs, which are not part of the repository. */
export const DATA = process.env.SLACKLINE_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** ps, µm² and seconds. */
export interface OpenRoadResult {
  worstSlack: number;
  totalNegativeSlack: number;
  cellArea: number;
  slewViolations: number;
  capacitanceViolations: number;
  seconds?: number;
}

/** A design that OpenROAD was measured on. A flow that did not finish has a remark in place of its figures. */
export interface OpenRoadCase extends Record<'rebuffer' | 'repair' | 'both', OpenRoadResult | string | undefined> {
  name: string;
  files: string[];
  def: string;
  sdc: string;
  period: number;
  wireRc: string;
  dontUse: string[];
  staSeconds: number;
  before: OpenRoadResult;
}

export function dataFile(path: string): SourceFile {
  return memoryFile(path, readFileSync(join(DATA, path)));
}

/** All of them, or the named ones. */
export function openRoadCases(names: string[] = []): OpenRoadCase[] {
  const cases = JSON.parse(readFileSync(join(DATA, 'openroad/cases.json'), 'utf8')) as OpenRoadCase[];
  return cases.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** The ISPD 2026 design, with three threshold voltages. It has the settings of `aes_asap7`, whose figures are not its own. */
export function contestCase(): OpenRoadCase {
  const [aes] = openRoadCases(['aes_asap7']);
  const lowThreshold = [
    ...readdirSync(join(DATA, 'tech/asap7/tt-low-vt')).map((name) => `tt-low-vt/${name}`),
    ...['L', 'SL'].map((kind) => `asap7sc7p5t_28_${kind}_1x_220121a.lef.gz`),
  ];
  const name = 'ispd26_aes_asap7';
  const files = [...aes.files, ...lowThreshold.map((path) => `tech/asap7/${path}`)];
  return { ...aes, name, files, def: `designs/${name}/contest.def.gz`, sdc: `designs/${name}/contest.sdc` };
}

export function caseOptions({ wireRc, dontUse }: Pick<OpenRoadCase, 'wireRc' | 'dontUse'>): ReadOptions {
  const [resistance, capacitance] = wireRc.split(',').map(Number);
  return { wireRc: { resistance, capacitance }, dontUse };
}

/** With the case's own DEF, or with another one, such as a result. */
export function readCase(entry: OpenRoadCase, def: SourceFile = dataFile(entry.def)): Design {
  return readDesign([...[...entry.files, entry.sdc].map(dataFile), def], caseOptions(entry), () => {});
}

/** The case's files and options, for the command line. */
export function caseArguments({ files, sdc, def, wireRc, dontUse }: OpenRoadCase): string[] {
  return [
    ...[...files, sdc, def].map((path) => join(DATA, path)),
    '--wire-rc',
    wireRc,
    ...dontUse.flatMap((glob) => ['--dont-use', glob]),
  ];
}
