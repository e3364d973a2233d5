import { isDeepStrictEqual } from 'node:util';
import { emptyConstraints, type Constraints } from '../design/constraints.js';
import type { Warn } from '../design/diagnostics.js';
import { readText } from './input/readText.js';
import type { SourceFile } from './input/sourceFile.js';

const COMMAND_LINE = /^[ \t]*[^#\s]/m;

/** Names each file without a command, and all of them if together they set no constraint. */
export function warnOfEmptySdc(files: SourceFile[], constraints: Constraints, warn: Warn): void {
  const setsNothing = isDeepStrictEqual(constraints, emptyConstraints());
  for (const file of files) {
    if (setsNothing || !COMMAND_LINE.test(readText(file)))
      warn({ code: 'EMPTY_SDC', message: 'it sets no constraint', place: { file: file.name } });
  }
}
