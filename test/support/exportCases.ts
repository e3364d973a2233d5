// Small Nangate45 designs with what an export or a placement can get wrong.

import type { Warn } from '../../src/design/diagnostics.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { lefFor, libertyFor } from './smallNangate.js';

export const SITE = 'FreePDK45_38x28_10R_NP_162NW_34O';

/** A long net with a wide rule crosses a fence from x = 19 to 931 µm. Another lies within it, on its own supply. */
export const FENCE_DEF = String.raw`VERSION 5.8 ;
DIVIDERCHAR "/" ;
BUSBITCHARS "[]" ;
DESIGN top ;
UNITS DISTANCE MICRONS 2000 ;
DIEAREA ( 0 0 ) ( 1900000 8400 ) ;
ROW r0 ${SITE} 0 0 N DO 5000 BY 1 STEP 380 0 ;
ROW r1 ${SITE} 0 2800 FS DO 5000 BY 1 STEP 380 0 ;
ROW r2 ${SITE} 0 5600 N DO 5000 BY 1 STEP 380 0 ;
NONDEFAULTRULES 1 ;
- wide + LAYER metal3 WIDTH 560 ;
END NONDEFAULTRULES
REGIONS 1 ;
- island ( 38000 0 ) ( 1862000 8400 ) + TYPE FENCE ;
END REGIONS
COMPONENTS 7 ;
- u\[0\] INV_X1 + PLACED ( 380 0 ) FN ;
- nb\[0\] INV_X1 + PLACED ( 1140 0 ) N ;
- v\[0\] NAND2_X1 + PLACED ( 1896200 0 ) N ;
- in/first NAND2_X1 + PLACED ( 38000 5600 ) FN ;
- in/last NAND2_X1 + PLACED ( 1860860 5600 ) N ;
- tap FILLCELL_X1 + FIXED ( 0 0 ) N ;
- fill FILLCELL_X32 + PLACED ( 1900 0 ) N ;
END COMPONENTS
PINS 4 ;
- a + NET a + DIRECTION INPUT + USE SIGNAL + LAYER metal3 ( -70 -70 ) ( 70 70 ) + PLACED ( 70 1400 ) N ;
- b\[0\] + NET b\[0\] + DIRECTION INPUT + USE SIGNAL + LAYER metal3 ( -70 -70 ) ( 70 70 ) + PLACED ( 70 7000 ) N ;
- y + NET result + DIRECTION OUTPUT + USE SIGNAL + LAYER metal7 ( -400 -400 ) ( 400 400 ) + PLACED ( 1899600 1400 ) N ;
- z + NET z + DIRECTION OUTPUT + USE SIGNAL + LAYER metal3 ( -70 -70 ) ( 70 70 ) + PLACED ( 1899930 7000 ) N ;
END PINS
SPECIALNETS 3 ;
- VDD ( u\[0\] VDD ) ( nb\[0\] VDD ) ( v\[0\] VDD ) ( tap VDD ) ( fill VDD ) + USE POWER ;
- VDDL ( in/* VDD ) + USE POWER ;
- VSS ( * VSS ) + USE GROUND ;
END SPECIALNETS
NETS 6 ;
- a ( PIN a ) ( u\[0\] A ) + USE SIGNAL ;
- core.n\[0\] ( u\[0\] ZN ) ( v\[0\] A1 ) ( v\[0\] A2 ) + USE SIGNAL + NONDEFAULTRULE wide ;
- result ( PIN y ) ( v\[0\] ZN ) + USE SIGNAL ;
- b\[0\] ( PIN b\[0\] ) ( in/first A1 ) ( in/first A2 ) + USE SIGNAL ;
- in/n ( in/first ZN ) ( in/last A1 ) ( in/last A2 ) + USE SIGNAL ;
- z ( PIN z ) ( in/last ZN ) + USE SIGNAL ;
END NETS
GROUPS 1 ;
- g in/* + REGION island ;
END GROUPS
END DESIGN
`;

export const FENCE_SDC = `create_clock -name c -period 0.1
set_input_delay 0 -clock c [all_inputs]
set_output_delay 0 -clock c [all_outputs]
set_driving_cell -lib_cell INV_X1 [all_inputs]
set_load 2 [all_outputs]
set_wire_rc -resistance 0.004 -capacitance 0.1
`;

/** Reads texts, by file name, with the Nangate45 files that they do not replace. */
export function readNangate(texts: Record<string, string>, codes: string[] = [], warn: Warn = () => {}) {
  const has = (extension: string) => Object.keys(texts).some((name) => name.endsWith(extension));
  const given = Object.values(texts).join('\n');
  const files = Object.entries({
    ...(!has('.lib') && { 'cells.lib': libertyFor(given) }),
    ...(has('.def') && !has('.lef') && { 'cells.lef': lefFor(given) }),
    ...texts,
  }).map(([name, text]) => memoryFile(name, text));
  return readDesign(files, {}, (warning) => {
    codes.push(warning.code);
    warn(warning);
  });
}

export const readFence = (def = FENCE_DEF) => readNangate({ 'a.def': def, 'a.sdc': FENCE_SDC });

/** Two overloaded outputs, each on a supply of its own. */
export const POWERED = {
  'a.v': `module top(a, y, z, VDD, VDDL, VSS); input [0:1] a; output y, z; inout VDD, VDDL, VSS;
    NAND2_X1 high (.A1(a[0]), .A2(a[1]), .ZN(y), .VDD(VDD), .VSS(VSS));
    NOR2_X1 low (.A1(a[0]), .A2(a[1]), .ZN(z), .VDD(VDDL), .VSS(VSS));
    FILLCELL_X1 tap (.VDD(VDD), .VSS(VSS));
  endmodule`,
  'a.sdc': `create_clock -name c -period 0.03
    set_input_delay 0 -clock c a*
    set_output_delay 0 -clock c {y z}
    set_load 100 {y z}`,
};
