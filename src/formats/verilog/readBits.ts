import { excerpt } from '../../util/excerpt.js';
import { IntList } from '../../util/intList.js';
import { INPUT_LIMITS } from '../input/limits.js';
import { Bit, VERILOG_LIMITS, VerilogModule } from './verilogModule.js';
import { VerilogTokens } from './verilogTokens.js';

type Bits = Pick<IntList, 'length' | 'push'>;

const DIGIT_BITS: Record<string, number> = { b: 1, o: 3, h: 4 };

/** Adds an expression's bits from left to right: a name, a selection, a constant, or a concatenation of those. */
export function readBits(tokens: VerilogTokens, module: VerilogModule, bits: Bits, depth = 0): void {
  if (depth > INPUT_LIMITS.nesting) throw tokens.error(`braces are nested more than ${INPUT_LIMITS.nesting} deep`);
  if (bits.length > 4 * VERILOG_LIMITS.bits) throw tokens.error('the module has too many connections');
  if (tokens.atName()) return readSignal(tokens, module, bits);
  if (tokens.accept('{')) {
    do readBits(tokens, module, bits, depth + 1);
    while (tokens.accept(','));
    return tokens.expect('}');
  }
  const count = tokens.peek() === "'".charCodeAt(0) ? 1 : tokens.integer();
  if (count < 0 || count > VERILOG_LIMITS.busBits) throw tokens.error(`${count} is no width of a bus`);
  if (tokens.accept("'")) return readConstant(tokens, count, bits);
  if (tokens.peek() !== '{'.charCodeAt(0))
    return Array.from(count.toString(2), Number).forEach((bit) => bits.push(bit));
  const repeated: number[] = [];
  readBits(tokens, module, repeated, depth + 1);
  if (count * repeated.length > VERILOG_LIMITS.busBits) throw tokens.error('a repetition is too wide');
  for (let copy = 0; copy < count; copy++) for (const bit of repeated) bits.push(bit);
}

function readSignal(tokens: VerilogTokens, module: VerilogModule, bits: Bits): void {
  const name = tokens.name();
  if (!tokens.accept('[')) {
    const known = module.scalars.get(name);
    if (known !== undefined) return bits.push(known);
    if (!module.buses.has(name)) return bits.push(module.scalar(name));
    for (const bit of module.bitsOf(name)) bits.push(bit);
    return;
  }
  const from = tokens.integer();
  const to = tokens.accept(':') ? tokens.integer() : from;
  tokens.expect(']');
  const bus = module.buses.get(name);
  if (!bus) throw tokens.error(`${excerpt(name)} is not declared as a bus`);
  if (Math.min(from, to) < Math.min(bus.left, bus.right) || Math.max(from, to) > Math.max(bus.left, bus.right)) {
    throw tokens.error(`${excerpt(name)} has only the bits ${bus.left} to ${bus.right}`);
  }
  const step = from > to ? -1 : 1;
  for (let index = from; index !== to + step; index += step) bits.push(bus.first + Math.abs(index - bus.left));
}

function readConstant(tokens: VerilogTokens, width: number, bits: Bits): void {
  const text = tokens.basedDigits().toLowerCase().replaceAll('_', '');
  const match = /^s?(?:([boh])([\da-fxz]+)|d\d{1,400})$/.exec(text.replace(/^[01xz]$/, 'b$&'));
  if (!match) throw tokens.error(`${excerpt(text)} is no constant`);
  const [, base, digits] = match;
  const spell = (digit: string): string =>
    /[xz]/.test(digit) ? 'x'.repeat(DIGIT_BITS[base]) : parseInt(digit, 16).toString(2).padStart(DIGIT_BITS[base], '0');
  const binary = base ? Array.from(digits, spell).join('') : BigInt(text.replace(/^s?d/, '')).toString(2);
  for (const digit of binary.padStart(width, binary[0] === 'x' ? 'x' : '0').slice(-width)) {
    bits.push(digit === 'x' ? Bit.floating : Number(digit));
  }
}
