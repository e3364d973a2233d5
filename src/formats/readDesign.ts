import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../design/design.js';
import { InputError, type Warn } from '../design/diagnostics.js';
import { isIdeal, uniformWires, warnOfMissingFigures, warnOfUnplacedNets, withGapsFilled } from './chooseWires.js';
import { filesByFormat } from './filesByFormat.js';
import type { SourceFile } from './input/sourceFile.js';
import { withCappedWarnings } from './input/withCappedWarnings.js';
import { readCircuit } from './readCircuit.js';
import type { ReadOptions } from './readOptions.js';
import { readScenes } from './readScenes.js';
import { readSdc } from './sdc/readSdc.js';
import type { SdcScripts } from './sdc/sdcScripts.js';
import { sdcUnits, type SdcUnits } from './sdcUnits.js';
import { readSpef } from './spef/readSpef.js';
import { warnOfEmptySdc } from './warnOfEmptySdc.js';
import { withDontUse } from './withDontUse.js';

/** One design from all its files, in any order. It gives a whole design or throws an `InputError`. */
export function readDesign(
  sources: SourceFile[],
  options: ReadOptions,
  onWarning: Warn,
  { skipsMissingFiles }: Pick<SdcScripts, 'skipsMissingFiles'> = {},
): Design {
  if (options.scenes)
    return readScenes(sources, options, (...scene) => readDesign(...scene, onWarning, { skipsMissingFiles }));
  const sourced = (options.sourced ?? []).map((name) => findSourced(name, sources));
  const files = filesByFormat(sources.filter(({ name }) => !options.sourced?.includes(name)));
  const { design, libraryFiles } = withCappedWarnings(onWarning, (warn) => readCircuit(files, options, warn));
  const unconstrainedWires = structuredClone(design.wires);
  for (const file of files.spef) addParasitics(design, file, onWarning);
  if (files.sdc.length > 0) {
    const units = sdcUnits(libraryFiles?.sources ?? [], options.sdcUnits, onWarning);
    addConstraints(design, { files: files.sdc, sourced, env: options.env, skipsMissingFiles }, units, onWarning);
  }
  barCells(design, options.dontUse ?? [], '--dont-use', onWarning);
  if (options.wireRc) {
    design.wires = uniformWires(design.wires, options.wireRc);
  } else if (libraryFiles) {
    const signalLayerOf = ({ layers, signalLayer }: Design['wires']): unknown => layers[signalLayer];
    if (isDeepStrictEqual(signalLayerOf(design.wires), signalLayerOf(unconstrainedWires)))
      warnOfMissingFigures(design, onWarning);
    design.wires = withGapsFilled(design.wires, libraryFiles.technology.layers.length);
  }
  if (libraryFiles && !isIdeal(options.wireRc)) warnOfUnplacedNets(design, onWarning);
  design.delayModel = {
    wire: options.wireModel ?? design.delayModel.wire,
    load: options.loadModel ?? design.delayModel.load,
  };
  return design;
}

function findSourced(name: string, files: SourceFile[]): SourceFile {
  const file = files.find((each) => each.name === name);
  if (file) return file;
  throw new InputError('UNEXPECTED_FILE', 'it is named as sourced, but is not among the files', { file: name });
}

function addParasitics({ netlist, parasitics }: Design, file: SourceFile, warn: Warn): void {
  const read = readSpef(file, netlist, warn);
  const repeated = [...read.keys()].filter((net) => parasitics.has(net)).length;
  if (repeated > 0) {
    warn({
      code: 'PARASITICS_REPLACED',
      message: `it replaces another file's parasitics on ${repeated} of its nets`,
      place: { file: file.name },
    });
  }
  for (const [net, ofNet] of read) parasitics.set(net, ofNet);
}

function addConstraints(design: Design, scripts: SdcScripts, units: SdcUnits, warn: Warn): void {
  const untouchable = design.constraints.dontTouchNets;
  const { constraints, wires, dontUse } = readSdc(scripts, design, units, warn);
  warnOfEmptySdc(scripts.files, constraints, warn);
  design.constraints = { ...constraints, dontTouchNets: [...new Set([...untouchable, ...constraints.dontTouchNets])] };
  design.wires = wires;
  barCells(design, dontUse, 'set_dont_use', warn);
}

/** Cell ids stay as they are, so the netlist can take the new library. The old one may be shared, and is left alone. */
function barCells({ netlist }: Design, globs: string[], source: string, warn: Warn): void {
  Object.assign(netlist, { library: withDontUse(netlist.library, globs, source, warn) });
}
