import { posix } from 'node:path';
import { excerpt } from '../../util/excerpt.js';
import { readText } from '../input/readText.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { EnvValue } from '../readOptions.js';
import type { Interpreter } from '../tcl/interpreter.js';
import { TclError } from '../tcl/parseScript.js';
import { addSurroundings } from '../tcl/surroundings.js';

/** The script that holds a flow's wires, barred cells and values. Another SDC does not replace it. */
export const FLOW_SETTINGS_FILE = 'slackline-flow.tcl';

/** The script that holds the wires of one of a flow's corners. */
export function cornerSettingsFile(corner: string): string {
  return `slackline-flow.${corner}.tcl`;
}

export function isFlowSettings(name: string): boolean {
  return /(^|\/)slackline-flow(\.[^/]+)?\.tcl$/.test(name);
}

export interface SdcScripts {
  /** They run in this order. */
  files: SourceFile[];
  /** They run only where a script sources them. */
  sourced?: SourceFile[];
  env?: EnvValue[];
  /** For what is stored already, since version 0.1.0 took scripts without the files that they source. */
  skipsMissingFiles?: boolean;
}

/** Runs scripts, which can source each other and nothing else. */
export function runScripts(
  tcl: Interpreter,
  { files, sourced = [], env = [], skipsMissingFiles }: SdcScripts,
  warn: (code: string, message: string) => void,
): void {
  const texts = new Map<SourceFile, string>();
  const textOf = (file: SourceFile): string => texts.get(file) ?? texts.set(file, readText(file)).get(file)!;
  const find = (path: string): SourceFile | undefined =>
    fileAt(
      path,
      tcl.openFiles.at(-1) ?? '',
      [...sourced, ...files].filter(({ name }) => !tcl.openFiles.includes(name)),
    );
  addSurroundings(tcl, {
    env,
    find,
    source(path) {
      const file = find(path);
      if (file) return tcl.source(file.name, textOf(file));
      const cause = `there is no other file ${excerpt(path)} to source`;
      if (!skipsMissingFiles) throw new TclError(`${cause}; check the path, or give that file too`);
      return warn('SDC_UNSUPPORTED', `source is skipped, because ${cause}`);
    },
    onAbsent: (what) => warn('SDC_NOT_GIVEN', `the script asks for ${what}, and goes on without it`),
  });
  for (const file of files) if (!texts.has(file)) tcl.runFile(file.name, textOf(file));
}

/**
 * A server knows files by their names and not by their folders, so it is enough that one ends with the other. Between
 * namesakes, the path as it counts from the script's folder decides.
 */
function fileAt(path: string, script: string, files: SourceFile[]): SourceFile | undefined {
  const tailOf = (text: string): string => `/${posix.normalize(text).replace(/^(\.\.\/|\/)+/, '')}`;
  const [wanted, besideScript] = [path, posix.join(posix.dirname(script), path)].map(tailOf);
  const fit = ({ name }: SourceFile): number => {
    const tail = tailOf(name);
    if (tail === wanted) return Infinity;
    if (tail === besideScript) return Number.MAX_VALUE;
    return wanted.endsWith(tail) ? 1 + tail.length : Number(tail.endsWith(wanted));
  };
  const [best, next] = files.filter((file) => fit(file) > 0).sort((a, b) => fit(b) - fit(a));
  if (next && next.name !== best.name && fit(next) === fit(best))
    throw new TclError(`${excerpt(path)} may be ${best.name} or ${next.name}; rename one of them`);
  return best;
}
