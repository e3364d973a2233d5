// Routed designs that miss timing by a little, as they do late in a flow.

import type { Design } from '../../src/design/design.js';
import { memoryFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import type { ReadOptions } from '../../src/formats/readOptions.js';
import { wholeText } from './compareTimers.js';
import { openStaSlacks, type StaSlacks } from './openSta.js';
import { dataFile } from './realDesigns.js';

export interface EcoCase {
  name: string;
  /** Paths in the public data. */
  library: string[];
  /** The DEF, or without a placement the Verilog. */
  netlist: string;
  spef?: string;
  sdc(): string;
}

const NANGATE = ['tech/nangate45/nangate45_typ.lib.gz', 'tech/nangate45/Nangate45.lef'];
export const SKY130 = [
  'tech/sky130hd/sky130hd_tt.lib.gz',
  'tech/sky130hd/sky130hd.tlef',
  'tech/sky130hd/sky130_fd_sc_hd_merged.lef.gz',
  'tech/sky130hd/sky130_ef_sc_hd.lef',
];

/** What the flow of `wb_host` and `spi_master` gives their SDC. */
export const FLOW_ENV = [
  { name: 'SYNTH_DRIVING_CELL_PIN', value: 'Y' },
  { name: 'SYNTH_CAP_LOAD', value: '17.65' },
];

/** ns. */
export function gcdCase(stage: 'cts' | 'routed', period: number, more = ''): EcoCase {
  return {
    name: `gcd_nangate45_${stage}, ${period} ns`,
    library: NANGATE,
    netlist: `designs/gcd_nangate45_${stage}/gcd.def`,
    spef: stage === 'routed' ? 'designs/gcd_nangate45_routed/gcd.spef' : undefined,
    sdc: () => `create_clock [get_ports clk] -name core_clock -period ${period}
      set_propagated_clock [get_clocks core_clock]
      set_input_delay 0.1 -clock core_clock [get_ports {req_msg* req_val reset resp_rdy}]
      set_output_delay 0.1 -clock core_clock [all_outputs]
      ${more}`,
  };
}

/** Its 10 ns clocks get a shorter period. With `keepsPortTime` its port delays shrink as much, so the ports' paths keep their time. */
export function tightenedCase(design: 'wb_host' | 'spi_master', period: number, keepsPortTime: boolean): EcoCase {
  const folder = `designs/${design}_sky130hd`;
  const shorten = (delay: string): string => (Number(delay) - (keepsPortTime ? 10 - period : 0)).toFixed(4);
  return {
    name: `${design}, ${period} ns${keepsPortTime ? '' : ', port delays as given'}`,
    library: SKY130,
    netlist: `${folder}/${design}.def.gz`,
    spef: design === 'wb_host' ? `${folder}/wb_host.spef.gz` : undefined,
    sdc: () =>
      wholeText(dataFile(`${folder}/base.sdc`))
        .replaceAll('-period 10.0000', `-period ${period}`)
        .replace(/^set_(in|out)put_delay .*-max.*$/gm, (line) => line.replace(/\d+\.\d+/, shorten)) +
      '\nset_propagated_clock [all_clocks]\n',
  };
}

export function ecoFiles(entry: EcoCase): SourceFile[] {
  return [
    ...[...entry.library, entry.netlist, entry.spef ?? []].flat().map(dataFile),
    memoryFile('a.sdc', entry.sdc()),
  ];
}

export function readEcoCase(entry: EcoCase, options: ReadOptions = {}): Design {
  return readDesign(ecoFiles(entry), { env: FLOW_ENV, ...options }, () => {});
}

/** The constraints for another program, which has no `--env`. */
export function sdcWithEnv(entry: EcoCase): string {
  return FLOW_ENV.map(({ name, value }) => `set ::env(${name}) ${value}\n`).join('') + entry.sdc();
}

/** What OpenSTA finds in a solution's exported files. */
export function slacksOfExport(entry: EcoCase, top: string, files: Record<string, string>): StaSlacks {
  const liberty = entry.library.filter((path) => path.includes('.lib')).map((path) => wholeText(dataFile(path)));
  return openStaSlacks({
    liberty,
    verilog: files['design.v'],
    top,
    sdc: sdcWithEnv(entry),
    spef: files['design.spef'],
  });
}
