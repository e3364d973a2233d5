import { MEMORY, SITE } from '../formats/demoLibrary/demoCells.js';
import { DEMO_LIBRARY } from '../formats/demoLibrary/demoLibrary.js';
import type { TextFile } from '../formats/textFile.js';
import { seededRandom } from '../util/random.js';
import { PORTS, randomCircuit, SLOT, type RandomCircuit } from './randomCircuit.js';

export interface GeneratorSettings {
  cells: number;
  seed: number;
}

export const DEMO_DESIGN: GeneratorSettings = { cells: 3000, seed: 1 };
export const CELL_RANGE = { min: 50, max: 5_000_000 } as const;

/** ps: about what repeaters and sizing can reach. */
const PERIOD = 600;

/** A library and a placed circuit that fails timing. The same settings give the same bytes. */
export function generateDesign({ cells, seed }: GeneratorSettings): TextFile[] {
  return [
    ...DEMO_LIBRARY,
    { name: 'demo.def', text: () => writeCircuit(randomCircuit(cells, seededRandom(seed))) },
    { name: 'demo.sdc', text: () => [CONSTRAINTS] },
  ];
}

const CONSTRAINTS = `create_clock -name clk -period ${PERIOD} [get_ports clk]
set_clock_transition 20 [get_clocks clk]
set_input_delay 50 -clock clk [get_ports in*]
set_output_delay 50 -clock clk [all_outputs]
set_driving_cell -lib_cell BUF_X4 [get_ports in*]
set_load 5 [all_outputs]
`;

function* writeCircuit({ side, cells, memories, nets }: RandomCircuit): Generator<string> {
  const at = (site: number, row: number): string =>
    `${Math.round(site * SITE.width * 1000)} ${Math.round(row * SITE.height * 1000)}`;
  const facing = (row: number): string => (row % 2 === 0 ? 'N' : 'FS');
  const [sites, rows] = [side * SLOT.sites, side * SLOT.rows];
  yield 'VERSION 5.8 ;\nDIVIDERCHAR "/" ;\nBUSBITCHARS "[]" ;\nDESIGN demo ;\nUNITS DISTANCE MICRONS 1000 ;\n';
  yield `DIEAREA ( 0 0 ) ( ${at(sites, rows)} ) ;\n`;
  for (let row = 0; row < rows; row++)
    yield `ROW row${row} ${SITE.name} ${at(0, row)} ${facing(row)} DO ${sites} BY 1 STEP ${at(1, 0)} ;\n`;

  yield `COMPONENTS ${cells.length + memories.length} ;\n`;
  for (const [id, { site, row }] of memories.entries())
    yield `- ram${id} ${MEMORY.name} + FIXED ( ${at(site, row)} ) N ;\n`;
  for (const [id, { cell, site, row }] of cells.entries())
    yield `- u${id} ${cell.name} + PLACED ( ${at(site, row)} ) ${facing(row)} ;\n`;
  yield `END COMPONENTS\nPINS ${2 * PORTS + 1} ;\n`;
  const port = (name: string, direction: string, site: number, row: number): string =>
    `- ${name} + NET ${name} + DIRECTION ${direction} + USE SIGNAL + LAYER metal3 ( -35 -35 ) ( 35 35 ) + FIXED ( ${at(site, row)} ) N ;\n`;
  yield port('clk', 'INPUT', sites / 2, 0);
  for (let bit = 0; bit < PORTS; bit++) {
    const row = ((bit + 0.5) / PORTS) * rows;
    yield port(`in[${bit}]`, 'INPUT', 0, row) + port(`out[${bit}]`, 'OUTPUT', sites, row);
  }
  yield `END PINS\nNETS ${nets.length} ;\n`;
  for (const { name, pins } of nets)
    yield `- ${name}${pins.map((pin, index) => `${index % 8 === 7 ? '\n ' : ''} ( ${pin} )`).join('')} ;\n`;
  yield 'END NETS\nEND DESIGN\n';
}
