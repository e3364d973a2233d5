import { exportFiles } from '../../src/evaluation/exportFiles.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { vanGinneken } from '../../src/optimizers/tree/maxSlack/vanGinneken.js';
import { staInputFor } from '../support/compareTimers.js';
import { runOpenSta } from '../support/openSta.js';
import { buffers180, designOf, firstNet, randomNet, WIRE_180, type NetRecipe } from '../support/randomNets.js';
import { dataFile } from '../support/realDesigns.js';
import { bestOf, meanOf, seeds, timed, type PaperRow } from '../support/statistics.js';
import { timerCases } from '../support/timerCases.js';

/** For each of OpenROAD's 100 test wires: our delay by OpenSTA less its own, in ps. Its figures are rounded to 10 ps. */
export function wiresAgainstOpenRoad(): number[] {
  const sdc = memoryFile(
    'tight.sdc',
    'create_clock -name clk -period 1\nset_input_delay 1 -clock clk [all_inputs]\nset_output_delay 0 -clock clk [all_outputs]\n',
  );
  const files = [
    ...['tech/nangate45/nangate45_typ.lib.gz', 'tech/nangate45/Nangate45.lef', 'rsz/buffer_varying_lengths.def'].map(
      dataFile,
    ),
    sdc,
  ];
  const design = readDesign(files, { wireRc: { resistance: 3.571, capacitance: 0.0532 } }, () => {});
  const { edits, evaluation } = optimize(design, { algorithm: 'max-slack', parameters: { nets: 'n2-*' } });
  const [verilog, spef] = ['design.v', 'design.spef'].map((wanted) =>
    [
      ...exportFiles(design, edits, evaluation)
        .find(({ name }) => name === wanted)!
        .text(),
    ].join(''),
  );
  const output = runOpenSta(
    { ...staInputFor(design, files), verilog, spef },
    'report_checks -group_count 100 -fields input_pins -digits 4',
  );
  const arrival = (pin: string): number => Number(new RegExp(String.raw`(\S+) [\^v] \\?${pin}/A `).exec(output)![1]);
  const rows = readText(dataFile('rsz/buffer_varying_lengths.tsv')).trim().split('\n').slice(1);
  return rows.map((row, at) => 1000 * (arrival(`i2-${at + 1}`) - arrival(`i1-${at + 1}`) - Number(row.split('\t')[1])));
}

export function maxSlackRows(): PaperRow[] {
  const secondsWith = (cells: number): number => {
    const recipe: NetRecipe = {
      sinks: 300,
      side: 12_000,
      spacing: 60,
      layers: [WIRE_180],
      buffers: buffers180(seeds(cells).map((step) => (256 * step) / cells)),
      driver: 200,
      load: [20, 80],
      required: [0, 300],
    };
    const { problem, tree } = firstNet(designOf(randomNet(1, recipe)));
    return bestOf(5, () => timed(() => vanGinneken(problem, tree))).seconds;
  };
  const wires = wiresAgainstOpenRoad();
  const fanout = readDesign(
    timerCases()
      .find(({ name }) => name.startsWith('fanout8000'))!
      .files(),
    {},
    () => {},
  );
  const { before, after, seconds } = optimize(fanout, { algorithm: 'max-slack' }).report;
  return [
    [
      'max-slack',
      'Time with 64 buffers over time with 8',
      `${(secondsWith(64) / secondsWith(8)).toFixed(1)}×`,
      '64× without convex pruning',
    ],
    [
      'max-slack',
      "Delay less OpenROAD's on its 100 wires: worst (mean)",
      `${Math.max(...wires).toFixed(1)} ps (${meanOf(wires).toFixed(1)} ps)`,
      '',
    ],
    [
      'max-slack',
      'Worst slack of fanout8000',
      `${before.worstSlack!.toFixed(0)} to ${after.worstSlack!.toFixed(0)} ps, in ${seconds.toFixed(0)} s`,
      '',
    ],
  ];
}
