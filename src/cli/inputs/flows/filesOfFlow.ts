import { basename, resolve } from 'node:path';
import type { Warn } from '../../../design/diagnostics.js';
import type { Format } from '../../../formats/detectFormat.js';
import { diskFile } from '../../../formats/input/diskFile.js';
import { readText } from '../../../formats/input/readText.js';
import { memoryFile, type SourceFile } from '../../../formats/input/sourceFile.js';
import { textChunks } from '../../../formats/input/textChunks.js';
import { joinEnv, type EnvValue } from '../../../formats/readOptions.js';
import { FLOW_SETTINGS_FILE } from '../../../formats/sdc/sdcScripts.js';
import { formatList } from '../../../formats/tcl/lists.js';
import { excerpt } from '../../../util/excerpt.js';
import { memoized } from '../../../util/sharing.js';
import { someNames } from '../../../util/someNames.js';
import type { ReadFlags } from '../../support/options.js';
import { counted, note, UsageError } from '../../support/output.js';
import { isFile, shortPath } from '../disk.js';
import { formatOf, sourcedFiles } from '../sourcedFiles.js';
import type { FoundFiles } from '../withScenesFile.js';
import type { Corner, FlowDesign } from './flowDesign.js';
import { scenesOfCorners } from './scenesOfCorners.js';

/** A flow's files and scenes, completed and overridden by the files beside its folder. It says what it takes. */
export function filesOfFlow(flow: FlowDesign, given: SourceFile[], flags: ReadFlags, warn: Warn): FoundFiles {
  const corners = chooseCorners(flow, flags);
  const env = joinEnv(flow.env, flags.env);
  const givenAs = (format: Format): SourceFile[] => given.filter((file) => formatOf(file) === format);
  const [def, verilog, sdc] = [givenAs('def'), givenAs('verilog'), givenAs('sdc')];
  const isNetlistGiven = def.length + verilog.length > 0;
  const isSdcGiven = /\bcreate_clock\b/.test(textWithSourced(sdc, env));
  const gaps = [...flow.gaps];

  const open = memoized((path: string) => diskFile(path));
  /** `isCovered` says that other files may stand in for those that are missing. */
  const take = (kind: string, paths: string[], isCovered: boolean, isNeeded = true): SourceFile[] => {
    const named = [...new Set(paths.map(shortPath))].filter(
      (path) => !given.some(({ name }) => isNamesake(name, path)),
    );
    const missing = named.filter((path) => !isFile(path));
    if (!isCovered && missing.length > 0) gaps.push(`its ${kind} is not there: ${someNames(missing)}`);
    if (!isCovered && isNeeded && paths.length === 0) gaps.push(`it has no ${kind}; give that beside the folder`);
    return named.filter(isFile).map(open);
  };
  const ofLibrary = (kind: string, format: Format, paths: string[]): SourceFile[] =>
    flags.library ? [] : withoutRedefined(take(kind, paths, givenAs(format).length > 0), givenAs(format));
  const isSpefOutdated = def.length + givenAs('spef').length > 0;
  const ofCorners = corners.map(({ name, liberty, spef, wires }) => ({
    name,
    liberty: ofLibrary('Liberty file', 'liberty', liberty),
    spef: isSpefOutdated ? [] : take('SPEF', spef, false, false),
    wires,
  }));
  const ofAll = (kind: 'liberty' | 'spef'): SourceFile[] => [...new Set(ofCorners.flatMap((corner) => corner[kind]))];
  const parts = {
    design: take('DEF or netlist', def.length > 0 ? [] : flow.netlist, isNetlistGiven).filter(
      (file) => verilog.length === 0 || formatOf(file) !== 'verilog',
    ),
    SDC: isSdcGiven ? [] : take('SDC', flow.sdc, false),
    SPEF: ofAll('spef'),
    Liberty: ofAll('liberty'),
    LEF: ofLibrary('LEF file', 'lef', corners[0].lef),
    scripts: take('script', flow.scripts, flags.wireRc !== undefined, false),
  };
  const { scripts, SDC, ...others } = parts;

  const text = textWithSourced([...scripts, ...SDC, ...sdc], env);
  const words = new Set(text.match(/\w+/g));
  const used = flow.env.filter(({ name }) => words.has(name));
  if (flow.propagatesClocks && SDC.length > 0 && !text.includes('set_propagated_clock'))
    SDC.push(memoryFile('propagated-clocks.sdc', 'set_propagated_clock [all_clocks]\n'));
  listFindings(flow, corners, parts, used);
  for (const gap of new Set(gaps)) warn({ code: 'FLOW_INCOMPLETE', message: `${flow.title}: ${gap}` });
  const { scenes, wireScripts, commonWires } = scenesOfCorners(ofCorners);
  const settings = [...settingsFile(flow, commonWires, scripts, used), ...wireScripts];
  return {
    files: [...Object.values(others).flat(), ...settings, ...SDC, ...given],
    scenes: flow.corners.length > 1 ? scenes : undefined,
  };
}

/** Beside a scenes file, the flow stands for the command line, which has one corner. */
function chooseCorners({ title, corners }: FlowDesign, { corner: name, scenes }: ReadFlags): Corner[] {
  if (name === undefined) return scenes === undefined ? corners : [corners[0]];
  const corner = corners.find((each) => each.name === name);
  if (corner) return [corner];
  throw new UsageError(`${title} has no corner ${excerpt(name)}, but ${corners.map((each) => each.name).join(', ')}`);
}

function isNamesake(a: string, b: string): boolean {
  return basename(a, '.gz') === basename(b, '.gz');
}

function textWithSourced(scripts: SourceFile[], env: EnvValue[]): string {
  return [...scripts, ...sourcedFiles(scripts, env)].map(readText).join('');
}

/** A library gives way to others that define most of its cells, as those of another corner do. */
function withoutRedefined(libraries: SourceFile[], given: SourceFile[]): SourceFile[] {
  if (given.length === 0) return libraries;
  const redefined = new Set(given.flatMap(cellNamesIn));
  return libraries.filter((library) => {
    const names = cellNamesIn(library);
    return 2 * names.filter((name) => redefined.has(name)).length <= names.length;
  });
}

function cellNamesIn(libertyOrLef: SourceFile): string[] {
  const opening = /(?:\bcell\s*\(\s*"?|^[ \t]*MACRO\s+)([^\s")]+)/gm;
  return Array.from(textChunks(libertyOrLef), (lines) =>
    Array.from(lines.toString().matchAll(opening), ([, name]) => name),
  ).flat();
}

/** The flow's settings as a script that runs before the SDC, so that each push of a folder replaces them whole. */
function settingsFile(flow: FlowDesign, wires: string[], scripts: SourceFile[], env: EnvValue[]): SourceFile[] {
  const onAll = (command: string, names: string[]): string[] =>
    names.length > 0 ? [`${command} ${formatList([formatList(names)])}`] : [];
  const lines = [
    ...env.map(
      ({ name, value }) => `if {[array names ::env ${name}] eq ""} { ${formatList(['set', `::env(${name})`, value])} }`,
    ),
    ...scripts.map(({ name }) => formatList(['source', resolve(name)])),
    ...wires,
    ...onAll('set_dont_use -quiet', flow.dontUse),
    ...onAll('set_dont_touch', flow.dontTouch),
  ];
  return lines.length > 0 ? [memoryFile(FLOW_SETTINGS_FILE, `${lines.join('\n')}\n`)] : [];
}

function listFindings(
  { title, corners, dontUse }: FlowDesign,
  chosen: Corner[],
  parts: Record<string, SourceFile[]>,
  env: EnvValue[],
): void {
  const namesOf = (list: { name: string }[]): string[] => list.map(({ name }) => name);
  const others = namesOf(corners.filter((corner) => !chosen.includes(corner)));
  const rest = others.length > 0 ? `; not timed: ${others.join(', ')}` : '';
  const facts = {
    corners: corners.length > 1 ? [namesOf(chosen).join(', ') + rest] : [],
    ...Object.fromEntries(Object.entries(parts).map(([kind, files]) => [kind, namesOf(files)])),
    wires: chosen[0].wires.filter((command) => command.startsWith('set_wire_rc')),
    barred: dontUse.length > 0 ? [`${counted(dontUse.length, 'name')}: ${someNames(dontUse, 3)}`] : [],
    values: env.length > 0 ? [namesOf(env).join(', ')] : [],
  };
  note(title);
  for (const [kind, lines] of Object.entries(facts))
    for (const [at, line] of lines.entries()) note(`  ${(at === 0 ? kind : '').padEnd(8)} ${line}`);
}
