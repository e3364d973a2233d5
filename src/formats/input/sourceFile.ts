import type { TextFile } from '../textFile.js';

/** A user's file, wherever it is kept. */
export interface SourceFile {
  /** What messages call it. */
  name: string;
  /**
   * Its raw bytes, which may be gzipped. It may be called more than once. Readers never change a chunk, and may hold
   * on to it, so a source must not reuse one.
   */
  chunks(): Iterable<Uint8Array>;
}

export function memoryFile(name: string, content: string | Uint8Array): SourceFile {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return { name, chunks: () => [bytes] };
}

/** A file of our own making, as a reader takes it. */
export function asSourceFile(file: TextFile): SourceFile {
  return {
    name: file.name,
    *chunks() {
      let text = '';
      for (const piece of file.text()) {
        if ((text += piece).length < 2 ** 16) continue;
        yield Buffer.from(text);
        text = '';
      }
      yield Buffer.from(text);
    },
  };
}
