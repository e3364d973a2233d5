import { InputError } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { byteSet } from '../input/byteSet.js';
import { END, Scanner } from '../input/scanner.js';

const [SLASH, STAR, OPEN, CLOSE, BACKSLASH, BACKTICK, QUOTE] = Buffer.from('/*()\\`"');
const NAME_START = byteSet(/[A-Za-z_\u0080]/);
const NAME = byteSet(/[\w$\u0080]/);
const DIGITS = byteSet(/[\d_]/);
const HARMLESS_DIRECTIVES =
  /^(timescale|default_nettype|celldefine|endcelldefine|resetall|line|(no)?unconnected_drive)$/;

/** Verilog's words, without comments, attributes and directives. */
export class VerilogTokens {
  /** Whether the last name was escaped, and so no keyword. */
  wasEscaped = false;
  private readonly defined = new Set<string>();
  /** By open `ifdef: whether one of its branches was taken. */
  private readonly conditions: boolean[] = [];

  constructor(readonly scanner: Scanner) {}

  /** The first byte of the next token, or END. */
  peek(): number {
    const { scanner } = this;
    for (;;) {
      const byte = scanner.skipSpace();
      if (byte === SLASH && scanner.accept('//')) scanner.skipLine();
      else if (byte === SLASH && scanner.accept('/*')) this.skipComment();
      else if (byte === OPEN && scanner.bytes[scanner.position + 1] === STAR) this.skipAttribute();
      else if (byte === BACKTICK) this.directive();
      else return byte;
    }
  }

  accept(character: string): boolean {
    if (this.peek() !== character.charCodeAt(0)) return false;
    this.scanner.position++;
    return true;
  }

  expect(character: string): void {
    if (!this.accept(character)) throw this.unexpected(`"${character}"`);
  }

  atName(): boolean {
    const byte = this.peek();
    return byte === BACKSLASH || NAME_START[byte] === 1;
  }

  /** `recurs` is for keywords and the names of cells and pins. */
  name(recurs = false): string {
    const { scanner } = this;
    if (!this.atName()) throw this.unexpected('a name');
    this.wasEscaped = scanner.bytes[scanner.position] === BACKSLASH;
    if (!this.wasEscaped) return recurs ? scanner.takeCommon(NAME) : scanner.take(NAME);
    scanner.position++;
    const name = scanner.take();
    if (name === '') throw this.error('a backslash starts no name');
    return name;
  }

  acceptKeyword(...keywords: string[]): string | null {
    if (NAME_START[this.peek()] !== 1) return null;
    const start = this.scanner.position;
    const word = this.scanner.takeCommon(NAME);
    if (keywords.includes(word)) return word;
    this.scanner.position = start;
    return null;
  }

  integer(): number {
    const sign = this.accept('-') ? -1 : 1;
    const digits = this.peek() === END ? '' : this.scanner.take(DIGITS).replaceAll('_', '');
    if (digits === '') throw this.unexpected('a whole number');
    if (digits.length > 9) throw this.error(`the number ${excerpt(digits)} is too large`);
    return sign * Number(digits) + 0;
  }

  /** The base and digits after the `'` of a constant. */
  basedDigits(): string {
    const text = this.peek() === END ? '' : this.scanner.take(NAME);
    return /^s?[bodh]$/i.test(text) && this.peek() !== END ? text + this.scanner.take(NAME) : text;
  }

  /** Moves past the next `character` that is outside brackets and strings. */
  skipTo(character: string): void {
    for (let depth = 0; depth > 0 || !this.accept(character);) {
      const byte = this.peek();
      if (byte === END) throw this.unexpected(`"${character}"`);
      if (byte === BACKSLASH) this.name();
      else if (this.scanner.next() === QUOTE) this.skipString();
      else depth += byte === OPEN ? 1 : byte === CLOSE ? -1 : 0;
    }
  }

  unexpected(wanted: string): InputError {
    if (this.peek() === END) return this.scanner.error('TRUNCATED_FILE', `the file ends where ${wanted} should come`);
    return this.error(`expected ${wanted}, but found ${excerpt(this.scanner.take())}`);
  }

  error(cause: string): InputError {
    return this.scanner.error('VERILOG_SYNTAX', cause);
  }

  private skipComment(): void {
    if (!this.scanner.skipPast('*/')) throw this.scanner.error('TRUNCATED_FILE', 'the file ends inside a comment');
  }

  private skipAttribute(): void {
    const { scanner } = this;
    for (scanner.position += 2; scanner.peek() !== STAR || !scanner.accept('*)');) {
      const byte = scanner.next();
      if (byte === END) throw scanner.error('TRUNCATED_FILE', 'the file ends inside an attribute');
      if (byte === QUOTE) this.skipString();
    }
  }

  private skipString(): void {
    for (let byte = this.scanner.next(); byte !== QUOTE && byte !== END; byte = this.scanner.next()) {
      if (byte === BACKSLASH) this.scanner.next();
    }
  }

  private directive(): void {
    const { scanner, conditions } = this;
    scanner.position++;
    const word = scanner.take(NAME);
    if (word === 'ifdef' || word === 'ifndef') {
      conditions.push(this.defined.has(this.macroName()) === (word === 'ifdef'));
      if (!conditions.at(-1)) this.skipBranches();
    } else if (word === 'else' || word === 'elsif') this.skipBranches();
    else if (word === 'endif') conditions.pop();
    else if (word === 'define' || HARMLESS_DIRECTIVES.test(word)) {
      if (word === 'define') this.defined.add(this.macroName());
      scanner.skipLine();
    } else throw this.error(`the directive or macro ${excerpt(word)} is not supported; give a preprocessed netlist`);
  }

  /** To the branch that holds, or past the `endif. */
  private skipBranches(): void {
    const { scanner, conditions } = this;
    for (let depth = 0; scanner.skipPast('`');) {
      const word = scanner.take(NAME);
      if (word === 'ifdef' || word === 'ifndef') depth++;
      else if (word === 'endif' && depth-- === 0) return void conditions.pop();
      else if (
        depth === 0 &&
        conditions.at(-1) === false &&
        (word === 'else' || (word === 'elsif' && this.defined.has(this.macroName())))
      ) {
        conditions[conditions.length - 1] = true;
        return;
      }
    }
    throw scanner.error('TRUNCATED_FILE', 'the file ends before `endif');
  }

  private macroName(): string {
    return this.scanner.skipSpace() === END ? '' : this.scanner.take(NAME);
  }
}
