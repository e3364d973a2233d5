import { byName } from '../design/library.js';
import { detectFormat, type Format } from './detectFormat.js';
import type { SourceFile } from './input/sourceFile.js';

export type FilesByFormat = Record<Format, SourceFile[]>;

/** Sorted by name, so that the order given cannot matter. SDC files are scripts, and keep theirs. */
export function filesByFormat(files: SourceFile[]): FilesByFormat {
  const sorted: FilesByFormat = {
    liberty: [],
    lef: [],
    def: [],
    verilog: [],
    spef: [],
    sdc: [],
    activity: [],
    bench: [],
    json: [],
    blocks: [],
    nets: [],
    pl: [],
    yal: [],
  };
  for (const file of files) sorted[detectFormat(file)].push(file);
  for (const [format, list] of Object.entries(sorted)) if (format !== 'sdc') list.sort(byName);
  return sorted;
}
