import { isRotated } from '../../design/geometry.js';
import { excerpt } from '../../util/excerpt.js';
import { boundingBox } from '../lef/shapes.js';
import type { DefContext } from './defContext.js';
import { PLUS } from './defReader.js';

export const MOST_ROWS = 1_000_000;

export function readDieArea({ words, design }: DefContext): void {
  design.floorplan.die = boundingBox(words.points());
  words.endStatement();
}

/** A vertical row becomes one row for each of its sites, and so does a row with gaps between its sites. */
export function readRow(context: DefContext): void {
  const { words, design } = context;
  words.word(false);
  const site = words.word();
  const size = siteSize(site, context);
  const [x, y, orientation] = [words.coordinate(), words.coordinate(), words.orientation()];
  const [siteWidth, height] = isRotated(orientation) ? [size.height, size.width] : [size.width, size.height];
  let [columns, rows, stepX, stepY] = [1, 1, 0, 0];
  if (words.acceptKeyword('DO')) {
    columns = words.coordinate();
    words.expectKeyword('BY');
    rows = words.coordinate();
    if (words.acceptKeyword('STEP')) [stepX, stepY] = [words.coordinate(), words.coordinate()];
  }
  if (Math.min(columns, rows, stepX, stepY) < 0) throw words.error('a ROW has a negative count or step');
  const { units } = words;
  stepX ||= Math.round(siteWidth * units);
  stepY ||= Math.round(height * units);
  const [runs, siteCount] = stepX > Math.round(siteWidth * units) ? [columns, 1] : [Math.min(columns, 1), columns];
  if (design.floorplan.rows.length + Math.max(runs, 1) * rows > MOST_ROWS) {
    throw words.fault('TOO_MANY_ROWS', `there are more than the limit of ${MOST_ROWS} rows`);
  }
  for (let row = 0; row < rows; row++) {
    for (let run = 0; run < runs; run++) {
      const corner = { x: (x + run * stepX) / units, y: (y + row * stepY) / units };
      design.floorplan.rows.push({
        site,
        ...corner,
        siteWidth: siteCount > 1 && stepX > 0 ? stepX / units : siteWidth,
        height,
        siteCount,
        orientation,
      });
    }
  }
  words.skipStatement();
}

function siteSize(site: string, { words, technology }: DefContext): { width: number; height: number } {
  const size = technology.sites.get(site);
  if (size) return size;
  throw words.fault('UNKNOWN_SITE', `no LEF defines the site ${excerpt(site)}; give the technology LEF too`);
}

/** Soft and partial blockages admit buffers, and those of slots and fill admit wires. */
export function readBlockage({ words, design }: DefContext): void {
  const kind = words.keyword();
  if (kind !== 'LAYER' && kind !== 'PLACEMENT') throw words.error(`a blockage cannot be of the kind ${excerpt(kind)}`);
  const effect =
    kind === 'LAYER' ? ({ blocks: 'layer', layer: words.word() } as const) : ({ blocks: 'buffers' } as const);
  let blocks = true;
  while (!words.atStatementEnd()) {
    const isOption = words.accept(PLUS);
    const keyword = words.keyword();
    if (isOption) {
      if (['SOFT', 'PARTIAL', 'SLOTS', 'FILLS'].includes(keyword)) blocks = false;
      if (['PARTIAL', 'COMPONENT', 'SPACING', 'DESIGNRULEWIDTH', 'MASK'].includes(keyword)) words.word();
    } else if (keyword === 'RECT' || keyword === 'POLYGON') {
      const box = boundingBox(words.points());
      if (blocks) design.floorplan.blockages.push({ ...box, ...effect });
    } else {
      throw words.error(`expected RECT or POLYGON, but found ${excerpt(keyword)}`);
    }
  }
  words.endStatement();
}

export function readVia({ words, vias }: DefContext): void {
  const layers: string[] = [];
  vias.set(words.word(), layers);
  while (words.accept(PLUS)) {
    const keyword = words.keyword();
    if (keyword === 'LAYERS') layers.push(words.word(), words.word(), words.word());
    else if (keyword === 'RECT' || keyword === 'POLYGON') layers.push(words.word());
    words.skipOption();
  }
  words.endStatement();
}
