// A small library with one cell of every kind that the timer treats in its own way. ps and fF.

let variation = 0;

/** Bent, and different each time, so that a wrong arc, edge or axis shows. */
function table(name: string, base: number, template = 'gate') {
  const tilt = 1 + ((variation++ * 7) % 11) / 20;
  const second = template === 'gate' ? [1, 10, 100] : [5, 50, 400];
  const weight = template === 'gate' ? 1.5 : 0.03;
  const rows = [5, 50, 400].map(
    (slew) => `"${second.map((y) => (base * tilt + Math.sqrt(slew) + weight * tilt * y).toFixed(3)).join(', ')}"`,
  );
  return `${name} (${template}) { values (${rows.join(', ')}); }`;
}

function arc(from: string, attributes: string, base = 15) {
  const tables = ['cell_rise', 'cell_fall', 'rise_transition', 'fall_transition'].map((name) => table(name, base));
  return `timing () { related_pin : "${from}"; ${attributes} ${tables.join('\n')} }`;
}

function check(clock: string, type: string, base: number) {
  const tables = ['rise_constraint', 'fall_constraint'].map((name) => table(name, base, 'check'));
  return `timing () { related_pin : "${clock}"; timing_type : ${type}; ${tables.join('\n')} }`;
}

const follows = (from: string, base?: number) => arc(from, 'timing_sense : positive_unate;', base);
const opposes = (from: string) => arc(from, 'timing_sense : negative_unate;');
const launches = (clock: string, edge: string) =>
  arc(clock, `timing_type : ${edge}_edge; timing_sense : non_unate;`, 40);
const setupAndHold = (clock: string, edge: string) =>
  check(clock, `setup_${edge}`, 12) + check(clock, `hold_${edge}`, 3);
const input = (name: string, body = '') =>
  `pin (${name}) { direction : input; capacitance : 2; rise_capacitance : 2.2; fall_capacitance : 1.9; ${body} }`;
const clock = (name: string) => input(name, 'clock : true;');
const output = (name: string, logic: string, ...arcs: string[]) =>
  `pin (${name}) { direction : output; function : "${logic}"; max_capacitance : 60; ${arcs.join('\n')} }`;
const cell = (name: string, ...body: string[]) =>
  `cell (${name}) { area : 1; cell_leakage_power : 2;\n${body.join('\n')}\n}`;

export const TINY_LIBRARY = `library (tiny) {
  delay_model : table_lookup;
  time_unit : "1ps";
  capacitive_load_unit (1, ff);
  pulling_resistance_unit : "1kohm";
  leakage_power_unit : "1uW";
  voltage_unit : "1V";
  nom_voltage : 1;
  default_max_transition : 300;
  default_fanout_load : 1;
  ${['rise', 'fall'].map((edge) => `input_threshold_pct_${edge} : 50; output_threshold_pct_${edge} : 50; slew_lower_threshold_pct_${edge} : 10; slew_upper_threshold_pct_${edge} : 90;`).join('\n')}
  lu_table_template (gate) { variable_1 : input_net_transition; variable_2 : total_output_net_capacitance; index_1 ("5, 50, 400"); index_2 ("1, 10, 100"); }
  lu_table_template (check) { variable_1 : constrained_pin_transition; variable_2 : related_pin_transition; index_1 ("5, 50, 400"); index_2 ("5, 50, 400"); }
  ${[
    cell('BUF', input('A'), output('Z', 'A', follows('A'))),
    cell('SLOW', input('A'), output('Z', 'A', follows('A', 120))),
    cell('INV', input('A'), output('Z', '!A', opposes('A'))),
    cell('AND', input('A'), input('B'), output('Z', 'A & B', follows('A'), follows('B'))),
    cell('OR', input('A'), input('B'), output('Z', 'A | B', follows('A'), follows('B'))),
    cell('NAND', input('A'), input('B'), output('Z', '!(A & B)', opposes('A'), opposes('B'))),
    cell(
      'XOR',
      input('A'),
      input('B'),
      output(
        'Z',
        'A ^ B',
        arc('A', 'when : "!B"; timing_sense : positive_unate;'),
        arc('A', 'when : "B"; timing_sense : negative_unate;', 30),
        arc('B', 'timing_sense : non_unate;'),
      ),
    ),
    cell(
      'MUX',
      input('A'),
      input('B'),
      input('S'),
      output('Z', '(A & !S) | (B & S)', follows('A'), follows('B'), arc('S', 'timing_sense : non_unate;')),
    ),
    cell('TIE0', output('Z', '0')),
    cell(
      'TBUF',
      input('A'),
      input('E'),
      output(
        'Z',
        'A',
        'three_state : "!E"; capacitance : 1;',
        follows('A'),
        arc('E', 'timing_type : three_state_enable; timing_sense : positive_unate;'),
        arc('E', 'timing_type : three_state_disable; timing_sense : negative_unate;'),
      ),
    ),
    cell(
      'DFF',
      'ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }',
      clock('CK'),
      input('D', setupAndHold('CK', 'rising')),
      output('Q', 'IQ', launches('CK', 'rising')),
    ),
    cell(
      'DFFN',
      'ff (IQ, IQN) { clocked_on : "!CK"; next_state : "D"; }',
      clock('CK'),
      input('D', setupAndHold('CK', 'falling')),
      output('Q', 'IQ', launches('CK', 'falling')),
    ),
    cell(
      'DFFR',
      'ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; clear : "!RN"; }',
      clock('CK'),
      input('D', setupAndHold('CK', 'rising')),
      input('RN', 'min_pulse_width_low : 10;' + check('CK', 'recovery_rising', 20) + check('CK', 'removal_rising', 9)),
      output('Q', 'IQ', launches('CK', 'rising'), arc('RN', 'timing_type : clear; timing_sense : positive_unate;', 90)),
    ),
    cell(
      'LATCH',
      'latch (IQ, IQN) { enable : "G"; data_in : "D"; }',
      clock('G'),
      input('D', setupAndHold('G', 'falling')),
      output('Q', 'IQ', launches('G', 'rising'), follows('D', 30)),
    ),
    cell(
      'LATCHN',
      'latch (IQ, IQN) { enable : "!G"; data_in : "D"; }',
      clock('G'),
      input('D', setupAndHold('G', 'rising')),
      output('Q', 'IQ', launches('G', 'falling'), follows('D', 30)),
    ),
    cell(
      'ICG',
      'clock_gating_integrated_cell : latch_posedge; latch (IQ, IQN) { enable : "!CK"; data_in : "E"; }',
      input('CK', 'clock : true; clock_gate_clock_pin : true;'),
      input('E', `clock_gate_enable_pin : true; ${setupAndHold('CK', 'rising')}`),
      output('GCK', 'CK & IQ', 'clock_gate_out_pin : true;', follows('CK')),
    ),
    cell('NSEQ', input('A'), input('B', check('A', 'non_seq_setup_rising', 12) + check('A', 'non_seq_hold_rising', 3))),
  ].join('\n')}
}
`;
