import type { EnvValue } from '../../../formats/readOptions.js';

/** The shell's variables, with those of `--env` over them. */
export type Settings = Record<string, string | undefined>;

/** What a flow's folder says of a design. Its paths are those that the flow names, whether or not they exist. */
export interface FlowDesign {
  /** The flow and the folder, for people. */
  title: string;
  /** A DEF, a Verilog netlist or both. */
  netlist: string[];
  sdc: string[];
  /** Whether the flow propagates all clocks where its SDC does not say. */
  propagatesClocks: boolean;
  /** All of them, with the flow's default first. */
  corners: Corner[];
  /** The Tcl files that the flow sources besides the SDC. */
  scripts: string[];
  dontUse: string[];
  dontTouch: string[];
  /** All that the flow offers to an SDC. */
  env: EnvValue[];
  /** What else the flow would go by, but could not be read. */
  gaps: string[];
}

export interface Corner {
  name: string;
  liberty: string[];
  lef: string[];
  spef: string[];
  /** `set_layer_rc` and `set_wire_rc` commands. */
  wires: string[];
}
