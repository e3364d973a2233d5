import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../design/diagnostics.js';
import { memoryFile, type SourceFile } from './sourceFile.js';

/** Small enough for the allocator to use the same memory again. */
const CHUNK_BYTES = 64 * 1024;
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'it may not be read',
};

/** A file by its path, read a chunk at a time. */
export function diskFile(path: string, name = path): SourceFile {
  try {
    // A pipe can be read only once.
    if (!statSync(path).isFile()) return memoryFile(name, readFileSync(path));
    closeSync(openSync(path, 'r'));
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError('FILE_UNREADABLE', CAUSES[code] ?? message, { file: path });
  }
  return {
    name,
    *chunks() {
      const descriptor = openSync(path, 'r');
      try {
        for (;;) {
          const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
          const length = readSync(descriptor, chunk);
          if (length === 0) return;
          yield chunk.subarray(0, length);
        }
      } finally {
        closeSync(descriptor);
      }
    },
  };
}
