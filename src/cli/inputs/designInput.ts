import { basename, resolve } from 'node:path';
import type { Warn } from '../../design/diagnostics.js';
import { formatByName } from '../../formats/detectFormat.js';
import { diskFile } from '../../formats/input/diskFile.js';
import type { SourceFile } from '../../formats/input/sourceFile.js';
import type { ReadOptions } from '../../formats/readOptions.js';
import { readScenesFile } from '../../formats/scenes/readScenesFile.js';
import { someNames } from '../../util/someNames.js';
import type { ReadFlags } from '../support/options.js';
import { note, printWarning, UsageError } from '../support/output.js';
import { isFile, isFolder, linkTarget, pathsIn, shortPath } from './disk.js';
import { filesOfFlow } from './flows/filesOfFlow.js';
import type { FlowDesign } from './flows/flowDesign.js';
import { readFlowScripts } from './flows/readFlowScripts.js';
import { readLibreLane } from './flows/readLibreLane.js';
import { sourcedInScenes } from './sourcedFiles.js';
import { withScenesFile, type FoundFiles } from './withScenesFile.js';

/** What a command's files, folders and flags give to `readDesign`. Files are named by their paths. */
export function designInput(
  paths: string[],
  flags: ReadFlags,
  warn: Warn = printWarning,
): { files: SourceFile[]; options: ReadOptions } {
  const { wireRc, dontUse, minLiberty, top, sdcUnits, env, wireModel, loadModel, placementSeed: seed, scale } = flags;
  if (sdcUnits && Object.values(sdcUnits).includes(0)) throw new UsageError('--sdc-units takes numbers above 0');
  const { files: found, scenes } = findFiles(paths, flags, warn);
  const sourced = sourcedInScenes(found, scenes ?? [{}], env ?? []);
  const others = found.filter((file) => !sourced.some(({ name }) => resolve(name) === resolve(file.name)));
  const names = sourced.length > 0 ? sourced.map(({ name }) => name) : undefined;
  if (names) note(`Sourced files: ${names.join(', ')}`);
  return {
    files: [...others, ...sourced, ...(minLiberty ?? []).map((path) => diskFile(path))],
    options: {
      wireRc,
      dontUse,
      minLiberty,
      top,
      activityScope: flags.activityScope,
      sdcUnits,
      env,
      sourced: names,
      scenes,
      wireModel,
      loadModel,
      seed,
      scale,
    },
  };
}

function findFiles(paths: string[], flags: ReadFlags, warn: Warn): FoundFiles {
  if (flags.scenes === undefined) return filesAt(paths, flags, [], warn);
  const ofScenes = readScenesFile(diskFile(flags.scenes), (path) => diskFile(shortPath(path)));
  // A shell's `*` may well take in the scenes file.
  const others = paths.filter((path) => resolve(path) !== resolve(flags.scenes!));
  return withScenesFile(filesAt(others, flags, ofScenes.files, warn).files, ofScenes);
}

/** A plain folder leaves out the files that are `taken`. */
function filesAt(paths: string[], flags: ReadFlags, taken: SourceFile[], warn: Warn): FoundFiles {
  const isFree = (path: string): boolean => !taken.some(({ name }) => resolve(name) === resolve(path));
  const settings = { ...process.env, ...Object.fromEntries((flags.env ?? []).map(({ name, value }) => [name, value])) };
  const readFlow = (folder: string): FlowDesign | undefined =>
    readLibreLane(folder, settings) ?? readFlowScripts(folder, settings, flags.env ?? []);
  const flows = paths.map((path) => (isFolder(path) ? readFlow(linkTarget(path)) : undefined));
  const [flow, second] = flows.filter((each) => each !== undefined);
  if (second) throw new UsageError("Give one flow's folder at a time");
  if (!flow && flags.corner !== undefined) throw new UsageError("--corner needs a flow's folder");
  const given = paths
    .filter((_, at) => !flows[at])
    .flatMap((path) => (isFolder(path) ? pathsOfPlainFolder(path).filter(isFree) : path))
    .map((path) => diskFile(path));
  return flow ? filesOfFlow(flow, given, flags, warn) : { files: given };
}

/** The JSON, Tcl, VCD and SAIF files beside a design are mostly reports, scripts and other tests, so they are left out. */
function pathsOfPlainFolder(folder: string): string[] {
  const all = pathsIn(folder).filter(isFile);
  const taken = all.filter((path) => formatByName(path) && !/\.(json|tcl|vcd|saif)(\.gz)?$/i.test(path));
  const list = (paths: string[]): string =>
    someNames(
      paths.map((path) => basename(path)),
      12,
    );
  const left = all.filter((path) => !taken.includes(path));
  note(`In ${folder}: ${list(taken) || "no design's file"}${left.length > 0 ? `; left out: ${list(left)}` : ''}`);
  return taken;
}
