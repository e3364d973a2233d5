import { NONE, PlacementStatus, type CellId, type InstanceId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { placedShape } from '../lef/shapes.js';
import type { DefContext } from './defContext.js';
import { CLOSE, OPEN, PLUS } from './defReader.js';
import { keepItem } from './keptText.js';
import { readRegionName } from './readRegions.js';

export function readComponent(context: DefContext): void {
  const { words, design, outline } = context;
  const { netlist } = design;
  const spelling = words.word(false);
  const name = words.naming.canonical(spelling);
  if (netlist.findInstance(name) !== NONE)
    throw words.fault('DUPLICATE_NAME', `there are two components named ${excerpt(name)}`);
  const instance = netlist.addInstance(name, readCell(name, context));
  let options = '';
  let halo: number[] | undefined;
  while (words.accept(PLUS)) {
    const keyword = words.keyword();
    if (keyword === 'PLACED' || keyword === 'FIXED' || keyword === 'COVER') {
      words.expect(OPEN);
      const x = words.length();
      const y = words.length();
      words.expect(CLOSE);
      netlist.place(
        instance,
        x,
        y,
        words.orientation(),
        keyword === 'PLACED' ? PlacementStatus.placed : PlacementStatus.fixed,
      );
      if (keyword === 'COVER') outline.covers.push(name);
    } else if (keyword === 'UNPLACED') {
      words.skipOption();
    } else if (keyword === 'HALO') {
      options += words.keepOption(keyword, () => {
        if (!words.acceptKeyword('SOFT')) halo = [words.length(), words.length(), words.length(), words.length()];
      });
    } else if (keyword === 'REGION') {
      options += words.keepOption(keyword, () => {
        const region = readRegionName(context);
        if (region) design.regionOf.set(name, region.name);
      });
    } else {
      options += words.keepOption(keyword);
    }
  }
  words.endStatement();
  if (halo && netlist.instanceStatus[instance] !== PlacementStatus.unplaced) blockHalo(instance, halo, context);
  keepItem(design.verbatim.instances, name, { spelling: words.naming.unusual(spelling, name, false), options });
}

function readCell(instance: string, { words, design, technology }: DefContext): CellId {
  const name = words.naming.canonical(words.word());
  if (technology.macros.has(name)) return design.netlist.findCell(name);
  const subject = `component ${excerpt(instance)} is a ${excerpt(name)}`;
  if (design.netlist.findCell(name) !== NONE)
    throw words.fault('NO_MACRO', `${subject}, which no LEF defines; give its LEF too`);
  throw words.fault('UNKNOWN_CELL', `${subject}, which no Liberty or LEF file defines; is a library missing?`);
}

/** The margins are the cell's own, so they turn with it. */
function blockHalo(instance: InstanceId, margins: number[], { design: { netlist, floorplan } }: DefContext): void {
  const [left, bottom, right, top] = margins.map((margin) => Math.max(0, margin));
  const { width, height } = netlist.cellOf(instance);
  const halo = { layer: '', x0: -left, y0: -bottom, x1: width + right, y1: height + top };
  const corner = { x: netlist.instanceX[instance], y: netlist.instanceY[instance] };
  const { x0, y0, x1, y1 } = placedShape(halo, corner, netlist.instanceOrientation[instance], width, height);
  floorplan.blockages.push({ x0, y0, x1, y1, blocks: 'buffers' });
}
