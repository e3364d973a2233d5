import { makeDesign, type Design } from '../design/design.js';
import { InputError, type Warn } from '../design/diagnostics.js';
import type { Library } from '../design/library.js';
import { readBench } from './bench/readBench.js';
import { withoutSlews } from './bench/withoutSlews.js';
import { hasFigures, lefWires } from './chooseWires.js';
import { readDef } from './def/readDef.js';
import { withHierarchy } from './def/withHierarchy.js';
import { withNetlist } from './def/withNetlist.js';
import { DEMO_LIBRARY } from './demoLibrary/demoLibrary.js';
import type { FilesByFormat } from './filesByFormat.js';
import { readFloorplanDesign } from './floorplan/readFloorplanDesign.js';
import { asSourceFile } from './input/sourceFile.js';
import { readDesignJson } from './json/readDesignJson.js';
import { readLibraryFiles, type LibraryFiles } from './readLibrary.js';
import type { ReadOptions } from './readOptions.js';
import type { ScenesFiles } from './scenes/filesOfScenes.js';
import type { Flattened } from './verilog/flatten.js';
import { withSupplies } from './verilog/netlistSupplies.js';
import { readVerilog } from './verilog/readVerilog.js';
import { recordHierarchy } from './verilog/recordHierarchy.js';
import { withDontUse } from './withDontUse.js';

export interface Circuit {
  design: Design;
  /** Null where the design brings its own cells. */
  libraryFiles: LibraryFiles | null;
}

/** The netlist, library and placement, from whichever format holds them. */
export function readCircuit(files: FilesByFormat, shares: ScenesFiles, options: ReadOptions, warn: Warn): Circuit {
  checkCombination(files);
  if (files.json.length > 0) return { design: readDesignJson(files.json[0]), libraryFiles: null };
  if (files.blocks.length + files.yal.length > 0) {
    const given = files.liberty.length + files.lef.length > 0 ? readLibraryFiles(shares, files.lef, warn) : null;
    return { design: readFloorplanDesign(files, given, options, warn), libraryFiles: given };
  }
  const isBench = files.bench.length > 0;
  const [liberty, lef] = DEMO_LIBRARY.map((file) => [asSourceFile(file)]);
  const needsLibrary = isBench && files.liberty.length + files.lef.length === 0;
  const libraryFiles = needsLibrary
    ? readLibraryFiles({ ...shares, commonLiberty: liberty }, lef, warn)
    : readLibraryFiles(shares, files.lef, warn);
  const { technology } = libraryFiles;
  const library = needsLibrary ? withoutSlews(libraryFiles.library) : libraryFiles.library;
  const usable = (): Library => withDontUse(library, options.dontUse ?? [], '--dont-use', () => {});
  const design = isBench
    ? readBench(files.bench[0], usable(), options)
    : readNetlist(files, libraryFiles, options, warn);
  if (needsLibrary) design.delayModel = { wire: 'elmore', load: 'lumped' };
  const takesLefLayers = isBench ? technology.layers.some(hasFigures) : technology.layers.length > 0;
  return {
    design: takesLefLayers ? { ...design, wires: { ...design.wires, ...lefWires(technology.layers) } } : design,
    libraryFiles,
  };
}

function checkCombination(files: FilesByFormat): void {
  const [first, second] = [
    ...files.json,
    ...files.bench,
    ...files.blocks,
    ...files.yal,
    ...(files.def.length > 0 ? files.def : files.verilog.slice(0, 1)),
  ];
  const stray = [files.nets, files.pl].flatMap((list) => list.slice(files.blocks.length)).at(0);
  if (stray)
    throw new InputError('UNEXPECTED_FILE', 'Bookshelf takes one .blocks, one .nets and at most one .pl file', {
      file: stray.name,
    });
  if (files.blocks.length > files.nets.length)
    throw new InputError('NO_NETS', 'give its .nets file too', { file: first.name });
  if (!first)
    throw new InputError(
      'NO_DESIGN',
      'no file holds a design; give a DEF, Verilog, .bench, floorplan or design JSON file',
    );
  if (second)
    throw new InputError('UNEXPECTED_FILE', `${first.name} holds a design already; give one at a time`, {
      file: second.name,
    });
  const extra = files.json.length > 0 && [...files.liberty, ...files.lef, ...files.sdc][0];
  if (extra)
    throw new InputError('UNEXPECTED_FILE', `${first.name} holds its own cells and constraints`, { file: extra.name });
  if (files.def.length > 0 && files.lef.length === 0) {
    throw new InputError('NO_LEF', 'a DEF needs the LEF files of its technology and cells, but none is given', {
      file: first.name,
    });
  }
}

function readNetlist(
  files: FilesByFormat,
  { library, technology }: LibraryFiles,
  options: ReadOptions,
  warn: Warn,
): Design {
  const { top } = options;
  if (files.def.length === 0) {
    const verilog = readVerilog(files.verilog, library, { top }, warn);
    return withModules(makeDesign(verilog.name, verilog.netlist), verilog);
  }
  const file = files.def[0].name;
  const { design, hasNets } = readDef(files.def[0], library, technology, warn);
  if (files.verilog.length === 0) {
    if (!hasNets) throw new InputError('NO_NETS', 'the DEF lists no nets; give its Verilog netlist too', { file });
    return design;
  }
  const tops = { top, likelyTop: design.name };
  if (!hasNets) {
    const verilog = readVerilog(files.verilog, library, tops, warn);
    return withModules(withNetlist(design, verilog.netlist, file, warn), verilog);
  }
  // The DEF is a whole design, so nothing in the Verilog stops it from being read, or casts doubt on its cells.
  try {
    return withHierarchy(
      design,
      readVerilog(files.verilog, library, tops, () => {}),
      file,
      warn,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `${file} lists its own nets, and is read without this netlist: ${error.message}`;
    warn({ code: 'VERILOG_IGNORED', message, place: { file: files.verilog[0].name } });
    return design;
  }
}

function withModules(design: Design, verilog: Flattened): Design {
  const hierarchy = recordHierarchy(verilog, design.netlist);
  return withSupplies(hierarchy ? { ...design, hierarchy } : design, verilog.supplies);
}
