// The generator's placed circuit, and short runs on it.

import { demoFiles } from '../../bench/support/apiSteps.js';
import type { Design } from '../../src/design/design.js';
import { readText } from '../../src/formats/input/readText.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize, type OptimizeResult } from '../../src/optimizers/optimize.js';

/** A clock that the generated design fails. */
export const TIGHT = 'create_clock -name clk -period 350 [get_ports clk]\n';

/** The generated design, with more constraints, other read options or its DEF changed. */
export function generated(sdc = '', { cells = 400, changeDef = (text: string) => text, options = {} } = {}) {
  const files = demoFiles(cells).map((file) =>
    file.name.endsWith('.def') ? memoryFile(file.name, changeDef(readText(file))) : file,
  );
  return readDesign([...files, memoryFile('more.sdc', sdc)], options, () => {});
}

export const quickly = (design: Design, parameters = {}, algorithm = 'auto') =>
  optimize(design, { algorithm, parameters: { ...(algorithm === 'auto' && { effort: 'low' }), ...parameters } });

export const codesOf = ({ report }: OptimizeResult) => report.warnings.map(({ code }) => code);
