import { InputError } from '../../design/diagnostics.js';
import { readText } from '../input/readText.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { EnvValue } from '../readOptions.js';
import { Jump, type Interpreter } from '../tcl/interpreter.js';
import { makeInterpreter } from '../tcl/makeInterpreter.js';
import { TclError } from '../tcl/parseScript.js';
import { addSurroundings } from '../tcl/surroundings.js';

const SOURCES = /(^|[\s;[{:])(source|read_sdc)\s/;
const BRANCHING = ['if', 'foreach', 'foreach_in_collection', 'for', 'while'];

/**
 * The files that scripts may source, found by a dry run without the design. `open` gives the one that the script `from`
 * means by a path. Faults are left for the real run to report.
 */
export function collectSourced(
  scripts: SourceFile[],
  env: EnvValue[],
  open: (path: string, from: string) => SourceFile | undefined,
): SourceFile[] {
  const texts = scripts.map(readText);
  if (!texts.some((text) => SOURCES.test(text))) return [];

  const found = new Map<string, SourceFile>();
  const tcl = makeInterpreter(() => {});
  tcl.skipsFaults = true;
  const find = (path: string): SourceFile | undefined => open(path, tcl.openFiles.at(-1)!);
  addSurroundings(tcl, {
    env,
    find,
    source(path) {
      const file = find(path);
      if (!file || tcl.openFiles.includes(file.name)) return;
      found.set(file.name, file);
      tcl.source(file.name, readText(file));
    },
    onAbsent() {},
  });
  for (const name of BRANCHING) enterEveryBranch(tcl, name);
  for (const [at, { name }] of scripts.entries()) {
    try {
      if (!found.has(name)) tcl.runFile(name, texts[at]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return [...found.values()];
}

/** A condition may depend on the design. So each body that sources a file is tried first, on a copy of the variables. */
function enterEveryBranch(tcl: Interpreter, name: string): void {
  const command = tcl.commands.get(name)!;
  tcl.commands.set(name, (args) => {
    for (const body of args.filter((each) => SOURCES.test(each))) {
      const frames = structuredClone(tcl.frames);
      try {
        tcl.run(body, tcl.place);
      } catch (error) {
        if (!(error instanceof Jump || error instanceof TclError)) throw error;
      }
      tcl.frames.splice(0, Infinity, ...frames);
    }
    return command(args);
  });
}
