// Designs in several corners and modes.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../../src/design/design.js';
import { inScene, scenesOf } from '../../src/design/scenes.js';
import { memoryFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { SCENE_FORMATS, type SceneOptions } from '../../src/formats/scenes/sceneOptions.js';
import { compareWithOpenSta, wholeText, type Agreements } from './compareTimers.js';
import { SKY130 } from './ecoCases.js';
import { caseOptions, DATA, dataFile, openRoadCases } from './realDesigns.js';
import { withScanChain } from './scanChain.js';

export interface SceneCase {
  name: string;
  files(): SourceFile[];
  options: ReadOptions & { scenes: SceneOptions[] };
}

/** ps and µm². With two corners, each is the worst of both. */
export type HoldFigures = Record<
  | 'worstSlack'
  | 'totalNegativeSlack'
  | 'worstHoldSlack'
  | 'totalNegativeHoldSlack'
  | 'holdViolatingEndpoints'
  | 'cellArea'
  | 'cells'
  | 'slewViolations'
  | 'capacitanceViolations',
  number
>;

/** A design whose hold OpenROAD has repaired. Its files are paths in the public data. */
interface HoldRecord {
  name: string;
  /** Each one's Liberty file. */
  corners: Record<string, string>;
  lef: string;
  def: string;
  sdc: string;
  wireRc: string;
  dontUse: string[];
  commands: string;
  holdBuffers: number;
  seconds: number;
  before: HoldFigures;
  after: HoldFigures;
}

export type HoldCase = SceneCase & HoldRecord;

export function readSceneCase(entry: SceneCase): Design {
  return readDesign(entry.files(), entry.options, () => {});
}

/** All five, or the named ones. */
export function holdCases(names: string[] = []): HoldCase[] {
  const records = JSON.parse(readFileSync(join(DATA, 'openroad/hold/cases.json'), 'utf8')) as HoldRecord[];
  return records
    .filter(({ name }) => names.length === 0 || names.includes(name))
    .map((record) => {
      const scenes = Object.entries(record.corners).map(([name, liberty]) => ({ name, liberty: [liberty] }));
      return {
        ...record,
        ...fromData(record.name, [record.lef, record.def, record.sdc], { ...caseOptions(record), scenes }),
      };
    });
}

/** Routed, with three libraries and three extractions. Its macro has one library for all corners. */
export function gpioCase(): SceneCase {
  const inFolder = (name: string): string => `designs/gpio_control_block_sky130hd/gpio_${name}`;
  const [typical, ...lef] = SKY130;
  const scenes = [
    ['slow', 'tech/sky130hd/sky130_fd_sc_hd__ss_n40C_1v40.lib.gz', 'max'],
    ['typical', typical, 'nom'],
    ['fast', 'tech/sky130hd/sky130_fd_sc_hd__ff_100C_1v95.lib.gz', 'min'],
  ].map(([name, liberty, wires]) => ({ name, liberty: [liberty], spef: [inFolder(`control_block.${wires}.spef.gz`)] }));
  const own = ['control_block.def.gz', 'control_block.sdc', 'logic_high.lef', 'logic_high.lib'].map(inFolder);
  return fromData('gpio_control_block', [...lef, ...own], { scenes });
}

/** Placed, with an ideal clock. */
export function aesCornersCase(): SceneCase {
  const [entry] = openRoadCases(['aes_asap7']);
  const inFolder = (folder: string): string[] => readdirSync(join(DATA, folder)).map((name) => `${folder}/${name}`);
  const isLiberty = (path: string): boolean => path.includes('.lib');
  const scenes = [
    { name: 'ss', liberty: inFolder('tech/asap7/ss') },
    { name: 'tt', liberty: entry.files.filter(isLiberty) },
    { name: 'ff', liberty: inFolder('tech/asap7/ff') },
  ];
  const common = [...entry.files.filter((path) => !isLiberty(path)), entry.def, entry.sdc];
  return fromData('aes_asap7', common, { ...caseOptions(entry), scenes });
}

/**
 * `gcd` with its clock tree and a scan chain, in two modes and two corners. The function fails setup, and shifting fails
 * hold.
 */
export function scanCase(): SceneCase {
  const [hold] = holdCases(['gcd_hold_slowfast']);
  const sdc = (period: number, isShifting: boolean): string => `create_clock -name clk -period ${period} [get_ports clk]
set_propagated_clock [get_clocks clk]
set_clock_uncertainty -hold 0.08 [get_clocks clk]
set_input_delay -clock clk 0.15 [get_ports {req_msg* req_val reset resp_rdy scan_in}]
set_output_delay -clock clk 0 [all_outputs]
set_case_analysis ${Number(isShifting)} [get_ports scan_enable]
`;
  const modes = [memoryFile('function.sdc', sdc(2.3, false)), memoryFile('scan.sdc', sdc(10, true))];
  const scenes = ['function', 'scan'].flatMap((mode) =>
    hold.options.scenes.map(({ name, liberty }) => ({ name: `${mode}_${name}`, liberty, sdc: [`${mode}.sdc`] })),
  );
  const files = (): SourceFile[] => {
    const libraries = [hold.lef, ...Object.values(hold.corners)].map(dataFile);
    const def = withScanChain(wholeText(dataFile(hold.def)), libraries.slice(0, 2));
    return [...libraries, memoryFile('gcd_scan.def', def), ...modes];
  };
  return { name: 'gcd_scan', files, options: { ...hold.options, scenes } };
}

/** The files that one scene would be read from alone. */
export function filesOfScene({ options }: SceneCase, files: SourceFile[], scene: string): SourceFile[] {
  const own = namesIn(options.scenes.filter(({ name }) => name === scene));
  return files.filter(({ name }) => own.includes(name) || !namesIn(options.scenes).includes(name));
}

/** Each scene of the design as it is read with all of them, against OpenSTA on that scene's files alone. */
export function compareScenes(entry: SceneCase): [scene: string, Agreements][] {
  const files = entry.files();
  const design = readDesign(files, entry.options, () => {});
  return scenesOf(design).map((scene) => [
    scene.name,
    compareWithOpenSta(inScene(design, scene), filesOfScene(entry, files, scene.name)),
  ]);
}

function namesIn(scenes: SceneOptions[]): string[] {
  return scenes.flatMap((scene) => SCENE_FORMATS.flatMap((format) => scene[format] ?? []));
}

function fromData(name: string, common: string[], options: SceneCase['options']): SceneCase {
  return { name, options, files: () => [...new Set([...common, ...namesIn(options.scenes)])].map(dataFile) };
}
