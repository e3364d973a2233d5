import type { Constraints } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import type { Warn } from '../../design/diagnostics.js';
import type { Wires } from '../../design/wires.js';
import { mapOncePerKey, withEqualsShared } from '../../util/sharing.js';
import type { LibraryFiles } from '../readLibrary.js';
import type { ReadOptions } from '../readOptions.js';
import { readSdc } from '../sdc/readSdc.js';
import type { SdcScripts } from '../sdc/sdcScripts.js';
import { sdcUnits } from '../sdcUnits.js';
import { warnOfEmptySdc } from '../warnOfEmptySdc.js';
import type { SceneFiles } from './filesOfScenes.js';

/** What the SDC files of a scene say. */
export interface Mode {
  constraints: Constraints;
  wires: Wires;
  dontUse: string[];
}

/** Each scene's, running each list of files once. A list means the same in all its scenes, so it has the first one's units. */
export function readModes(
  design: Design,
  scenes: SceneFiles[],
  libraryFiles: LibraryFiles | null,
  { sourced = [], ...surroundings }: Omit<SdcScripts, 'files'> & Pick<ReadOptions, 'sdcUnits'>,
  warn: Warn,
): Mode[] {
  const scripts = [...new Set([...sourced, ...scenes.flatMap(({ sdc }) => sdc)])];
  const modes = mapOncePerKey(
    scenes,
    ({ sdc }) => sdc,
    ({ sdc: files }, users): Mode => {
      if (files.length === 0) return { constraints: design.constraints, wires: design.wires, dontUse: [] };
      const libraries = users.flatMap((scene) => libraryFiles?.corners[scenes.indexOf(scene)].sources ?? []);
      const units = sdcUnits(libraries, surroundings.sdcUnits, warn);
      const mode = readSdc({ ...surroundings, files, sourced: scripts }, design, units, warn);
      warnOfEmptySdc(files, mode.constraints, warn);
      return mode;
    },
  );
  const [, ...all] = withSharedProtections([design.constraints, ...modes.map(({ constraints }) => constraints)]);
  const shared = withEqualsShared(all);
  return modes.map((mode, at) => ({ ...mode, constraints: shared[at] }));
}

/** There is one netlist, so what the DEF or any mode protects holds in all. */
export function withSharedProtections(all: Constraints[]): Constraints[] {
  const dontTouchNets = [...new Set(all.flatMap((each) => each.dontTouchNets))];
  const dontTouchInstances = [...new Set(all.flatMap((each) => each.dontTouchInstances))];
  return all.map((constraints) => ({ ...constraints, dontTouchNets, dontTouchInstances }));
}
