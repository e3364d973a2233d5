import { excerpt } from '../../util/excerpt.js';
import { INPUT_LIMITS } from '../input/limits.js';
import { END, type Scanner } from '../input/scanner.js';
import { parseTimescale, unescaped, type Signal } from './simulation.js';

const MOST_BITS = 2 ** 24;
const MOST_BITS_OF_A_VARIABLE = 2 ** 16;
const NOT_LOGIC = /^(real|realtime|shortreal|string|event|parameter)$/;
/** VHDL's weak values count as the strong ones. */
const LEVELS: Record<string, string> = { 0: '0', l: '0', 1: '1', h: '1', z: 'z', x: 'x', u: 'x', w: 'x', '-': 'x' };

/** What one bit has done so far. */
interface Trace {
  level: string | null;
  since: number;
  highTime: number;
  transitions: number;
}

interface Header {
  timescale: number;
  /** By identifier, from the highest bit down. Several variables may share one. */
  traces: Map<string, Trace[]>;
  bits: { scope: string[]; name: string; trace: Trace }[];
}

/** A value change dump. */
export function readVcd(scanner: Scanner): Signal[] {
  const { timescale, traces, bits } = readHeader(scanner);
  const { end, duration } = readChanges(scanner, traces);
  if (!(duration > 0)) throw scanner.error('VCD_SYNTAX', 'no time passes in the dump');
  return bits.flatMap(({ scope, name, trace: { level, since, highTime, transitions } }) => {
    const duty = (highTime + (level === '1' ? end - since : 0)) / duration;
    return level === null ? [] : { scope, name, density: transitions / duration / timescale, duty: Math.min(1, duty) };
  });
}

function readHeader(scanner: Scanner): Header {
  const header: Header = { timescale: NaN, traces: new Map(), bits: [] };
  let scope: string[] = [];
  for (let keyword = word(scanner); keyword !== '$enddefinitions'; keyword = word(scanner)) {
    if (!keyword.startsWith('$'))
      throw scanner.error('VCD_SYNTAX', `expected a keyword, but found ${excerpt(keyword)}`);
    const words = wordsUntilEnd(scanner);
    if (keyword === '$timescale') header.timescale = parseTimescale(words.join(''), scanner, 'VCD_SYNTAX');
    else if (keyword === '$scope') scope = [...scope, unescaped(words[1] ?? '')];
    else if (keyword === '$upscope') scope = scope.slice(0, -1);
    else if (keyword === '$var') declare(words, scope, header, scanner);
    if (scope.length > INPUT_LIMITS.nesting) throw scanner.error('VCD_SYNTAX', 'the scopes are nested too deeply');
  }
  if (Number.isNaN(header.timescale)) throw scanner.error('VCD_SYNTAX', 'the dump has no $timescale');
  return header;
}

function declare(
  [type, size, id, ...reference]: string[],
  scope: string[],
  { traces, bits }: Header,
  scanner: Scanner,
): void {
  const length = Number(size);
  if (reference.length === 0 || !Number.isInteger(length) || length < 0)
    throw scanner.error('VCD_SYNTAX', '$var needs a type, a width, an identifier and a name');
  // A wider one is a memory's contents, and no net.
  const isKept = !NOT_LOGIC.test(type) && length <= MOST_BITS_OF_A_VARIABLE;
  if (bits.length > MOST_BITS) throw scanner.error('FILE_TOO_LARGE', `the dump has more than ${MOST_BITS} bits`);
  const fresh = (): Trace => ({ level: null, since: 0, highTime: 0, transitions: 0 });
  if (!traces.has(id)) traces.set(id, Array.from({ length: isKept ? length : 0 }, fresh));
  const name = unescaped(reference.join(''));
  const [, bus = name, from = length - 1, to = 0] = /^(.+)\[(-?\d+):(-?\d+)\]$/.exec(name) ?? [];
  traces.get(id)!.forEach((trace, at) => {
    const index = Number(from) + (Number(from) < Number(to) ? at : -at);
    bits.push({ scope, name: length === 1 && bus === name ? name : `${bus}[${index}]`, trace });
  });
}

/** The time from a `$dumpoff` to the next `$dumpon` is no part of the duration. */
function readChanges(scanner: Scanner, traces: Header['traces']): { end: number; duration: number } {
  let now: number | null = null;
  let duration = 0;
  let isOff = false;
  let isResuming = false;
  const change = (id: string, value: string): void => {
    const bits = traces.get(id);
    if (!bits) throw scanner.error('VCD_SYNTAX', `no $var has the identifier ${excerpt(id)}`);
    const padding = bits.length - value.length;
    for (let at = 0; at < bits.length; at++) {
      const level = at < padding && LEVELS[value[0]] === '1' ? '0' : LEVELS[value[Math.max(0, at - padding)]];
      if (!level) throw scanner.error('VCD_SYNTAX', `${excerpt(value)} is no logic value`);
      record(bits[at], level, now ?? 0, !isOff && !isResuming);
    }
  };
  while (scanner.skipSpace() !== END) {
    const text = scanner.takeCommon();
    const kind = text[0].toLowerCase();
    if (kind === '#') {
      const time = text.length > 1 ? Number(text.slice(1)) : NaN;
      if (!(time >= (now ?? 0) && time < Infinity))
        throw scanner.error('VCD_SYNTAX', `${excerpt(text)} is no time after the one before`);
      if (now === null) for (const bits of traces.values()) for (const trace of bits) trace.since = time;
      else if (!isOff) duration += time - now;
      now = time;
    } else if (kind === '$') {
      if (text === '$comment') wordsUntilEnd(scanner);
      isResuming = isOff && text === '$dumpon';
      isOff = text === '$dumpoff' || (isOff && !isResuming);
    } else if (kind === 'b') change(word(scanner), text.slice(1).toLowerCase());
    else if (kind === 'r' || kind === 's') word(scanner);
    else if (LEVELS[kind]) change(text.slice(1) || word(scanner), kind);
    else throw scanner.error('VCD_SYNTAX', `expected a time or a value, but found ${excerpt(text)}`);
  }
  return { end: now ?? 0, duration };
}

/** As in OpenSTA, a change to or from x or z is half a transition. */
function record(trace: Trace, level: string, now: number, counts: boolean): void {
  const before = trace.level;
  if (before === '1') trace.highTime += now - trace.since;
  if (counts && before !== null && before !== level) trace.transitions += before <= '1' && level <= '1' ? 1 : 0.5;
  trace.level = level;
  trace.since = now;
}

function word(scanner: Scanner): string {
  if (scanner.skipSpace() === END) throw scanner.error('VCD_SYNTAX', 'the file ends in the middle of a statement');
  return scanner.takeCommon();
}

function wordsUntilEnd(scanner: Scanner): string[] {
  const words: string[] = [];
  for (let next = word(scanner); next !== '$end'; next = word(scanner)) words.push(next);
  return words;
}
