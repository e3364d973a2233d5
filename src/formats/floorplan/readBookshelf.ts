import { basename } from 'node:path';
import type { Warn } from '../../design/diagnostics.js';
import { ORIENTATIONS } from '../../design/geometry.js';
import { excerpt } from '../../util/excerpt.js';
import { readText } from '../input/readText.js';
import type { SourceFile } from '../input/sourceFile.js';
import { isSupplyName, type Block, type BlockNetlist, type BlockPin, type Pad } from './blockNetlist.js';
import { Statement } from './statement.js';

type Parts = Map<string, Block | Pad>;

/** Without a `.pl` file, nothing is placed. */
export function readBookshelf(
  blocksFile: SourceFile,
  netsFile: SourceFile,
  placementFile: SourceFile | undefined,
  warn: Warn,
): BlockNetlist {
  const parts = readParts(blocksFile, warn);
  if (placementFile) readPlacement(placementFile, parts);
  const all = [...parts.values()];
  return {
    name: basename(blocksFile.name).split('.')[0] || 'floorplan',
    file: (placementFile ?? blocksFile).name,
    blocks: all.filter((part) => 'width' in part),
    pads: all.filter((part) => !('width' in part)),
    nets: readNets(netsFile, parts),
  };
}

/** The lines of content, and a check of the counts that the header states. */
function linesOf(file: SourceFile): { lines: Statement[]; expectCount: (name: string, found: number) => void } {
  const all = readText(file)
    .split('\n')
    .flatMap((text, at) => {
      const words = text
        .split('#')[0]
        .replaceAll(':', ' : ')
        .match(/[^\s(),]+/g);
      return words ? new Statement(words, { file: file.name, line: at + 1 }) : [];
    });
  const isCount = ({ words }: Statement): boolean => /^Num[A-Z]/.test(words[0]) && words[1] === ':';
  return {
    lines: all.filter((line, at) => !isCount(line) && !(at === 0 && /^UC(LA|SC)$/.test(line.words[0]))),
    expectCount: (name, found) => {
      const stated = all.find((line) => isCount(line) && line.words[0] === name);
      if (stated && stated.numberAt(2) !== found)
        throw stated.fault(`${name} is ${stated.words[2]}, but the file holds ${found}; is it cut short?`);
    },
  };
}

function readParts(file: SourceFile, warn: Warn): Parts {
  const { lines, expectCount } = linesOf(file);
  const parts: Parts = new Map();
  for (const line of lines) {
    const [name, kind = ''] = line.words;
    if (parts.has(name)) throw line.fault(`${excerpt(name)} is defined twice`);
    if (kind === 'terminal') {
      parts.set(name, { name, place: null });
    } else if (kind === 'hardrectilinear') {
      if (line.words.length !== 3 + 2 * line.numberAt(2)) throw line.fault(`expected ${line.words[2]} corners`);
      const { x0, y0, x1, y1 } = line.outlineFrom(3, warn);
      parts.set(name, { name, width: x1 - x0, height: y1 - y0, place: null });
    } else if (kind === 'softrectangular') {
      const [area, ...limits] = [2, 3, 4].map((at) => line.numberAt(at));
      if (Math.min(area, ...limits) <= 0) throw line.fault('a soft block needs a positive area and aspect ratios');
      const ratio = Math.min(Math.max(...limits), Math.max(1, Math.min(...limits)));
      parts.set(name, { name, width: Math.sqrt(area * ratio), height: Math.sqrt(area / ratio), place: null });
    } else {
      throw line.fault(`expected hardrectilinear, softrectangular or terminal, but found ${excerpt(kind)}`);
    }
  }
  const countOf = (kind: string): number => lines.filter(({ words }) => words[1] === kind).length;
  expectCount('NumSoftRectangularBlocks', countOf('softrectangular'));
  expectCount('NumHardRectilinearBlocks', countOf('hardrectilinear'));
  expectCount('NumTerminals', countOf('terminal'));
  return parts;
}

function partOf(line: Statement, parts: Parts): Block | Pad {
  const part = parts.get(line.words[0]);
  if (!part) throw line.fault(`there is no block or terminal ${excerpt(line.words[0])}`);
  return part;
}

function readPlacement(file: SourceFile, parts: Parts): void {
  for (const line of linesOf(file).lines) {
    const { words } = line;
    const part = partOf(line, parts);
    const turn = words.includes(':') ? (words[words.indexOf(':') + 1] ?? '') : 'N';
    const orientation = ORIENTATIONS.findIndex((name) => name === turn);
    if (orientation < 0) throw line.fault(`${excerpt(turn)} is none of ${ORIENTATIONS.join(', ')}`);
    part.place = { x: line.numberAt(1), y: line.numberAt(2), orientation };
    if (words[3] !== 'DIMS' || !('width' in part)) continue;
    [part.width, part.height] = [line.numberAt(5), line.numberAt(6)];
    if (part.width <= 0 || part.height <= 0) throw line.fault('a block needs an area');
  }
}

function readNets(file: SourceFile, parts: Parts): BlockNetlist['nets'] {
  const { lines, expectCount } = linesOf(file);
  const nets: BlockNetlist['nets'] = [];
  for (let at = 0; at < lines.length;) {
    const head = lines[at++];
    if (head.words[0] !== 'NetDegree') throw head.fault(`expected NetDegree, but found ${excerpt(head.words[0])}`);
    const pins: BlockPin[] = [];
    for (; at < lines.length && lines[at].words[0] !== 'NetDegree'; at++) {
      const line = lines[at];
      const part = partOf(line, parts);
      // An offset is in percent of the block's size, from its centre.
      const colon = line.words.indexOf(':');
      const shareAt = (word: number): number => 0.5 + (colon < 0 ? 0 : line.numberAt(colon + word) / 100);
      const pin =
        'width' in part ? { block: part, x: part.width * shareAt(1), y: part.height * shareAt(2) } : { pad: part };
      if (line.words[1] === 'O' && 'block' in pin) pins.unshift(pin);
      else pins.push(pin);
    }
    if (pins.length !== head.numberAt(2)) throw head.fault(`the net has ${pins.length} pins, not ${head.words[2]}`);
    nets.push({ name: head.words[3] ?? `net${nets.length + 1}`, pins });
  }
  expectCount('NumNets', nets.length);
  return nets.filter(
    ({ name, pins }) => !isSupplyName(name) && !pins.some((pin) => 'pad' in pin && isSupplyName(pin.pad.name)),
  );
}
