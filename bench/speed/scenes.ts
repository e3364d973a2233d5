import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, openRoadCases } from '../support/realDesigns.js';
import type { Figure } from '../support/runBenchmarks.js';
import { aesCornersCase } from '../support/sceneCases.js';
import { inScratchFolder, slackline, type Usage } from './measuredProcess.js';

/** By the number of scenes: the most that they may cost, in the time and the memory of one. */
const TARGETS = new Map([
  [3, 2],
  [12, 5],
]);

/** A second mode, whose inputs come later and whose paths between registers have two cycles. */
const SECOND_MODE = `set_input_delay 150 -clock [all_clocks] [all_inputs -no_clocks]
set_multicycle_path 2 -setup -from [all_registers] -to [all_registers]
set_multicycle_path 1 -hold -from [all_registers] -to [all_registers]
`;

/** `aes_asap7` in its slow corner, in three corners, and in those with two modes and two sets of wires. Whole processes. */
export function scenes(): Figure[] {
  const [entry] = openRoadCases(['aes_asap7']);
  const corners = aesCornersCase().options.scenes.map(({ name, liberty }) => ({
    name,
    liberty: liberty!.map((path) => join(DATA, path)),
  }));
  const [resistance, capacitance] = entry.wireRc.split(',').map(Number);
  const twelve = [[], ['second.sdc']].flatMap((more, mode) =>
    [1, 1.2].flatMap((factor) =>
      corners.map(({ name, liberty }) => ({
        name: `${name}_${mode}_${factor}`,
        liberty,
        sdc: [join(DATA, entry.sdc), ...more],
        wireRc: [resistance / factor, capacitance * factor],
      })),
    ),
  );
  const common = [...entry.files.filter((path) => !path.includes('.lib')), entry.def].map((path) => join(DATA, path));
  const flags = ['--wire-rc', entry.wireRc, ...entry.dontUse.flatMap((glob) => ['--dont-use', glob])];
  const run = (command: string, list: object[]): Usage =>
    inScratchFolder((folder) => {
      const withSdc = list.map((scene) => ({ sdc: [join(DATA, entry.sdc)], ...scene }));
      writeFileSync(join(folder, 'second.sdc'), SECOND_MODE);
      writeFileSync(join(folder, 'scenes.json'), JSON.stringify({ scenes: withSdc }));
      return slackline([command, ...common, ...flags, '--scenes', join(folder, 'scenes.json')]);
    });
  return ['optimize', 'timing'].flatMap((command) => {
    const one = run(command, corners.slice(0, 1));
    const rows = [corners, twelve].map((list): Figure => {
      const { seconds, mib } = run(command, list);
      const [time, memory, most] = [seconds / one.seconds, mib / one.mib, TARGETS.get(list.length)!];
      const figure = `${time.toFixed(1)}× the time, ${memory.toFixed(1)}× the memory`;
      return [`In ${list.length} scenes: at most ${most}×`, figure, Math.max(time, memory) <= most];
    });
    return [
      [`\`${command}\` on aes_asap7 in one scene`, `${one.seconds.toFixed(1)} s, ${one.mib.toFixed(0)} MiB`],
      ...rows,
    ];
  });
}
