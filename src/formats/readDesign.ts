import type { Design } from '../design/design.js';
import { formatWarning, InputError, type Warn } from '../design/diagnostics.js';
import type { Scene } from '../design/scene.js';
import { withSimulation } from './activity/withSimulation.js';
import { filesByFormat } from './filesByFormat.js';
import type { SourceFile } from './input/sourceFile.js';
import { withCappedWarnings } from './input/withCappedWarnings.js';
import { readCircuit } from './readCircuit.js';
import type { ReadOptions } from './readOptions.js';
import { filesOfScenes } from './scenes/filesOfScenes.js';
import { readModes } from './scenes/readModes.js';
import { readWirings } from './scenes/readWirings.js';
import { sceneLibraries } from './scenes/sceneLibraries.js';
import type { SdcScripts } from './sdc/sdcScripts.js';

/** One design in all its scenes, from all its files in any order. It gives a whole design or throws an `InputError`. */
export function readDesign(
  sources: SourceFile[],
  options: ReadOptions,
  onWarning: Warn,
  { skipsMissingFiles }: Pick<SdcScripts, 'skipsMissingFiles'> = {},
): Design {
  const warn = options.scenes ? withoutRepeats(onWarning) : onWarning;
  const sourced = (options.sourced ?? []).map((name) => findSourced(name, sources));
  const files = filesByFormat(sources.filter(({ name }) => !options.sourced?.includes(name)));
  const shares = filesOfScenes(files, sourced, options, warn);
  const { design, libraryFiles } = withCappedWarnings(warn, (capped) => readCircuit(files, shares, options, capped));

  const {
    env,
    sdcUnits,
    dontUse = [],
    wireModel = design.delayModel.wire,
    loadModel = design.delayModel.load,
  } = options;
  const stated = readModes(design, shares.scenes, libraryFiles, { sourced, env, sdcUnits, skipsMissingFiles }, warn);
  const simulated = withSimulation(files.activity, design.netlist, options.activityScope, warn);
  const modes = stated.map((mode) => ({ ...mode, constraints: simulated(mode.constraints) }));
  const libraries = sceneLibraries(design.netlist, libraryFiles, modes, dontUse, warn);
  const wirings = readWirings(design, shares.scenes, modes, libraryFiles?.technology, warn);
  const { constraints } = modes[0];
  const scenes = shares.scenes.map(({ name, checks }, at): Scene => ({
    name,
    checks,
    ...(libraries[at] !== libraries[0] && { library: libraries[at] }),
    ...(modes[at].constraints !== constraints && { constraints: modes[at].constraints }),
    ...(wirings[at] !== wirings[0] && { wiring: wirings[at] }),
  }));
  // Cell ids are as they were, so the netlist can take the finished library.
  Object.assign(design.netlist, { library: libraries[0] });
  const delayModel = { wire: wireModel, load: loadModel };
  return { ...design, ...wirings[0], constraints, delayModel, ...(options.scenes && { scenes }) };
}

function findSourced(name: string, files: SourceFile[]): SourceFile {
  const file = files.find((each) => each.name === name);
  if (file) return file;
  throw new InputError('UNEXPECTED_FILE', 'it is named as sourced, but is not among the files', { file: name });
}

function withoutRepeats(warn: Warn): Warn {
  const said = new Set<string>();
  return (warning) => {
    if (said.size !== said.add(formatWarning(warning)).size) warn(warning);
  };
}
