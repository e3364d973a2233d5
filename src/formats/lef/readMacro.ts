import type { Point } from '../../design/geometry.js';
import type { Cell, Direction } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import type { Naming } from './naming.js';
import { boundingBox } from './shapes.js';
import type { Macro, MacroPin, Shape } from './technology.js';
import type { WordReader } from './wordReader.js';

const [OPEN, CLOSE] = Buffer.from('()');

const PLACEMENTS = new Map<string, Cell['placement']>([
  ['BLOCK', 'block'],
  ['RING', 'cover'],
  ['COVER', 'cover'],
  ['PAD', 'pad'],
]);
const DIRECTIONS = new Map<string, Direction>([
  ['INPUT', 'input'],
  ['OUTPUT', 'output'],
  ['INOUT', 'inout'],
  ['FEEDTHRU', 'inout'],
]);

/** From after `MACRO name` to after its `END`. */
export function readMacro(words: WordReader, name: string, naming: Naming): Macro {
  const macro: Macro = { name, width: NaN, height: NaN, placement: 'core', site: null, pins: new Map() };
  let origin = { x: 0, y: 0 };
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (keyword === 'PIN') addPin(macro, readPin(words, naming));
    else if (keyword === 'OBS' || keyword === 'DENSITY') while (!words.acceptKeyword('END')) words.skipStatement();
    else if (keyword === 'TIMING') words.skipBlock(keyword);
    else {
      if (keyword === 'CLASS') macro.placement = readClass(words);
      else if (keyword === 'SIZE') Object.assign(macro, readSize(words));
      else if (keyword === 'ORIGIN') origin = readPoints(words, 1)[0];
      else if (keyword === 'SITE') macro.site ??= words.word();
      words.skipStatement();
    }
  }
  if (Number.isNaN(macro.width)) throw words.error(`macro ${excerpt(name)} has no SIZE`);
  for (const pin of macro.pins.values()) pin.shapes = pin.shapes.map((shape) => shifted(shape, origin));
  return macro;
}

export function readSize(words: WordReader): { width: number; height: number } {
  const width = words.number();
  words.expectKeyword('BY');
  const height = words.number();
  if (width < 0 || height < 0) throw words.error('a SIZE is negative');
  return { width, height };
}

/** The name after an `END`, which shows that no `END` in between went missing. */
export function readEndName(words: WordReader, name: string): void {
  const found = words.word();
  if (found !== name) throw words.error(`expected END ${name}, but found END ${excerpt(found)}`);
}

function readClass(words: WordReader): Cell['placement'] {
  const kind = words.keyword();
  if (kind === 'CORE' && words.acceptKeyword('SPACER')) return 'filler';
  // The corner cells of a pad ring are end caps too.
  if (kind === 'ENDCAP' && !words.atStatementEnd() && /^(TOP|BOTTOM)(LEFT|RIGHT)$/.test(words.keyword())) return 'pad';
  return PLACEMENTS.get(kind) ?? 'core';
}

function addPin(macro: Macro, pin: MacroPin): void {
  const earlier = macro.pins.get(pin.name);
  macro.pins.set(pin.name, earlier ? { ...earlier, shapes: earlier.shapes.concat(pin.shapes) } : pin);
}

function readPin(words: WordReader, naming: Naming): MacroPin {
  const spelling = words.word();
  const pin: MacroPin = { name: naming.canonical(spelling), direction: null, isSupply: false, shapes: [] };
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (keyword === 'PORT') {
      readPort(words, pin.shapes);
      continue;
    }
    if (keyword === 'DIRECTION') pin.direction = DIRECTIONS.get(words.keyword()) ?? null;
    else if (keyword === 'USE') pin.isSupply = ['POWER', 'GROUND'].includes(words.keyword());
    words.skipStatement();
  }
  readEndName(words, spelling);
  return pin;
}

/** Each shape becomes its bounding box; that of an ITERATE spans all its copies. */
function readPort(words: WordReader, shapes: Shape[]): void {
  let layer = '';
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (keyword === 'LAYER') layer = words.word();
    else if (['RECT', 'POLYGON', 'PATH', 'VIA'].includes(keyword)) {
      let iterates = words.acceptKeyword('ITERATE');
      if (words.acceptKeyword('MASK')) words.number();
      iterates ||= words.acceptKeyword('ITERATE');
      const shape = { layer, ...boundingBox(readPoints(words, keyword === 'RECT' ? 2 : 1)) };
      if (keyword === 'VIA') words.word();
      if (iterates) stretchOverCopies(words, shape);
      shapes.push(shape);
      words.endStatement();
      continue;
    }
    words.skipStatement();
  }
}

function stretchOverCopies(words: WordReader, shape: Shape): void {
  const [columns, rows, stepX] = ['DO', 'BY', 'STEP'].map((keyword) => {
    words.expectKeyword(keyword);
    return words.number();
  });
  shape.x1 += (columns - 1) * stepX;
  shape.y1 += (rows - 1) * words.number();
}

/** With or without brackets. */
function readPoints(words: WordReader, atLeast: number): Point[] {
  const points: Point[] = [];
  for (;;) {
    const bracketed = words.accept(OPEN);
    const x = bracketed || points.length < atLeast ? words.number() : words.optionalNumber();
    if (Number.isNaN(x)) return points;
    points.push({ x, y: words.number() });
    if (bracketed) words.expect(CLOSE);
  }
}

function shifted({ layer, x0, y0, x1, y1 }: Shape, { x, y }: Point): Shape {
  return { layer, x0: x0 + x, y0: y0 + y, x1: x1 + x, y1: y1 + y };
}
