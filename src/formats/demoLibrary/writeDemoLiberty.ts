import { DEMO_CELLS, MEMORY, SITE, type DemoCell } from './demoCells.js';

const SLEWS = [2, 10, 30, 80, 200, 500];
/** Of a cell with 2.4 kΩ. */
const LOADS = [0.3, 2, 6, 15, 40, 100];

type Drive = Pick<DemoCell, 'resistance' | 'intrinsicDelay'>;

/** The invented cells as a Liberty file, with tables that bend as real ones do. */
export function* writeDemoLiberty(): Generator<string> {
  yield `library (slackline_demo) {
  delay_model : table_lookup;
  time_unit : "1ps"; voltage_unit : "1V"; current_unit : "1mA"; leakage_power_unit : "1nW";
  pulling_resistance_unit : "1kohm"; capacitive_load_unit (1, ff);
  nom_voltage : 1.0; default_max_transition : 400; default_fanout_load : 1;
${['rise', 'fall']
  .map(
    (edge) => `  slew_lower_threshold_pct_${edge} : 20; slew_upper_threshold_pct_${edge} : 80;
  input_threshold_pct_${edge} : 50; output_threshold_pct_${edge} : 50;`,
  )
  .join('\n')}
  lu_table_template (gate) {
    variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;
    index_1 ("${SLEWS.join(', ')}"); index_2 ("${LOADS.join(', ')}");
  }
`;
  for (const cell of DEMO_CELLS) yield cell.logic === null ? flipFlop(cell) : gate(cell);
  yield memory();
  yield '}\n';
}

function gate(cell: DemoCell): string {
  const arcs = cell.inputs.map((pin, at) =>
    arc(pin, `timing_sense : ${cell.sense};`, { ...cell, intrinsicDelay: cell.intrinsicDelay * (1 + 0.12 * at) }),
  );
  return group(
    cell,
    cell.inputs.map((pin) => input(pin, cell.inputCapacitance)).join('') +
      output('Z', cell, `function : "${cell.logic}";\n${arcs.join('')}`),
  );
}

function flipFlop(cell: DemoCell): string {
  const state = '    ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; }\n';
  const pins = input('CK', cell.inputCapacitance, 'clock : true;') + input('D', cell.inputCapacitance, checks(25, 2));
  return group(cell, state + pins + output('Z', cell, `function : "IQ";\n${launch(cell)}`));
}

function memory(): string {
  const drive = { resistance: 0.6, intrinsicDelay: 180 };
  const pins = Array.from(
    { length: MEMORY.bits },
    (_, bit) => input(`D${bit}`, 5, checks(60, 5)) + output(`Q${bit}`, drive, `\n${launch(drive)}`),
  );
  return `  cell (${MEMORY.name}) {\n    area : ${MEMORY.width * MEMORY.height}; cell_leakage_power : 9000;\n${input('CK', 10, 'clock : true;')}${pins.join('')}  }\n`;
}

function group({ name, sites }: DemoCell, body: string): string {
  return `  cell (${name}) {\n    area : ${round(sites * SITE.width * SITE.height)}; cell_leakage_power : ${6 * sites};\n${body}  }\n`;
}

function input(name: string, capacitance: number, rest = ''): string {
  return `    pin (${name}) { direction : input; capacitance : ${round(capacitance)}; ${rest} }\n`;
}

function output(name: string, { resistance }: Drive, body: string): string {
  return `    pin (${name}) {\n      direction : output; max_capacitance : ${round(loadsOf(resistance).at(-1)!)}; ${body}    }\n`;
}

function launch(drive: Drive): string {
  return arc('CK', 'timing_type : rising_edge;', drive);
}

function checks(setup: number, hold: number): string {
  const check = (kind: string, margin: number): string =>
    `\n      timing () { related_pin : "CK"; timing_type : ${kind}_rising;` +
    ['rise', 'fall'].map((edge) => ` ${edge}_constraint (scalar) { values ("${margin}"); }`).join('') +
    ' }';
  return check('setup', setup) + check('hold', hold);
}

function arc(from: string, kind: string, { resistance, intrinsicDelay }: Drive): string {
  const loads = loadsOf(resistance);
  const table = (name: string, value: (slew: number, load: number) => number): string => {
    const rows = SLEWS.map((slew) => `"${loads.map((load) => round(value(slew, load))).join(', ')}"`);
    return `        ${name} (gate) { index_2 ("${loads.map(round).join(', ')}"); values (${rows.join(', ')}); }\n`;
  };
  const tables = Object.entries({ rise: 1.1, fall: 0.9 }).map(([edge, weakness]) => {
    const loadDelay = (load: number): number => weakness * resistance * load;
    const delay = (slew: number, load: number): number =>
      intrinsicDelay + loadDelay(load) + (0.3 * slew) / Math.sqrt(1 + slew / (20 + 4 * loadDelay(load)));
    return (
      table(`cell_${edge}`, delay) +
      table(`${edge}_transition`, (slew, load) => Math.hypot(4 + 1.7 * loadDelay(load), 0.2 * slew))
    );
  });
  return `      timing () {\n        related_pin : "${from}"; ${kind}\n${tables.join('')}      }\n`;
}

function loadsOf(resistance: number): number[] {
  return LOADS.map((load) => (load * 2.4) / resistance);
}

function round(value: number): number {
  return Number(value.toPrecision(5));
}
