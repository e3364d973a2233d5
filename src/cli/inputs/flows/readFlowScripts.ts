import { readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { EnvValue } from '../../../formats/readOptions.js';
import { isFile, isFolder, pathsIn, shortPath, upFrom } from '../disk.js';
import type { FlowDesign, Settings } from './flowDesign.js';
import { makeVariables } from './makeVariables.js';

/** A result is named after its stage, as `4_cts.sdc` and `3_5_place_dp.odb.def` are. */
const RESULT = /^(\d)_(?:(\d)_)?.*\.(def|v|sdc|odb)(?:\.gz)?$/;

/** The part of the flow's Makefile that finds a design's files. */
const MAKEFILE = `DESIGN_HOME ?= $(FLOW_HOME)/designs
-include $(DESIGN_CONFIG)
DESIGN_DIR ?= $(patsubst %/,%,$(dir $(DESIGN_CONFIG)))
DESIGN_NICKNAME ?= $(DESIGN_NAME)
FLOW_VARIANT ?= base
WORK_HOME ?= $(FLOW_HOME)
PLATFORM_HOME ?= $(FLOW_HOME)/platforms
PLATFORM_DIR ?= $(PLATFORM_HOME)/$(PLATFORM)
RESULTS_DIR ?= $(WORK_HOME)/results/$(PLATFORM)/$(DESIGN_NICKNAME)/$(FLOW_VARIANT)
BLOCK_STEMS = $(foreach block,$(BLOCKS),$(WORK_HOME)/results/$(PLATFORM)/$(DESIGN_NICKNAME)_$(block)/$(FLOW_VARIANT)/$(block))
ADDITIONAL_LEFS += $(BLOCK_STEMS:=.lef)
ADDITIONAL_LIBS += $(BLOCK_STEMS:=_typ.lib)
ADDITIONAL_TYP_LIBS += $(BLOCK_STEMS:=_typ.lib)
ADDITIONAL_FAST_LIBS += $(BLOCK_STEMS:=_fast.lib)
ADDITIONAL_SLOW_LIBS += $(BLOCK_STEMS:=_slow.lib)
-include $(PLATFORM_DIR)/config.mk`;

/** Reads a design of OpenROAD-flow-scripts, from the folder of its `config.mk` or that of its results. */
export function readFlowScripts(given: string, settings: Settings, env: EnvValue[]): FlowDesign | undefined {
  const folder = resolve(given);
  const home = resolve(
    upFrom(folder).find((each) => isFolder(join(each, 'platforms'))) ?? settings.FLOW_HOME ?? folder,
  );
  const known = isFile(join(folder, 'config.mk'))
    ? { DESIGN_CONFIG: join(folder, 'config.mk') }
    : variablesOfResults(folder, home, settings);
  if (!known) return undefined;
  const overrides = { FLOW_HOME: home, ...known, ...Object.fromEntries(env.map(({ name, value }) => [name, value])) };
  const { values, own } = makeVariables(MAKEFILE, overrides, { folder: isFolder(home) ? home : folder, settings });
  const wordsOf = (...names: string[]): string[] => names.flatMap((name) => values[name]?.match(/\S+/g) ?? []);
  const pathsOf = (...names: string[]): string[] => wordsOf(...names).map((path) => resolve(home, path));

  const [resultsFolder, platform] = [values.RESULTS_DIR, values.PLATFORM_DIR].map((path) => resolve(home, path));
  const { netlist, sdc, spef, laterDatabase } = lastResults(resultsFolder, values.OPENROAD_HIERARCHICAL === '1');
  const ofMemories = (name: RegExp): string[] =>
    values.AUTO_MEMORIES === '1' ? pathsIn(join(resultsFolder, 'memories')).filter((path) => name.test(path)) : [];
  const libraries = wordsOf('CORNERS').map((name) => [name, `${name.toUpperCase()}_LIB_FILES`]);
  const gaps = [
    !values.DESIGN_CONFIG && "the design's config.mk is not found; name it with --env DESIGN_CONFIG=FILE",
    !isFile(join(platform, 'config.mk')) && `${platform}/config.mk is not there; give --env FLOW_HOME=FOLDER`,
    laterDatabase && `${laterDatabase} is only a database of OpenROAD's; "make all_defs" writes its DEF`,
  ];
  return {
    title: `OpenROAD-flow-scripts ${shortPath(resultsFolder)}`,
    netlist,
    sdc: sdc ? [sdc] : pathsOf('SDC_FILE'),
    propagatesClocks: !sdc && netlist.some((path) => stageOf(path) >= CLOCK_TREE_STAGE),
    corners: (libraries.length > 0 ? libraries : [[values.CORNER ?? 'default', 'LIB_FILES']]).map(([name, files]) => ({
      name,
      liberty: [...pathsOf(files), ...ofMemories(/(?<!_pre_layout)\.lib$/)],
      lef: [...pathsOf('TECH_LEF', 'SC_LEF', 'ADDITIONAL_LEFS'), ...ofMemories(/\.lef$/)],
      spef,
      wires: [],
    })),
    scripts: [
      ...[join(platform, 'derate.tcl')].filter(isFile),
      pathsOf('LAYER_PARASITICS_FILE').at(0) ?? join(platform, 'setRC.tcl'),
    ],
    dontUse: wordsOf('DONT_USE_CELLS'),
    dontTouch: [],
    env: own.map((name) => ({ name, value: values[name] })),
    gaps: gaps.filter((gap): gap is string => Boolean(gap)),
  };
}

/** What the path `WORK_HOME/results/PLATFORM/DESIGN_NICKNAME/FLOW_VARIANT` says, where the variant may be left out. */
function variablesOfResults(folder: string, home: string, settings: Settings): Record<string, string> | undefined {
  const results = [folder, join(folder, settings.FLOW_VARIANT ?? 'base')].find((each) =>
    pathsIn(each).some((path) => RESULT.test(basename(path))),
  );
  const [, work, platform, nickname, variant] = /^(.*)\/results\/([^/]+)\/([^/]+)\/([^/]+)$/.exec(results ?? '') ?? [];
  if (!results || variant === undefined) return undefined;
  return {
    WORK_HOME: work,
    PLATFORM: platform,
    FLOW_VARIANT: variant,
    RESULTS_DIR: results,
    DESIGN_CONFIG: settings.DESIGN_CONFIG ?? configOf(nickname, join(home, 'designs', platform)) ?? '',
  };
}

function configOf(nickname: string, designs: string): string | undefined {
  const nicknameIn = (config: string): string | undefined => {
    const text = readFileSync(config, 'utf8');
    const valueOf = (name: string): string | undefined =>
      new RegExp(`^\\s*(?:export\\s+)?${name}\\s*[:?]?=\\s*(\\S+)`, 'm').exec(text)?.[1];
    return valueOf('DESIGN_NICKNAME') ?? valueOf('DESIGN_NAME');
  };
  const configs = pathsIn(designs)
    .map((design) => join(design, 'config.mk'))
    .filter(isFile);
  return (
    configs.find((config) => basename(dirname(config)) === nickname) ??
    configs.find((config) => nicknameIn(config) === nickname)
  );
}

const CLOCK_TREE_STAGE = 4;

/** Steps count as tenths, and a stage's own result comes after them. */
function stageOf(path: string): number {
  const [, stage, step = '9'] = RESULT.exec(basename(path))!;
  return Number(`${stage}.${step}`);
}

/** The last DEF, or else the last netlist, with what belongs to it. */
function lastResults(
  folder: string,
  isHierarchical: boolean,
): { netlist: string[]; sdc?: string; spef: string[]; laterDatabase?: string } {
  const all = pathsIn(folder);
  const results = all.filter((path) => RESULT.test(basename(path))).sort((a, b) => stageOf(a) - stageOf(b));
  const ofKind = (kind: string): string[] => results.filter((path) => RESULT.exec(basename(path))![3] === kind);
  const design = ofKind('def').at(-1) ?? ofKind('v').findLast((path) => !path.includes('_lec.'));
  const stage = design ? Math.floor(stageOf(design)) : Infinity;
  const beside = (extension: string): string[] =>
    all.filter((path) => path.replace(/\.gz$/, '') === design?.replace(/\.\w+(\.gz)?$/, extension));
  const database = ofKind('odb').at(-1);
  return {
    netlist: design ? [...new Set([design, ...(isHierarchical ? beside('.v') : [])])] : [],
    sdc: ofKind('sdc').findLast((path) => Math.floor(stageOf(path)) <= stage),
    spef: beside('.spef'),
    laterDatabase: database && (!design || stageOf(database) > stageOf(design)) ? basename(database) : undefined,
  };
}
