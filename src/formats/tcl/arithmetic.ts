import { excerpt } from '../../util/excerpt.js';
import { parseDecimalText } from '../input/parseDecimal.js';
import { parseList } from './lists.js';
import { TclError } from './parseScript.js';

/** Tcl keeps integers and fractions apart: 1 / 2 is 0. */
export type TclValue = bigint | number | string;

const TRUTHS = new Map([
  ['true', true],
  ['yes', true],
  ['on', true],
  ['false', false],
  ['no', false],
  ['off', false],
]);

export function asNumber(value: TclValue): bigint | number | null {
  if (typeof value !== 'string') return value;
  const text = value.trim();
  if (/^([+-]?\d{1,30}|0x[\da-f]{1,16})$/i.test(text)) return BigInt(text);
  const number = parseDecimalText(text);
  return Number.isNaN(number) ? null : number;
}

export function numeric(value: TclValue): bigint | number {
  const number = asNumber(value);
  if (number === null) throw new TclError(`expected a number, but found ${excerpt(`${value}`)}`);
  return number;
}

export function integer(value: TclValue): bigint {
  const number = numeric(value);
  if (typeof number !== 'bigint') throw new TclError(`expected a whole number, but found ${excerpt(`${value}`)}`);
  return number;
}

export function isTrue(value: TclValue): boolean {
  return TRUTHS.get(`${value}`.toLowerCase()) ?? Number(numeric(value)) !== 0;
}

export function formatValue(value: TclValue): string {
  return typeof value === 'number' && Number.isInteger(value) && Math.abs(value) < 1e17 ? value.toFixed(1) : `${value}`;
}

const real = (value: TclValue): number => Number(numeric(value));
const flag = (holds: boolean): bigint => (holds ? 1n : 0n);

function checked(result: bigint | number): bigint | number {
  if (typeof result === 'bigint' ? BigInt.asIntN(64, result) === result : Number.isFinite(result)) return result;
  throw new TclError('a result is out of range, or not a number');
}

function mixed(whole: (a: bigint, b: bigint) => bigint, fraction: (a: number, b: number) => number): Binary {
  return (left, right) => {
    const [a, b] = [numeric(left), numeric(right)];
    return checked(typeof a === 'bigint' && typeof b === 'bigint' ? whole(a, b) : fraction(Number(a), Number(b)));
  };
}

/** With the divisor's sign. */
function modulo(a: bigint, b: bigint): bigint {
  if (b === 0n) throw new TclError('division by zero');
  return ((a % b) + b) % b;
}

function compare(holds: (order: number) => boolean): Binary {
  return (left, right) => {
    const [a, b] = [asNumber(left), asNumber(right)];
    const [x, y] = a === null || b === null ? [`${left}`, `${right}`] : [a, b];
    return flag(holds(x < y ? -1 : x > y ? 1 : 0));
  };
}

const bitwise =
  (apply: (a: bigint, b: bigint) => bigint): Binary =>
  (a, b) =>
    checked(apply(integer(a), integer(b)));
const small = (exponent: bigint): bigint => (exponent > 64n ? 64n : exponent < 0n ? 0n : exponent);

type Binary = (left: TclValue, right: TclValue) => TclValue;

/** From the loosest binding to the tightest. */
export const BINARY_LEVELS: Record<string, Binary>[] = [
  { '|': bitwise((a, b) => a | b) },
  { '^': bitwise((a, b) => a ^ b) },
  { '&': bitwise((a, b) => a & b) },
  {
    in: (a, b) => flag(parseList(`${b}`).includes(formatValue(a))),
    ni: (a, b) => flag(!parseList(`${b}`).includes(formatValue(a))),
  },
  { eq: (a, b) => flag(formatValue(a) === formatValue(b)), ne: (a, b) => flag(formatValue(a) !== formatValue(b)) },
  { '==': compare((order) => order === 0), '!=': compare((order) => order !== 0) },
  {
    '<': compare((order) => order < 0),
    '>': compare((order) => order > 0),
    '<=': compare((order) => order <= 0),
    '>=': compare((order) => order >= 0),
  },
  { '<<': bitwise((a, b) => a << small(b)), '>>': bitwise((a, b) => a >> small(b)) },
  {
    '+': mixed(
      (a, b) => a + b,
      (a, b) => a + b,
    ),
    '-': mixed(
      (a, b) => a - b,
      (a, b) => a - b,
    ),
  },
  {
    '*': mixed(
      (a, b) => a * b,
      (a, b) => a * b,
    ),
    '/': mixed(
      (a, b) => (a - modulo(a, b)) / b,
      (a, b) => a / b,
    ),
    '%': bitwise(modulo),
  },
  {
    '**': mixed(
      (a, b) => (b < 0n ? 0n : a ** small(b)),
      (a, b) => a ** b,
    ),
  },
];

export const UNARY: Record<string, (value: TclValue) => TclValue> = {
  '-': (value) => -numeric(value),
  '+': numeric,
  '!': (value) => flag(!isTrue(value)),
  '~': (value) => ~integer(value),
};

const whole =
  (round: (value: number) => number) =>
  (value: TclValue): TclValue =>
    checked(BigInt(round(real(value))));
const extreme =
  (sign: number) =>
  (...values: TclValue[]): TclValue =>
    values.map(numeric).reduce((a, b) => (sign * Number(b) > sign * Number(a) ? b : a));

export const MATH_FUNCTIONS = new Map<string, (...values: TclValue[]) => TclValue>([
  ['int', whole(Math.trunc)],
  ['round', whole((value) => Math.sign(value) * Math.round(Math.abs(value)))],
  ['double', real],
  ['abs', (value) => (real(value) < 0 ? -numeric(value) : numeric(value))],
  ['max', extreme(1)],
  ['min', extreme(-1)],
  ['fmod', (a, b) => checked(real(a) % real(b ?? ''))],
  ['pow', (a, b) => checked(real(a) ** real(b ?? ''))],
  ...(['sqrt', 'floor', 'ceil', 'exp', 'log', 'log10', 'sin', 'cos'] as const).map(
    (name) => [name, (value: TclValue): TclValue => checked(Math[name](real(value)))] as const,
  ),
]);
