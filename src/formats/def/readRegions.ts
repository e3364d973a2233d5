import type { Design } from '../../design/design.js';
import type { Region } from '../../design/floorplan.js';
import { NONE } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { globMatcher } from '../../util/glob.js';
import { boundingBox } from '../lef/shapes.js';
import { OPEN, PLUS, type DefReader } from './defReader.js';

interface Context {
  words: DefReader;
  design: Design;
}

/** One item of REGIONS. OpenROAD holds the members of a `GUIDE` inside as it does any others, so we do too. */
export function readRegion({ words, design }: Context): void {
  const region: Region = { name: words.word(), rects: [], isFence: false, group: null };
  do region.rects.push(boundingBox([words.point(), words.point()]));
  while (words.peek() === OPEN);
  while (words.accept(PLUS)) {
    if (words.keyword() === 'TYPE') region.isFence = words.keyword() === 'FENCE';
    words.skipOption();
  }
  words.endStatement();
  (design.floorplan.regions ??= []).push(region);
}

/** One item of GROUPS. A group without a region binds nothing. */
export function readGroup({ words, design }: Context): void {
  const { netlist, regionOf } = design;
  const group = words.word();
  const members: string[] = [];
  while (words.peek() !== PLUS && !words.atStatementEnd()) members.push(words.naming.canonical(words.word(false)));
  while (words.accept(PLUS)) {
    const region = words.keyword() === 'REGION' ? readRegionName({ words, design }) : null;
    words.skipOption();
    if (!region) continue;
    region.group ??= group;
    for (const member of members) {
      const names = member.includes('*') ? netlist.instanceNames.filter(globMatcher(member)) : [member];
      for (const name of names) if (netlist.findInstance(name) !== NONE) regionOf.set(name, region.name);
    }
  }
  words.endStatement();
}

/** What follows `+ REGION`. Null, with a warning, where that is no region of REGIONS. */
export function readRegionName({ words, design }: Context): Region | null {
  const name = words.word();
  const region = design.floorplan.regions?.find((each) => each.name === name);
  if (!region) words.warn('UNKNOWN_REGION', `no region before here is named ${excerpt(name)}, so it is not honoured`);
  return region ?? null;
}
