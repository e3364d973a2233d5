import { DEFAULT_THRESHOLDS } from '../../src/design/library.js';
import { PS_PER_OHM_FF, RISE } from '../../src/design/minMax.js';
import { lookup } from '../../src/design/table.js';
import { bufferCells } from '../../src/formats/json/bufferCells.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { throughLine } from '../../src/optimizers/route/mazeSlew/transmissionLine.js';
import { PS2_PER_PH_FF } from '../../src/timing/delay/rcTree.js';
import { swingOf } from '../../src/timing/delay/swing.js';
import { ringingDelay, RLC_DELAY_PER_ELMORE } from '../../src/timing/delay/wireModels.js';
import { characterize, CMOS_BUFFER, rampSource } from '../support/cmosBuffers.js';
import { edgeMeasures, measureWithNgspice, wireLines } from '../support/ngspice.js';
import { randomMaze } from '../support/randomMazes.js';
import { buffers180, designOf } from '../support/randomNets.js';
import { meanOf, percent, seeds, type PaperRow } from '../support/statistics.js';

/** The papers' wire: Ω, fF and pH for each µm. */
const LINE = { resistance: 0.089, capacitance: 0.121, inductance: 0.739 };

/** Relative errors against ngspice, for a step behind a resistance into a line of each length. */
export function lineErrors(lengths: number[]): { rlc: number; elmore: number; delay: number; slew: number }[] {
  const swing = swingOf(DEFAULT_THRESHOLDS, RISE);
  const library = { cells: bufferCells(buffers180([32])[0]), voltage: null };
  characterize(library);
  const [{ delay, slew }] = library.cells[0].late.arcs;
  const gate = {
    delay: (at: number, load: number) => lookup(delay[RISE]!, at, load),
    slew: (at: number, load: number) => lookup(slew[RISE]!, at, load),
  };
  return lengths.map((length) => {
    const [resistance, capacitance, inductance] = [
      LINE.resistance * length,
      LINE.capacitance * length,
      LINE.inductance * length,
    ];
    const line = (name: string, from: string, to: string): string[] => [
      ...wireLines(name, from, to, resistance, capacitance, inductance, 20),
      `C${name} ${to} 0 16f`,
    ];
    const measured = measureWithNgspice([
      ...CMOS_BUFFER,
      rampSource('s', 0.1),
      'Rs s m 140',
      ...line('p', 'm', 'far'),
      ...edgeMeasures('far', 's'),
      rampSource('a', 100),
      'X0 a z buffer size=32',
      ...line('q', 'z', 'end'),
      ...edgeMeasures('end', 'a'),
      '.tran 0.5p 2500p',
    ]);
    const rc = PS_PER_OHM_FF * (140 * (capacitance + 16) + resistance * (capacitance / 2 + 16));
    const lc = PS2_PER_PH_FF * inductance * (capacitance / 2 + 16);
    const stage = throughLine(
      gate,
      100,
      { resistance: resistance * PS_PER_OHM_FF, inductance: inductance * PS2_PER_PH_FF, capacitance },
      16,
      swing,
    );
    return {
      rlc: (RLC_DELAY_PER_ELMORE * rc + ringingDelay(rc, lc)) / measured.delay_far - 1,
      elmore: rc / measured.delay_far - 1,
      delay: stage.delay / measured.delay_end - 1,
      slew: stage.slew / measured.slew_end - 1,
    };
  });
}

export function inductanceRows(): PaperRow[] {
  const errors = lineErrors([400, 800, 1600, 2400, 4000, 6000, 10_000]);
  const shown = (kind: keyof (typeof errors)[number]): string => {
    const sizes = errors.map((each) => Math.abs(each[kind]));
    return `${percent(Math.max(...sizes))} (${percent(meanOf(sizes))})`;
  };
  const layers = [
    {
      name: 'line',
      resistancePerUm: LINE.resistance,
      capacitancePerUm: LINE.capacitance,
      inductancePerUm: LINE.inductance,
    },
  ];
  const kept = ['maze', 'maze-slew'].map(
    (algorithm) =>
      seeds(6).filter((seed) => {
        const json = randomMaze(seed, {
          columns: 25,
          rows: 25,
          pitch: 400,
          blocked: [0.4, 0.1],
          sinks: 1,
          layers,
          buffers: buffers180([24]),
          driver: 140,
          load: [16, 16],
          required: [0, 0],
        });
        return (
          optimize(designOf({ ...json, maxSlew: 180 }, { wireModel: 'moments' }), { algorithm }).report.after
            .slewViolations === 0
        );
      }).length,
  );
  return [
    ['maze', 'Error of the `rlc` delay against ngspice: worst (mean)', shown('rlc'), 'not given'],
    ['maze', 'The same for Elmore', shown('elmore'), '35%'],
    ['maze-slew', "Error of a stage's delay against ngspice: worst (mean)", shown('delay'), 'not given'],
    ['maze-slew', 'The same for its transition', shown('slew'), 'not given'],
    ['maze-slew', 'Mazes of 6 in which the transition limit is kept (by `maze`)', `${kept[1]} (${kept[0]})`, '6 (0)'],
  ];
}
