import { setFlagsFromString } from 'node:v8';
import { withArity, type Interpreter, type TclProcedure } from './interpreter.js';

/** Escapes, classes and options that JavaScript lacks, or reads otherwise than Tcl. */
const NOT_PORTABLE = /\\(?![dDsSwWnt])\w|\[[:.=]|\[\^?]|\(\?(?!:)|^\*\*\*/;
/** Tcl prefers the longest match and JavaScript the first, so with these they may capture other parts. */
const AMBIGUOUS = /\||[*+?}]\?/;

/** V8's engine without backtracking, so that no pattern can stall a server. It refuses what it cannot run. */
function linearPattern(pattern: string): RegExp | undefined {
  setFlagsFromString('--enable-experimental-regexp-engine');
  try {
    // oxlint-disable-next-line no-invalid-regexp
    return new RegExp(pattern, 'sl');
  } catch {
    return undefined;
  }
}

/** `regexp` without options, for the patterns that mean the same in Tcl and in JavaScript. */
export function regexpCommand(tcl: Interpreter): [string, TclProcedure] {
  return withArity('regexp', 2, Infinity, (args) => {
    const hasOptions = args[0].startsWith('-') && args[0] !== '--';
    const [pattern, text = '', ...names] = args.slice(args[0] === '--' ? 1 : 0);
    tcl.spend(((1 + pattern.length) * (1 + text.length)) / 20);
    const isPortable = !hasOptions && !NOT_PORTABLE.test(pattern) && !(names.length > 0 && AMBIGUOUS.test(pattern));
    const compiled = isPortable && linearPattern(pattern);
    if (!compiled) return tcl.onUnknown(`regexp ${args[0]}`);
    const match = compiled.exec(text);
    if (match) names.forEach((name, at) => tcl.set(name, match[at] ?? ''));
    return match ? '1' : '0';
  });
}
