import { InputError, type Warn } from '../design/diagnostics.js';
import type { Library } from '../design/library.js';
import { memoized } from '../util/sharing.js';
import { filesByFormat } from './filesByFormat.js';
import type { SourceFile } from './input/sourceFile.js';
import { withCappedWarnings } from './input/withCappedWarnings.js';
import { readLef } from './lef/readLef.js';
import type { Technology } from './lef/technology.js';
import { withMacros } from './lef/withMacros.js';
import type { Liberty } from './liberty/readLiberty.js';
import type { ReadOptions } from './readOptions.js';
import { alignCorners, type Mismatch } from './scenes/alignCorners.js';
import { filesOfScenes, type ScenesFiles } from './scenes/filesOfScenes.js';
import { readCorners, type Corner } from './scenes/readCorners.js';
import { withDontUse } from './withDontUse.js';

interface CornerLibrary {
  library: Library;
  /** The Liberty libraries for setup analysis, from the one with the most cells down. */
  sources: Liberty[];
}

/** Its own library is the first scene's. */
export interface LibraryFiles extends CornerLibrary {
  technology: Technology;
  /** One for each scene. All have the same cells with the same pins. */
  corners: CornerLibrary[];
  mismatches: Mismatch[];
}

/** Liberty and LEF files, in any order, as one library. */
export function readLibrary(files: SourceFile[], options: ReadOptions, warn: Warn): LibraryFiles {
  const sorted = filesByFormat(files);
  const other = files.find((file) => !sorted.liberty.includes(file) && !sorted.lef.includes(file));
  if (other)
    throw new InputError('UNEXPECTED_FILE', 'a library is made of Liberty and LEF files only', { file: other.name });
  return withCappedWarnings(warn, (capped) => {
    const read = readLibraryFiles(
      filesOfScenes(sorted, [], { minLiberty: options.minLiberty }, capped),
      sorted.lef,
      capped,
    );
    return { ...read, library: withDontUse(read.library, options.dontUse ?? [], '--dont-use', capped) };
  });
}

/** As `readLibrary`, but for each scene, and it leaves `dontUse` to the caller. */
export function readLibraryFiles(shares: ScenesFiles, lef: SourceFile[], warn: Warn): LibraryFiles {
  const read = readCorners(shares, warn);
  const distinct = [...new Set(read)];
  const mismatches = distinct.length > 1 ? alignCorners(distinct) : [];
  const technology = readLef(lef, warn);
  const corners = read.map(
    memoized(({ cells, sources }: Corner) => {
      const voltage = sources.find(({ header }) => header.voltage !== null)?.header.voltage ?? null;
      return { library: { cells: withMacros(cells, technology), voltage }, sources };
    }),
  );
  return { ...corners[0], technology, corners, mismatches };
}
