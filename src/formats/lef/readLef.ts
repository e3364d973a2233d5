import { isDeepStrictEqual } from 'node:util';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { END, scanFile } from '../input/scanner.js';
import type { SourceFile } from '../input/sourceFile.js';
import { Naming, readNaming } from './naming.js';
import { readLayer } from './readLayer.js';
import { readEndName, readMacro, readSize } from './readMacro.js';
import { emptyTechnology, type Technology } from './technology.js';
import { WordReader } from './wordReader.js';

/** A route holds its layers in bytes, and leaves room for estimate layers. */
export const MOST_LAYERS = 200;

const UNNAMED_BLOCKS = ['UNITS', 'PROPERTYDEFINITIONS', 'SPACING', 'NOISETABLE', 'CORRECTIONTABLE', 'IRDROP'];
const NAMED_BLOCKS = ['MACRO', 'LAYER', 'SITE', 'VIA', 'VIARULE', 'NONDEFAULTRULE', 'ARRAY'];
const OTHER_STATEMENTS =
  /^(VERSION|NAMESCASESENSITIVE|NOWIREEXTENSIONATPIN|MANUFACTURINGGRID|USEMINSPACING|CLEARANCEMEASURE|FIXEDMASK|MAXVIASTACK|MINFEATURE|DIELECTRIC|UNIVERSALNOISEMARGIN|EDGERATE\w+|\w*ANTENNA\w+)$/;

/** Technology and cell LEFs together. A cell LEF need not come after the technology that it uses. */
export function readLef(files: SourceFile[], warn: Warn): Technology {
  const parts = files.map((file) => scanFile(file, (scanner) => readOne(new WordReader(scanner, 'LEF_SYNTAX'), warn)));
  const all = emptyTechnology();
  // A cell LEF may repeat a few layers; the file with the most is the one that knows their order and their rules.
  for (const part of parts.sort((a, b) => b.layers.length - a.layers.length)) {
    all.layers = all.layers.concat(part.layers.filter(({ name }) => !all.layers.some((layer) => layer.name === name)));
    for (const [name, via] of part.vias) if (!all.vias.has(name)) all.vias.set(name, via);
    for (const [name, site] of part.sites) if (!all.sites.has(name)) all.sites.set(name, site);
    for (const [name, widths] of part.ruleWidths) if (!all.ruleWidths.has(name)) all.ruleWidths.set(name, widths);
    for (const [name, definition] of part.macros) {
      const other = all.macros.get(name);
      if (!other) all.macros.set(name, definition);
      else if (!isDeepStrictEqual(other.macro, definition.macro)) {
        const cause = `macro ${excerpt(name)} is also defined, differently, at ${other.place.file}:${other.place.line}; give only one of them`;
        throw new InputError('MACRO_CONFLICT', cause, definition.place);
      }
    }
  }
  if (all.layers.length > MOST_LAYERS) throw tooManyLayers(files[0].name);
  return all;
}

function readOne(words: WordReader, warn: Warn): Technology {
  const lef = emptyTechnology();
  const file = words.scanner.file.name;
  let naming = new Naming();
  while (words.peek() !== END) {
    const keyword = words.keyword();
    words.inside = keyword;
    if (NAMED_BLOCKS.includes(keyword)) readBlock(words, keyword, naming, lef, warn);
    else if (UNNAMED_BLOCKS.includes(keyword)) words.skipBlock(keyword);
    else if (keyword === 'BEGINEXT') words.skipPast('ENDEXT');
    else if (keyword === 'END') words.expectKeyword('LIBRARY');
    else if (keyword === 'DIVIDERCHAR' || keyword === 'BUSBITCHARS') naming = readNaming(words, keyword, naming);
    else {
      if (!OTHER_STATEMENTS.test(keyword)) {
        warn({
          code: 'UNKNOWN_STATEMENT',
          message: `${excerpt(keyword)} is not LEF, and is skipped`,
          place: words.scanner.place(),
        });
      }
      words.skipStatement();
    }
    if (lef.layers.length > MOST_LAYERS) throw tooManyLayers(file);
  }
  if (lef.layers.length + lef.vias.size + lef.sites.size + lef.macros.size === 0) {
    throw new InputError('EMPTY_FILE', 'the file defines no routing layer, via, site or macro', { file });
  }
  return lef;
}

function readBlock(words: WordReader, keyword: string, naming: Naming, lef: Technology, warn: Warn): void {
  const place = words.scanner.place();
  const name = words.word();
  words.inside = `${keyword} ${name}, which starts on line ${place.line}`;
  if (keyword === 'MACRO') {
    const macro = readMacro(words, naming.canonical(name), naming);
    if (lef.macros.has(macro.name))
      warn({ code: 'CELL_REDEFINED', message: `macro ${excerpt(name)} replaces an earlier one`, place });
    lef.macros.set(macro.name, { macro, place });
  } else if (keyword === 'LAYER') {
    const layer = readLayer(words, name);
    const below = lef.layers.at(-1);
    if (layer === 'cut') {
      if (below) below.viaAbove ??= { name, resistance: 0 };
    } else if (layer && !lef.layers.some((other) => other.name === name)) lef.layers.push(layer);
  } else if (keyword === 'SITE') {
    lef.sites.set(name, readSite(words));
  } else if (keyword === 'VIA') {
    lef.vias.set(name, readViaLayers(words));
  } else if (keyword === 'NONDEFAULTRULE') {
    lef.ruleWidths.set(name, readRuleWidths(words));
  } else {
    return words.skipBlock(name);
  }
  readEndName(words, name);
}

function readSite(words: WordReader): { width: number; height: number } {
  let size = { width: 0, height: 0 };
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (keyword === 'SIZE') size = readSize(words);
    words.skipStatement();
  }
  if (size.width === 0 || size.height === 0) throw words.error('a SITE needs a SIZE above 0');
  return size;
}

function readViaLayers(words: WordReader): string[] {
  const layers: string[] = [];
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (['DEFAULT', 'GENERATED', 'TOPOFSTACKONLY'].includes(keyword)) continue;
    if (keyword === 'LAYER') layers.push(words.word());
    else if (keyword === 'LAYERS') layers.push(words.word(), words.word(), words.word());
    words.skipStatement();
  }
  return layers;
}

function readRuleWidths(words: WordReader): Map<string, number> {
  const widths = new Map<string, number>();
  for (let keyword = words.keyword(); keyword !== 'END'; keyword = words.keyword()) {
    if (keyword === 'VIA') words.skipBlock(words.word());
    else if (keyword === 'SPACING') words.skipBlock(keyword);
    else if (keyword !== 'LAYER') words.skipStatement();
    else {
      const layer = words.word();
      for (let inner = words.keyword(); inner !== 'END'; inner = words.keyword()) {
        if (inner === 'WIDTH') widths.set(layer, words.number());
        words.skipStatement();
      }
      readEndName(words, layer);
    }
  }
  return widths;
}

function tooManyLayers(file: string): InputError {
  return new InputError('TOO_MANY_LAYERS', `there are more than the limit of ${MOST_LAYERS} routing layers`, { file });
}
