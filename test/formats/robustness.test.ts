import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { Design } from '../../src/design/design.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { fuzz } from '../support/fuzz.js';
import { IS_QUICK } from '../support/quick.js';
import { companionsOf, connectivity, readSample, SAMPLES, type SampleName } from './samples.js';

const names = Object.keys(SAMPLES) as SampleName[];
const outcome = ({ design }: { design: Design }) => [connectivity(design), measure(design).metrics];
const withComment = (name: string, text: string) =>
  `${/\.(lib|v)$/.test(name) ? '/* café */' : name.endsWith('spef') ? '// café' : '# café'}\n${text}`;

const SAVED_AS: Record<string, (text: string, name: string) => string | Uint8Array> = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'a Latin-1 comment': (text, name) => Buffer.from(withComment(name, text), 'latin1'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  gzip: (text) => gzipSync(text),
};

describe.each(names)('%s', (name) => {
  it.each(Object.keys(SAVED_AS))('reads the same with %s, under any name', (form) => {
    const saved = readSample(name, SAVED_AS[form](SAMPLES[name], name), `my ${name.toUpperCase()}`);
    expect(outcome(saved)).toEqual(outcome(readSample(name)));
  });

  it('is read and timed, or refused clearly, however it is mutated', () => {
    const rounds = IS_QUICK ? 90 : 300;
    const { accepted, refused } = fuzz(SAMPLES[name], (text) => measure(readSample(name, text).design), { rounds });
    expect(Math.min(accepted, refused)).toBeGreaterThan(rounds / 30);
  });
});

it('reads or refuses a mutated design JSON', () => {
  const sample = readFileSync('examples/tree.json', 'utf8');
  expect(
    fuzz(sample, (text) => measure(readDesign([memoryFile('a.json', text)], {}, () => {}))).refused,
  ).toBeGreaterThan(10);
});

it('gives the same design for any order of files, cut into any chunks', () => {
  const inBytes = (name: SampleName) => ({
    name,
    chunks: () => Array.from(Buffer.from(SAMPLES[name]), (byte) => Uint8Array.of(byte)),
  });
  const design = readDesign(companionsOf('top.def').toReversed().map(inBytes), {}, () => {});
  expect(outcome({ design })).toEqual(outcome(readSample()));
});
