import type { Place } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { globMatcher } from '../../util/glob.js';
import { asNumber, formatValue, integer, isTrue } from './arithmetic.js';
import { Interpreter, Jump, withArity, type TclProcedure } from './interpreter.js';
import { formatList, parseList } from './lists.js';
import { TclError } from './parseScript.js';

/** Variables, conditions, loops and procedures. */
export function controlCommands(tcl: Interpreter): [string, TclProcedure][] {
  /** False after a `break`. */
  const turn = (body: string, place: Required<Place>): boolean => {
    try {
      tcl.run(body, place);
      return true;
    } catch (jump) {
      if (!(jump instanceof Jump) || jump.kind === 'return') throw jump;
      return jump.kind === 'continue';
    }
  };
  const jump = (kind: Jump['kind']): [string, TclProcedure] =>
    withArity(kind, 0, 3, (args) => {
      throw new Jump(kind, args.at(-1));
    });
  const forEach: TclProcedure = (args) => {
    const place = tcl.argumentPlaces().at(-1)!;
    const lists = args.slice(0, -1).map(parseList);
    if (lists.length % 2 === 1 || lists.some((names, at) => at % 2 === 0 && names.length === 0))
      throw new TclError('foreach takes pairs of names and lists, and a body');
    const hasMore = (round: number): boolean =>
      lists.some((names, at) => at % 2 === 0 && round * names.length < lists[at + 1].length);
    for (let round = 0; hasMore(round); round++) {
      for (let at = 0; at < lists.length; at += 2)
        lists[at].forEach((name, index, { length }) => tcl.set(name, lists[at + 1][round * length + index] ?? ''));
      if (!turn(args.at(-1)!, place)) break;
    }
  };

  return [
    withArity('set', 1, 2, ([name, value]) => (value === undefined ? tcl.get(name) : tcl.set(name, value))),
    withArity('unset', 0, Infinity, (names) =>
      names.map((name) => tcl.scopeOf(name)).forEach(([variables, key]) => variables.delete(key)),
    ),
    withArity('incr', 1, 2, ([name, step = '1']) => tcl.set(name, `${integer(tcl.find(name) ?? '0') + integer(step)}`)),
    withArity('global', 1, Infinity, (names) => names.forEach((name) => tcl.frames.at(-1)!.globals.add(name))),
    withArity('expr', 1, Infinity, (args) => {
      const value = tcl.evaluate(args.join(' '));
      return formatValue(asNumber(value) ?? value);
    }),
    withArity('eval', 1, Infinity, (args) => tcl.run(args.join(' '), tcl.place)),
    withArity('if', 2, Infinity, (args) => runIf(tcl, args)),
    withArity('foreach', 3, Infinity, forEach),
    withArity('foreach_in_collection', 3, 3, forEach),
    withArity('while', 2, 2, ([test, body]) => {
      const places = tcl.argumentPlaces();
      while (isTrue(tcl.evaluate(test, places[0])) && turn(body, places[1]));
    }),
    withArity('for', 4, 4, ([start, test, step, body]) => {
      const places = tcl.argumentPlaces();
      for (tcl.run(start, places[0]); isTrue(tcl.evaluate(test, places[1])) && turn(body, places[3]);)
        tcl.run(step, places[2]);
    }),
    jump('break'),
    jump('continue'),
    jump('return'),
    withArity(
      'proc',
      3,
      3,
      ([name, parameters, body]) => void tcl.commands.set(name, procedureOf(tcl, name, parameters, body)),
    ),
    withArity('error', 1, 3, ([message]) => {
      throw new TclError(`the script stopped itself: ${excerpt(message)}`);
    }),
    withArity('catch', 1, 2, ([body, name = '::errorInfo']) => {
      try {
        tcl.set(name, tcl.run(body, tcl.argumentPlaces()[0]));
        return '0';
      } catch (error) {
        if (!(error instanceof TclError)) throw error;
        tcl.set(name, error.message);
        return '1';
      }
    }),
    withArity('info', 2, 2, ([what, name]) => {
      if (what === 'exists') return tcl.find(name) === undefined ? '0' : '1';
      if (what === 'commands' || what === 'procs')
        return formatList([...tcl.commands.keys()].filter(globMatcher(name)));
      throw new TclError(`"info ${what}" is not supported`);
    }),
    withArity('puts', 1, 3, () => {}),
  ];
}

function runIf(tcl: Interpreter, args: string[]): string {
  const places = tcl.argumentPlaces();
  const bodyAt = (at: number): string => {
    if (at >= args.length) throw new TclError('an "if" lacks a body');
    return tcl.run(args[at], places[at]);
  };
  for (let at = 0; ;) {
    if (at >= args.length) throw new TclError('an "elseif" lacks its condition');
    const body = at + (args[at + 1] === 'then' ? 2 : 1);
    if (isTrue(tcl.evaluate(args[at], places[at]))) return bodyAt(body);
    if (args[body + 1] !== 'elseif')
      return body + 1 >= args.length ? '' : bodyAt(body + (args[body + 1] === 'else' ? 2 : 1));
    at = body + 2;
  }
}

function procedureOf(tcl: Interpreter, name: string, parameterList: string, body: string): TclProcedure {
  const place = tcl.argumentPlaces()[2];
  const parameters = parseList(parameterList).map(parseList);
  const takesRest = parameters.at(-1)?.[0] === 'args';
  const named = takesRest ? parameters.slice(0, -1) : parameters;
  const least = named.findLastIndex(({ length }) => length < 2) + 1;
  return withArity(name, least, takesRest ? Infinity : named.length, (args) => {
    const variables = new Map(named.map(([parameter, fallback], at) => [parameter, args[at] ?? fallback]));
    if (takesRest) variables.set('args', formatList(args.slice(named.length)));
    tcl.frames.push({ variables, globals: new Set() });
    try {
      return tcl.run(body, place);
    } catch (jump) {
      if (jump instanceof Jump && jump.kind === 'return') return jump.value;
      throw jump;
    } finally {
      tcl.frames.pop();
    }
  })[1];
}
