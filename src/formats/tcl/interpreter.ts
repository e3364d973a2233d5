import { InputError, type Place } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { MIB } from '../input/limits.js';
import type { TclValue } from './arithmetic.js';
import { compileExpression, type Expression } from './compileExpression.js';
import { parseList } from './lists.js';
import { ScriptParser, TclError, type TclCommand, type WordPart } from './parseScript.js';

export type TclProcedure = (args: string[]) => string | void;

export const TCL_LIMITS = {
  /** A step is a command, a turn of a loop, 20 objects searched or 200 characters handled. A long file gets more. */
  steps: 3_000_000,
  /** Scripts within scripts. */
  depth: 200,
  valueLength: 64 * MIB,
} as const;

export const ENV_VARIABLE = /^(::)?env\(/;

/** Thrown by `break`, `continue` and `return`. It is no Error, whose stack would make loops slow. */
export class Jump {
  constructor(
    readonly kind: 'break' | 'continue' | 'return',
    readonly value = '',
  ) {}
}

export interface Frame {
  variables: Map<string, string>;
  globals: Set<string>;
}

/** Runs Tcl with the commands that it is given and no others, so a script can reach no file or process. */
export class Interpreter {
  readonly commands = new Map<string, TclProcedure>();
  readonly frames: Frame[] = [{ variables: new Map(), globals: new Set() }];
  /** Of the command that is running. */
  place: Required<Place> = { file: '', line: 1 };
  /** The names of the files that are being run, from the outermost. */
  readonly openFiles: string[] = [];
  /** For a dry run: a command that fails is passed over. */
  skipsFaults = false;
  private argumentLines: number[] = [];
  private stepsLeft: number = TCL_LIMITS.steps;
  private depth = 0;
  private readonly scripts = new Map<string, TclCommand[]>();
  private readonly expressions = new Map<string, Expression>();

  constructor(readonly onUnknown: (name: string) => void) {}

  /** Gives the last command's result. A fault is an `InputError` with its line. */
  runFile(file: string, text: string): string {
    try {
      return this.source(file, text);
    } catch (error) {
      if (error instanceof Jump) throw new InputError('TCL_ERROR', `"${error.kind}" is outside a loop`, this.place);
      throw error instanceof TclError ? new InputError('TCL_ERROR', error.message, this.place) : error;
    }
  }

  /** Runs a file within a script. */
  source(file: string, text: string): string {
    // Only a file's first run adds to the limit, or a loop could go on sourcing it.
    if (!this.scripts.has(text)) this.stepsLeft += text.length;
    this.openFiles.push(file);
    try {
      return this.run(text, { file, line: 1 });
    } catch (error) {
      if (error instanceof Jump && error.kind === 'return') return error.value;
      throw error;
    } finally {
      this.openFiles.pop();
    }
  }

  /** Where each argument of the running command starts. Call it before running any of them. */
  argumentPlaces(): Required<Place>[] {
    return this.argumentLines.slice(1).map((line) => ({ file: this.place.file, line }));
  }

  run(text: string, start: Required<Place>): string {
    this.place = start;
    try {
      if (!this.scripts.has(text)) this.scripts.set(text, new ScriptParser(text).script());
    } catch (error) {
      if (error instanceof TclError) this.place = { ...start, line: start.line + error.lineOffset };
      throw error;
    }
    return this.runCommands(this.scripts.get(text)!, start);
  }

  evaluate(text: string, start = this.place): TclValue {
    this.spend(1 + text.length / 20);
    const expression = this.expressions.get(text) ?? compileExpression(text);
    if (this.expressions.size < 10_000) this.expressions.set(text, expression);
    return expression((parts) => this.substitute(parts, start));
  }

  spend(steps: number): void {
    if ((this.stepsLeft -= steps) < 0)
      throw this.overLimit(`the script runs past its limit of ${TCL_LIMITS.steps} steps; does a loop never end?`);
  }

  /** The variables that hold a name, and its key among them. */
  scopeOf(name: string): [Map<string, string>, string] {
    const frame = this.frames.at(-1)!;
    const isGlobal = name.startsWith('::') || frame.globals.has(name.split('(')[0]);
    return [(isGlobal ? this.frames[0] : frame).variables, name.replace(/^::/, '')];
  }

  find(name: string): string | undefined {
    const [variables, key] = this.scopeOf(name);
    return variables.get(key);
  }

  get(name: string): string {
    const value = this.find(name);
    if (value !== undefined) return value;
    const advice = ENV_VARIABLE.test(name) ? '; give it with --env NAME=VALUE' : '';
    throw new TclError(`there is no variable ${excerpt(name)}${advice}`);
  }

  set(name: string, value: string): string {
    const [variables, key] = this.scopeOf(name);
    variables.set(key, this.bounded(value));
    return value;
  }

  private runCommands(commands: TclCommand[], start: Required<Place>): string {
    if (this.depth >= TCL_LIMITS.depth)
      throw this.overLimit(
        `scripts are nested more than ${TCL_LIMITS.depth} deep; does a procedure never stop calling itself?`,
      );
    this.spend(1);
    this.depth++;
    try {
      let result = '';
      for (const command of commands) {
        try {
          result = this.runCommand(command, start);
        } catch (error) {
          if (!(this.skipsFaults && error instanceof TclError)) throw error;
        }
      }
      return result;
    } finally {
      this.depth--;
    }
  }

  private runCommand(command: TclCommand, start: Required<Place>): string {
    const place = { file: start.file, line: start.line + command[0].line };
    const words: string[] = [];
    const lines: number[] = [];
    for (const { parts, expands, line } of command) {
      this.place = place;
      const value = this.substitute(parts, start);
      for (const word of expands ? parseList(value) : [value]) {
        words.push(word);
        lines.push(start.line + line);
      }
    }
    [this.place, this.argumentLines] = [place, lines];
    this.spend(1);
    if (words.length === 0) return '';
    const procedure = this.commands.get(words[0].replace(/^::/, ''));
    return this.bounded((procedure ? procedure(words.slice(1)) : this.onUnknown(words[0])) ?? '');
  }

  private substitute(parts: WordPart[], start: Required<Place>): string {
    let text = '';
    for (const part of parts) {
      text +=
        typeof part === 'string'
          ? part
          : 'script' in part
            ? this.runCommands(part.script, start)
            : this.get(this.substitute(part.variable, start));
      this.bounded(text);
    }
    this.spend(text.length / 200);
    return text;
  }

  private bounded(value: string): string {
    if (value.length > TCL_LIMITS.valueLength)
      throw this.overLimit(`a value is longer than ${TCL_LIMITS.valueLength / MIB} MiB`);
    return value;
  }

  /** No TclError, so that `catch` cannot swallow it. */
  private overLimit(cause: string): InputError {
    return new InputError('TCL_LIMIT', cause, this.place);
  }
}

/** Refuses a wrong number of arguments. */
export function withArity(name: string, least: number, most: number, procedure: TclProcedure): [string, TclProcedure] {
  const checked: TclProcedure = (args) => {
    if (args.length < least || args.length > most) throw new TclError(`${name} cannot take ${args.length} arguments`);
    return procedure(args);
  };
  return [name, checked];
}
