import { makeDesign, type Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { manhattan, type Point } from '../../design/geometry.js';
import { byName, makeCell } from '../../design/library.js';
import { PS_PER_OHM_FF } from '../../design/minMax.js';
import { Netlist, NONE, PlacementStatus } from '../../design/netlist.js';
import { fastestCount } from '../../design/repeatedWire.js';
import { signalWire } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import { seededRandom } from '../../util/random.js';
import type { FilesByFormat } from '../filesByFormat.js';
import { addIdealPort } from '../json/addIdealPort.js';
import type { LibraryFiles } from '../readLibrary.js';
import type { ReadOptions } from '../readOptions.js';
import { placeOfPin, type Block, type BlockPin } from './blockNetlist.js';
import { floorplanTechnology } from './floorplanTechnology.js';
import { placeFloorplan } from './placeFloorplan.js';
import { readBookshelf } from './readBookshelf.js';
import { readYal } from './readYal.js';

/** A long net's target, as a multiple of its least delay. */
const TARGETS = { least: 1.05, most: 1.2 };

/**
 * Blocks become cells without timing, and each net becomes two-pin nets from its first pin, between ports that ride on
 * the blocks. Only nets above the critical length get a target.
 */
export function readFloorplanDesign(
  files: FilesByFormat,
  libraryFiles: LibraryFiles | null,
  options: ReadOptions,
  warn: Warn,
): Design {
  const { seed = 1, scale = 1 } = options;
  const source =
    files.yal.length > 0
      ? readYal(files.yal[0], warn)
      : readBookshelf(files.blocks[0], files.nets[0], files.pl.at(0), warn);
  const outline = placeFloorplan(source, seed, warn);
  const { library, wires, repeater } = floorplanTechnology(libraryFiles, options);
  const cellNameOf = (block: Block): string => `BLOCK_${block.name}`;
  const blockCells = source.blocks.map((block) => {
    const [width, height] = [scale * block.width, scale * block.height];
    return makeCell(cellNameOf(block), { width, height, area: width * height, placement: 'block' });
  });
  const netlist = new Netlist({ ...library, cells: [...library.cells, ...blockCells].sort(byName) });
  const blockOfPort = new Map<string, string>();
  const die = { x0: scale * outline.x0, y0: scale * outline.y0, x1: scale * outline.x1, y1: scale * outline.y1 };
  const design = makeDesign(source.name, netlist, {
    floorplan: { die, rows: [], blockages: [], grid: null, databaseUnits: null, blockOfPort },
    wires,
    delayModel: { wire: 'elmore', load: 'lumped' },
  });
  for (const block of source.blocks) {
    const { x, y, orientation } = block.place!;
    netlist.place(
      netlist.addInstance(block.name, netlist.findCell(cellNameOf(block))),
      scale * x,
      scale * y,
      orientation,
      PlacementStatus.placed,
    );
  }

  const { resistance, capacitance } = signalWire(wires);
  const random = seededRandom(seed);
  const scaledPlace = (pin: BlockPin): Point => ({ x: scale * placeOfPin(pin).x, y: scale * placeOfPin(pin).y });
  let longNets = 0;
  for (const { name: whole, pins } of source.nets) {
    pins.slice(1).forEach((sinkPin, at) => {
      const name = pins.length > 2 ? `${whole}_to${at + 1}` : whole;
      if (netlist.findNet(name) !== NONE)
        throw new InputError('FLOORPLAN_SYNTAX', `two nets are named ${excerpt(name)}`, {
          file: (files.nets[0] ?? files.yal[0]).name,
        });
      const [from, to] = [scaledPlace(pins[0]), scaledPlace(sinkPin)];
      const wire = {
        resistance,
        capacitance,
        length: manhattan(from, to),
        source: repeater.resistance,
        load: repeater.inputCapacitance,
      };
      const { count, delay } = fastestCount(wire, repeater);
      const requiredTime = count > 0 ? delay * (TARGETS.least + (TARGETS.most - TARGETS.least) * random()) : undefined;
      if (count > 0) longNets++;
      const net = netlist.addNet(name);
      netlist.connect(
        addIdealPort(design, `${name}_source`, {
          ...from,
          driver: { resistance: repeater.resistance / PS_PER_OHM_FF },
        }),
        net,
      );
      netlist.connect(
        addIdealPort(design, `${name}_sink`, { ...to, sink: { capacitance: repeater.inputCapacitance, requiredTime } }),
        net,
      );
      if ('block' in pins[0]) blockOfPort.set(`${name}_source`, pins[0].block.name);
      if ('block' in sinkPin) blockOfPort.set(`${name}_sink`, sinkPin.block.name);
    });
  }
  if (longNets === 0)
    warn({
      code: 'NO_LONG_NETS',
      message: 'no net is long enough to gain from a repeater; --scale enlarges a floorplan',
      place: { file: source.file },
    });
  return design;
}
