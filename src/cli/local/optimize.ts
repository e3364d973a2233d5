import { Command } from 'commander';
import { asSourceFile } from '../../formats/input/sourceFile.js';
import type { OptimizeResult } from '../../optimizers/optimize.js';
import { resolveParameters } from '../../optimizers/parameters.js';
import {
  settingsOfFlags,
  withAlgorithmOptions,
  withReadOptions,
  withStrictOption,
  type ReadFlags,
} from '../support/options.js';
import { answering, note, printedWarnings, printWarning } from '../support/output.js';
import { progressBar } from '../support/progressBar.js';
import { reportAnswer } from '../support/reportAnswer.js';
import { writeFiles } from '../support/writeFiles.js';

type Flags = ReadFlags & { algorithm: string; set?: string[]; out?: string };

export function optimizeCommand(): Command {
  const command = new Command('optimize')
    .description('optimize a design, without a server')
    .argument('<FILE...>', "the design's files in any order, or a flow's folder")
    .option('--out <DIR>', 'write what "export" writes');
  withStrictOption(withReadOptions(withAlgorithmOptions(command)));
  return answering(command, async (paths: string[], flags: Flags) => {
    const { readDesign, optimize, findOptimizer, exportFiles } = await import('../../index.js');
    const { designInput } = await import('../inputs/designInput.js');
    const { algorithm } = flags;
    const parameters = resolveParameters(findOptimizer(algorithm).parameters, settingsOfFlags(flags.set));
    if (flags.out) await writeFiles(flags.out, []);
    const { files, options } = designInput(paths, flags);
    const design = readDesign(files, options, printWarning);

    const bar = progressBar();
    let result: OptimizeResult;
    try {
      result = optimize(design, { algorithm, parameters }, { onProgress: (progress) => bar.show(progress) });
    } finally {
      bar.stop();
    }
    const { report, edits, evaluation, details } = result;
    report.warnings.forEach(printWarning);
    if (flags.out)
      note(
        `Wrote ${(await writeFiles(flags.out, exportFiles(design, edits, evaluation).map(asSourceFile))).join(', ')}`,
      );
    return reportAnswer({ ...report, warnings: printedWarnings() }, details);
  });
}
