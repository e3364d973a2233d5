import { excerpt } from '../../util/excerpt.js';
import { INPUT_LIMITS } from '../input/limits.js';
import { BINARY_LEVELS, isTrue, MATH_FUNCTIONS, numeric, UNARY, type TclValue } from './arithmetic.js';
import { ScriptParser, TclError, type WordPart } from './parseScript.js';

/** Its argument performs substitutions. */
export type Expression = (substitute: (parts: WordPart[]) => string) => TclValue;

const OPERATOR = /\*\*|<<|>>|<=|>=|==|!=|&&|\|\||(eq|ne|in|ni)\b|[-+*/%<>&|^?]/y;
const NUMBER = /0x[\da-f]+|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
/** The operators that may leave an operand unevaluated bind more loosely than all others. */
const LAZY_LEVELS: Record<string, number> = { '?': -3, '||': -2, '&&': -1 };
/** Evaluating recurses once for each. */
const MOST_OPERATORS = 1000;

/** The argument of `expr`, `if` or `while`, by precedence climbing. */
export function compileExpression(text: string): Expression {
  const parser = new ScriptParser(text);
  const skipSpace = (): string => parser.match(/(\s|\\\n)*/y);
  const accept = (pattern: RegExp): string => (skipSpace(), parser.match(pattern));
  const fail = (): never => {
    throw new TclError(`${excerpt(text)} is no expression`);
  };
  let operators = 0;

  function operand(depth: number): Expression {
    if (depth > INPUT_LIMITS.nesting || ++operators > MOST_OPERATORS)
      throw new TclError('an expression is too long, or nested too deeply');
    const sign = accept(/[-+!~]/y);
    if (sign) {
      const inner = operand(depth + 1);
      return (substitute) => UNARY[sign](inner(substitute));
    }
    if (accept(/\(/y)) {
      const inner = climb(-Infinity, depth + 1);
      return accept(/\)/y) ? inner : fail();
    }
    const number = accept(NUMBER);
    if (number) return () => numeric(number);
    const word = accept(/[a-z]\w*/iy);
    if (word)
      return accept(/\(/y) ? call(word, depth) : /^(true|false|yes|no|on|off)$/i.test(word) ? () => word : fail();
    const first = text[parser.at];
    const parts =
      first === '"'
        ? parser.enclosed('"')
        : first === '{'
          ? [parser.braced()]
          : first === '$' || first === '['
            ? [parser.part()]
            : fail();
    return (substitute) => substitute(parts);
  }

  function call(name: string, depth: number): Expression {
    const apply = MATH_FUNCTIONS.get(name);
    if (!apply) throw new TclError(`there is no function ${excerpt(name)}`);
    const operands: Expression[] = [];
    do operands.push(climb(-Infinity, depth + 1));
    while (accept(/,/y));
    return accept(/\)/y) ? (substitute) => apply(...operands.map((each) => each(substitute))) : fail();
  }

  function climb(loosest: number, depth: number): Expression {
    for (let tree = operand(depth); ;) {
      const start = parser.at;
      const operator = accept(OPERATOR);
      const level = LAZY_LEVELS[operator] ?? BINARY_LEVELS.findIndex((level) => operator in level);
      if (operator === '' || level < loosest) {
        parser.at = start;
        return tree;
      }
      const left = tree;
      const right = climb(operator === '?' || operator === '**' ? level : level + 1, depth + 1);
      if (operator === '?') {
        const otherwise = accept(/:/y) ? climb(level, depth + 1) : fail();
        tree = (substitute) => (isTrue(left(substitute)) ? right : otherwise)(substitute);
      } else if (operator === '&&')
        tree = (substitute) => BigInt(isTrue(left(substitute)) && isTrue(right(substitute)));
      else if (operator === '||') tree = (substitute) => BigInt(isTrue(left(substitute)) || isTrue(right(substitute)));
      else tree = (substitute) => BINARY_LEVELS[level][operator](left(substitute), right(substitute));
    }
  }

  const expression = climb(-Infinity, 0);
  skipSpace();
  return parser.at < text.length ? fail() : expression;
}
