import { InputError } from '../design/diagnostics.js';
import type { SourceFile } from './input/sourceFile.js';
import { textChunks } from './input/textChunks.js';

export type Format =
  | 'liberty'
  | 'lef'
  | 'def'
  | 'verilog'
  | 'spef'
  | 'sdc'
  | 'activity'
  | 'bench'
  | 'json'
  | 'blocks'
  | 'nets'
  | 'pl'
  | 'yal';

const HEAD_BYTES = 64 * 1024;

const EXTENSIONS: Record<Format, string[]> = {
  liberty: ['lib', 'liberty'],
  lef: ['lef', 'tlef'],
  def: ['def'],
  verilog: ['v', 'vg', 'gv', 'vh', 'sv', 'verilog'],
  spef: ['spef'],
  sdc: ['sdc', 'tcl'],
  activity: ['vcd', 'saif'],
  bench: ['bench'],
  json: ['json'],
  blocks: ['blocks'],
  nets: ['nets'],
  pl: ['pl'],
  yal: ['yal'],
};

/** How each format starts, once comments are gone. */
const OPENINGS: [Format, RegExp][] = [
  ['json', /^\{\s*["}]/],
  ['spef', /^\*SPEF\b/i],
  ['activity', /^(\$(date|version|comment|timescale|scope)\s|\(\s*SAIFILE\b)/i],
  ['blocks', /^UC(LA|SC)\s+blocks\s/],
  ['nets', /^UC(LA|SC)\s+nets\s/],
  ['pl', /^UC(LA|SC)\s+pl\s/],
  ['yal', /^MODULE\s/],
  ['liberty', /^library\s*\(/],
  ['verilog', /^((macro)?module\s|`\w|\(\*)/],
  ['bench', /^((INPUT|OUTPUT)\s*\(|[^\s=]+\s*=\s*\w+\s*\()/i],
  ['sdc', /^((set|create|current|group)_\w+|set|proc|foreach|source)\s/],
];
/** LEF and DEF open alike, so the first statement that only one of them has decides. */
const SHARED_OPENING = /^((VERSION|NAMESCASESENSITIVE|DIVIDERCHAR|BUSBITCHARS|NOWIREEXTENSIONATPIN)\s[^;]{0,80};\s*)*/i;
const DEF_OPENING = /^(DESIGN|DIEAREA|COMPONENTS|UNITS\s+DISTANCE)\s/i;
const LEF_OPENING = /^(MACRO|LAYER|SITE|VIA|MANUFACTURINGGRID|UNITS)\s/i;

/** By the file's content, and by its name where the content leaves a doubt. */
export function detectFormat(file: SourceFile): Format {
  const head = readHead(file);
  if (head.trim() === '' && formatByName(file.name) !== 'sdc')
    throw new InputError('EMPTY_FILE', 'the file is empty', { file: file.name });
  const format = formatByContent(head) ?? formatByName(file.name);
  if (format) return format;
  const cause =
    'neither the name nor the content is that of Liberty, LEF, DEF, Verilog, SPEF, SDC, VCD, SAIF, .bench, Bookshelf, YAL or a design JSON';
  throw new InputError('UNKNOWN_FORMAT', cause, { file: file.name });
}

function readHead(file: SourceFile): string {
  let head = '';
  for (const chunk of textChunks(file)) {
    head += chunk.toString('latin1', 0, HEAD_BYTES);
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

function formatByContent(head: string): Format | undefined {
  const text = head.replace(/(#|\/\/).*|\/\*[^]*?(\*\/|$)/g, ' ').trimStart();
  const statement = text.replace(SHARED_OPENING, '');
  const format = OPENINGS.find(([, opening]) => opening.test(text))?.[0];
  return format ?? (DEF_OPENING.test(statement) ? 'def' : LEF_OPENING.test(statement) ? 'lef' : undefined);
}

export function formatByName(name: string): Format | undefined {
  const extension = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
  return (Object.keys(EXTENSIONS) as Format[]).find((format) => EXTENSIONS[format].includes(extension));
}
