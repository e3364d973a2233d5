import { posix } from 'node:path';
import { excerpt } from '../../util/excerpt.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { EnvValue } from '../readOptions.js';
import { ENV_VARIABLE, withArity, type Interpreter } from './interpreter.js';

/** All that a script can see outside itself. */
export interface Surroundings {
  env: EnvValue[];
  /** The file that a script means by a path. */
  find(path: string): SourceFile | undefined;
  source(path: string): string | void;
  /** Told of a value or a file that a script has asked for in vain. */
  onAbsent(what: string): void;
}

const withoutExtension = (path: string): string => path.slice(0, path.length - posix.extname(path).length);

const PATH_COMMANDS: Record<string, (...paths: string[]) => string> = {
  dirname: (path) => posix.dirname(path),
  tail: (path) => posix.basename(path),
  extension: (path) => posix.extname(path),
  rootname: withoutExtension,
  normalize: (path) => posix.normalize(path),
  join: (...parts) =>
    parts.reduce((path, part) => (path === '' || part[0] === '/' ? part : `${path.replace(/\/$/, '')}/${part}`)),
};

/** Gives an interpreter `::env`, `source` and `file`. None of them reaches further than `surroundings` does. */
export function addSurroundings(tcl: Interpreter, surroundings: Surroundings): void {
  for (const { name, value } of surroundings.env) tcl.set(`::env(${name})`, value);
  const info = tcl.commands.get('info')!;
  const commands = [
    // Their options only say how to echo and decode the file.
    ...['source', 'read_sdc'].map((name) => withArity(name, 1, 5, (args) => surroundings.source(args.at(-1)!))),
    withArity('pwd', 0, 0, () => '.'),
    withArity('file', 2, Infinity, ([what, ...paths]) => {
      if (Object.hasOwn(PATH_COMMANDS, what)) return PATH_COMMANDS[what](...paths);
      if (!['exists', 'isfile', 'readable'].includes(what)) return tcl.onUnknown(`file ${what}`);
      if (surroundings.find(paths[0])) return '1';
      surroundings.onAbsent(`the file ${excerpt(paths[0])}`);
      return '0';
    }),
    withArity('info', 1, 2, (args) => {
      if (args[0] === 'script') return tcl.openFiles.at(-1);
      const answer = info(args);
      if (answer === '0' && ENV_VARIABLE.test(args[1])) surroundings.onAbsent(excerpt(args[1]));
      return answer;
    }),
  ];
  for (const [name, procedure] of commands) tcl.commands.set(name, procedure);
}
