import { PlacementStatus } from '../../src/design/netlist.js';
import { writeDef } from '../../src/formats/def/writeDef.js';
import { memoryFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { SiteMap } from '../../src/layout/siteMap.js';

const FLIP_FLOP = /- (\S+) DFF_X1 \+ PLACED \( (\d+) (\d+) \) \w+ ;/g;

/** A DEF of OpenROAD's on Nangate45, with its flip-flops chained from the new port `scan_in`, under `scan_enable`. */
export function withScanChain(def: string, library: SourceFile[]): string {
  const flipFlops = [...def.matchAll(FLIP_FLOP)];
  const names = flipFlops.map(([, name]) => name);
  const ports = ['scan_in', 'scan_enable'].map(
    (name, at) =>
      `- ${name} + NET ${name} + DIRECTION INPUT + LAYER metal3 ( -70 -70 ) ( 70 70 ) + PLACED ( 70 ${30_000 + 2800 * at} ) N ;`,
  );
  const nets = [
    `- scan_in ( PIN scan_in ) ( ${names[0]} SI ) ;`,
    `- scan_enable ( PIN scan_enable ) ${names.map((name) => `( ${name} SE )`).join(' ')} ;`,
  ];
  const next = new Map(names.slice(1).map((name, at) => [names[at], name]));
  const chained = def
    .replace(FLIP_FLOP, '- $1 SDFF_X1 + UNPLACED ;')
    .replace(/\( (\S+) Q \)/g, (pin, name: string) => (next.has(name) ? `${pin} ( ${next.get(name)} SI )` : pin))
    .replace(/^(PINS|NETS) (\d+) ;/gm, (_, section: string, count: string) =>
      [`${section} ${Number(count) + 2} ;`, ...(section === 'PINS' ? ports : nets)].join('\n'),
    );

  // A scan flip-flop is wider, so each goes to the nearest free sites.
  const design = readDesign([...library, memoryFile('chained.def', chained)], {}, () => {});
  const { netlist, floorplan } = design;
  const sites = new SiteMap(design);
  for (const [, name, ...place] of flipFlops) {
    const instance = netlist.findInstance(name);
    const [x, y] = place.map((units) => Number(units) / floorplan.databaseUnits!);
    const spot = sites.nearestFree(netlist.cellOf(instance), null, x, y)!;
    netlist.place(instance, spot.x, spot.y, spot.orientation, PlacementStatus.placed);
    sites.instanceArrived(instance);
  }
  return [...writeDef(design)].join('');
}
