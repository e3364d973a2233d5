// Folders as LibreLane and OpenROAD-flow-scripts lay them out, assembled from the public designs.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { wholeText } from '../../bench/support/compareTimers.js';
import { dataFile } from '../../bench/support/realDesigns.js';
import { lefFor, libertyFor } from './smallNangate.js';

export const dataText = (path: string) => wholeText(dataFile(path));

export function writeTree(folder: string, files: Record<string, string>) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

const ROUTED = 'designs/gcd_nangate45_routed/gcd';

export const clockSdc = (period: number | string) => `create_clock -name clk -period ${period} [get_ports clk]
set_input_delay 0.05 -clock clk [get_ports {req_msg* req_val resp_rdy reset}]
set_output_delay 0.05 -clock clk [all_outputs]
`;

function nangate() {
  const defs = ['gcd_nangate45', 'gcd_nangate45_routed', 'gcd_nangate45_cts'];
  const cells = defs.map((name) => dataText(`designs/${name}/gcd.def`)).join('');
  const typical = libertyFor(cells);
  // The same cells at a lower voltage, which tells which of the two was read.
  return { typical, slow: typical.replaceAll(/(nom_voltage\s*:|\bvoltage\s*:) 1.10/g, '$1 0.95'), lef: lefFor(cells) };
}

/** A finished run in `gcd/runs/first`, with its PDK in `pdk`. `recordedAt` is where the flow believed that they were. */
export function libreLaneRun(folder: string, config: object = {}, recordedAt = folder) {
  const { typical, slow, lef } = nangate();
  const pdk = `${recordedAt}/pdk/free45`;
  const run = `${recordedAt}/gcd/runs/first`;
  const spef = dataText(`${ROUTED}.spef`);
  const resolved = {
    DESIGN_NAME: 'gcd',
    DESIGN_DIR: `${recordedAt}/gcd`,
    PDK: 'free45',
    DEFAULT_CORNER: 'nom_tt',
    STA_CORNERS: ['max_ss', 'nom_tt'],
    LIB: { '*_tt': [`${pdk}/tt.lib`], '*_ss': [`${pdk}/ss.lib`] },
    TECH_LEFS: { '*': `${pdk}/cells.lef` },
    CELL_LEFS: [],
    MACROS: null,
    PNR_EXCLUDED_CELL_FILE: `${pdk}/excluded.cells`,
    EXTRA_EXCLUDED_CELLS: ['INV_X32'],
    LAYERS_RC: { '*': { metal2: { res: 0.004, cap: 0.08 }, metal3: { res: 0.002, cap: 0.1 } } },
    RT_MIN_LAYER: 'metal2',
    RT_MAX_LAYER: 'metal3',
    RSZ_DONT_TOUCH_RX: '$^',
    PNR_SDC_FILE: `${recordedAt}/gcd/own.sdc`,
    CLOCK_PERIOD: 3,
    ...config,
  };
  writeTree(folder, {
    'pdk/free45/tt.lib': typical,
    'pdk/free45/ss.lib': slow,
    'pdk/free45/cells.lef': lef,
    'pdk/free45/excluded.cells': '# Too large\nBUF_X32\n\nCLKBUF_*\nNOT_IN_THE_LIBRARY\n',
    'gcd/own.sdc': 'source $::env(DESIGN_DIR)/clock.sdc\n',
    'gcd/clock.sdc': clockSdc('[expr $::env(CLOCK_PERIOD) / 2]'),
  });
  return writeTree(join(folder, 'gcd/runs/first'), {
    'resolved.json': JSON.stringify(resolved, null, 4),
    '34-openroad-detailedplacement/gcd.def': dataText('designs/gcd_nangate45/gcd.def'),
    '34-openroad-detailedplacement/state_out.json': `{"def": "${run}/34-openroad-detailedplacement/gcd.def", "spef": null, "metrics": {"timing__hold__ws": Infinity}}`,
    'final/def/gcd.def': dataText(`${ROUTED}.def`),
    'final/nl/gcd.nl.v': 'module gcd(); endmodule\n',
    'final/sdc/gcd.sdc': clockSdc(0.5),
    'final/spef/nom/gcd.nom.spef': spef,
    'final/spef/max/gcd.max.spef': spef.replace(/\*C_UNIT 1 /, '*C_UNIT 2 '),
    'final/lib/nom_tt/gcd__nom_tt.lib': 'library (gcd) { cell (gcd) {} }\n',
    'final/lef/gcd.lef': 'MACRO gcd\nEND gcd\n',
    'final/metrics.json': '{}',
  });
}

export const SET_RC = `set_layer_rc -layer metal3 -resistance 3.5e-3 -capacitance 0.1
set_layer_rc -layer metal5 -resistance 1.5e-3 -capacitance 0.11
set_wire_rc -signal -layer metal3
set_wire_rc -clock -layer metal5
`;

/** The folder `flow`, with a finished design in the variant `base` and a placed one in `placed`. */
export function flowScripts(folder: string) {
  const { typical, slow, lef } = nangate();
  return writeTree(join(folder, 'flow'), {
    'platforms/nangate45/config.mk': `export TECH_LEF = $(PLATFORM_DIR)/lef/cells.lef
CORNER ?= typical
ifeq ($(LIB_FILES),)
  export LIB_FILES = $(foreach name,$(CORNER),$(PLATFORM_DIR)/lib/$(name).lib) \\
    $(ADDITIONAL_LIBS)
endif
export SLOW_LIB_FILES = $(PLATFORM_DIR)/lib/slow.lib
export TYP_LIB_FILES = $(PLATFORM_DIR)/lib/typical.lib
export DONT_USE_CELLS += BUF_X32 # too large
`,
    'platforms/nangate45/lef/cells.lef': lef,
    'platforms/nangate45/lib/typical.lib': typical,
    'platforms/nangate45/lib/slow.lib': slow,
    'platforms/nangate45/setRC.tcl': SET_RC,
    'platforms/nangate45/constraints.sdc': clockSdc('$period'),
    'designs/nangate45/divisor/config.mk': `export DESIGN_NAME = gcd
export PLATFORM = nangate45
export SDC_FILE = $(DESIGN_DIR)/constraints.sdc
export DONT_USE_CELLS = CLKBUF_*
`,
    'designs/nangate45/divisor/constraints.sdc': 'set period 0.7\nsource $::env(PLATFORM_DIR)/constraints.sdc\n',
    'results/nangate45/gcd/base/3_place.odb.def': dataText('designs/gcd_nangate45/gcd.def'),
    'results/nangate45/gcd/base/3_place.sdc': clockSdc(9),
    'results/nangate45/gcd/base/6_final.odb': '',
    'results/nangate45/gcd/base/6_final.def': dataText(`${ROUTED}.def`),
    'results/nangate45/gcd/base/6_final.v': 'module gcd(); endmodule\n',
    'results/nangate45/gcd/base/6_final.sdc': clockSdc(0.5),
    'results/nangate45/gcd/base/6_final.spef': dataText(`${ROUTED}.spef`),
    'results/nangate45/gcd/placed/3_place.odb.def': dataText('designs/gcd_nangate45/gcd.def'),
    'results/nangate45/gcd/placed/4_cts.odb': '',
    'results/nangate45/gcd/placed/4_cts.sdc': clockSdc(9),
  });
}
