import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { diskFile } from '../../../formats/input/diskFile.js';
import { readText } from '../../../formats/input/readText.js';
import { readLef } from '../../../formats/lef/readLef.js';
import { formatList } from '../../../formats/tcl/lists.js';
import { isFile, isFolder, pathsIn, shortPath, statOf, upFrom } from '../disk.js';
import type { Corner, FlowDesign, Settings } from './flowDesign.js';
import { forCorner, readConfig, readViews, sdcValues, type Config, type Views } from './libreLaneConfig.js';

const CONFIG = 'resolved.json';
const STATE = 'state_out.json';

type Locate = (path: string) => string;

/** Reads a LibreLane run, its `final` folder or one of its steps, or a design's newest run. */
export function readLibreLane(given: string, settings: Settings): FlowDesign | undefined {
  const folder = folderOfViews(given);
  if (!folder) return undefined;
  const run = upFrom(folder)
    .slice(0, 3)
    .find((each) => isFile(join(each, CONFIG)));
  const config = readConfig(run && join(run, CONFIG));
  const locate = locator(run ?? folder, config, settings);
  const views = isFile(join(folder, STATE)) ? readViews(join(folder, STATE)) : viewsInFolders(resolve(folder));

  const isExtracted = Object.keys(views.spef ?? {}).length > 0;
  const ownSdc = config.PNR_SDC_FILE ?? config.FALLBACK_SDC;
  const signoffSdc = isExtracted && config.SIGNOFF_SDC_FILE;
  const sdc = (signoffSdc ? [signoffSdc] : views.sdc.length > 0 ? views.sdc : ownSdc ? [ownSdc] : []).map(locate);
  const excluded = config.PNR_EXCLUDED_CELL_FILE && locate(config.PNR_EXCLUDED_CELL_FILE);
  const gaps = [
    !run && `no ${CONFIG} lies above it, to name its libraries, wires and barred cells`,
    excluded && !isFile(excluded) && `its list of barred cells is not there: ${excluded}`,
    !/^(\$\^|\^\$|)$/.test(config.RSZ_DONT_TOUCH_RX ?? '') && 'RSZ_DONT_TOUCH_RX is not applied; use set_dont_touch',
  ];
  return {
    title: `LibreLane ${shortPath(folder)}`,
    netlist: (views.def.length > 0 ? views.def : views.nl).map(locate),
    sdc,
    propagatesClocks: isExtracted || views.sdc.length === 0,
    corners: cornerNames(config, views).map((name) => cornerOf(name, config, views, locate)),
    scripts: [],
    dontUse: [...(textAt(excluded).match(/(?<=^[ \t]*)[^#\s]\S*/gm) ?? []), ...config.EXTRA_EXCLUDED_CELLS],
    dontTouch: config.RSZ_DONT_TOUCH_LIST,
    env: sdcValues(config, textAt(sdc[0])).map((each) =>
      isAbsolute(each.value) ? { ...each, value: locate(each.value) } : each,
    ),
    gaps: gaps.filter((gap): gap is string => Boolean(gap)),
  };
}

function folderOfViews(folder: string): string | undefined {
  const hasViews = (path: string): boolean =>
    isFile(join(path, STATE)) || isFolder(join(path, 'def')) || isFolder(join(path, 'nl'));
  const isRun = (path: string): boolean => isFile(join(path, CONFIG));
  const changedAt = (run: string): number => statOf(join(run, CONFIG))!.mtimeMs;
  const runs = pathsIn(join(folder, 'runs')).filter(isRun);
  const run = isRun(folder) ? folder : runs.sort((a, b) => changedAt(a) - changedAt(b)).at(-1);
  // `final` sorts after the numbered steps.
  if (run) return pathsIn(run).findLast(hasViews) ?? run;
  return hasViews(folder) ? folder : undefined;
}

function viewsInFolders(final: string): Views {
  const filesOf = (...view: string[]): string[] => pathsIn(join(final, ...view)).filter(isFile);
  const corners = pathsIn(join(final, 'spef'))
    .filter(isFolder)
    .map((path) => basename(path));
  const spef = corners.map((name): [string, string[]] => [`${name}*`, filesOf('spef', name)]);
  return {
    def: filesOf('def'),
    nl: filesOf('nl'),
    sdc: filesOf('sdc'),
    spef: Object.fromEntries(spef),
  };
}

/** The flow records whole paths, which are wrong once a run has left its container or its machine. */
function locator(run: string, { PDK, DESIGN_DIR }: Config, { PDK_ROOT }: Settings): Locate {
  return (path) => {
    const inRun = /^.*\/runs\/[^/]+\/(.+)/.exec(path)?.[1];
    const inPdk = path.lastIndexOf(`/${PDK}/`);
    const places = [
      inRun && join(run, inRun),
      resolve(run, path),
      DESIGN_DIR && path.startsWith(DESIGN_DIR) && join(dirname(dirname(run)), path.slice(DESIGN_DIR.length)),
      PDK_ROOT && inPdk >= 0 && join(PDK_ROOT, path.slice(inPdk)),
    ];
    return places.find((place): place is string => Boolean(place && statOf(place))) ?? path;
  };
}

function cornerNames({ DEFAULT_CORNER, STA_CORNERS, LIB }: Config, { spef }: Views): string[] {
  const named = [DEFAULT_CORNER ?? [], STA_CORNERS].flat();
  if (named.length > 0) return [...new Set(named)];
  const guessed = Object.keys(LIB ?? spef ?? {}).map((pattern) => pattern.replace(/^\*/, 'nom').replace('*', ''));
  return guessed.length > 0 ? guessed.sort((a, b) => Number(b === 'nom') - Number(a === 'nom')) : ['nom'];
}

function cornerOf(name: string, config: Config, views: Views, locate: Locate): Corner {
  const macros = Object.values(config.MACROS ?? {});
  const pathsOf = (...lists: (string[] | string[][])[]): string[] => lists.flat(2).map(locate);
  const technology = pathsOf(forCorner(name, config.TECH_LEFS));
  const libraries = [config.LIB, config.PAD_LIBS, ...macros.map(({ lib }) => lib)];
  return {
    name,
    liberty: pathsOf(...libraries.map((each) => forCorner(name, each)), config.EXTRA_LIBS),
    lef: [
      ...technology,
      ...pathsOf(config.CELL_LEFS, ...macros.map(({ lef }) => lef), config.PAD_LEFS, config.EXTRA_LEFS),
    ],
    spef: pathsOf(forCorner(name, views.spef)),
    wires: wireCommands(name, config, technology.filter(isFile)),
  };
}

/** Unless the configuration names layers, the flow estimates wires by the average of all that it routes on. */
function wireCommands(corner: string, config: Config, technology: string[]): string[] {
  const figures = (values: Config['LAYERS_RC']): [string, { res: number; cap?: number }][] =>
    Object.entries(forCorner(corner, values).at(-1) ?? {});
  const layers = readLef(
    technology.map((path) => diskFile(path)),
    () => {},
  ).layers.map(({ name }) => name);
  const [lowest, highest] = [config.RT_MIN_LAYER, config.RT_MAX_LAYER].map((name) => layers.indexOf(name ?? ''));
  const routing = lowest < 0 || highest < 0 ? [] : layers.slice(lowest, highest + 1);
  const estimates = Object.entries({ '-signal': config.SIGNAL_WIRE_RC_LAYERS, '-clock': config.CLOCK_WIRE_RC_LAYERS })
    .map(([kind, named]) => ['set_wire_rc', kind, '-layers', formatList(named.length > 0 ? named : routing)])
    .filter((words) => words.at(-1) !== '');
  return [
    ...figures(config.LAYERS_RC).map(([layer, { res, cap = 0 }]) => [
      'set_layer_rc',
      '-layer',
      layer,
      '-resistance',
      `${res}`,
      '-capacitance',
      `${cap}`,
    ]),
    ...figures(config.VIAS_R).map(([via, { res }]) => ['set_layer_rc', '-via', via, '-resistance', `${res}`]),
    ...estimates,
  ].map(formatList);
}

function textAt(path: string | null | undefined): string {
  return path && isFile(path) ? readText(diskFile(path)) : '';
}
