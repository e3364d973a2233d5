import { dirname, resolve } from 'node:path';
import { InputError } from '../../design/diagnostics.js';
import { detectFormat, type Format } from '../../formats/detectFormat.js';
import { diskFile } from '../../formats/input/diskFile.js';
import type { SourceFile } from '../../formats/input/sourceFile.js';
import type { EnvValue } from '../../formats/readOptions.js';
import { collectSourced } from '../../formats/sdc/collectSourced.js';
import { isFile, shortPath } from './disk.js';

/** A file of no known format may yet be sourced. If it is not, the reader refuses it. */
export function formatOf(file: SourceFile): Format | undefined {
  try {
    return detectFormat(file);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** What the SDC among some files sources. A relative path counts from the current folder, or else from the script's. */
export function sourcedFiles(files: SourceFile[], env: EnvValue[]): SourceFile[] {
  const scripts = files.filter((file) => formatOf(file) === 'sdc');
  const open = (path: string, from: string): SourceFile | undefined => {
    const found = [resolve(path), resolve(dirname(from), path)].find(isFile);
    return found === undefined ? undefined : diskFile(found);
  };
  return collectSourced(
    scripts.map((script) => ({ ...script, name: resolve(script.name) })),
    env,
    open,
  ).map((file) => ({ ...file, name: shortPath(file.name) }));
}
