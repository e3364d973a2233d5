import type { TextFile } from '../../src/formats/textFile.js';

export function textsByName(files: TextFile[]): Record<string, string> {
  return Object.fromEntries(files.map((file) => [file.name, [...file.text()].join('')]));
}
