import type { InputError } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { byteSet } from '../input/byteSet.js';
import { END, type Scanner } from '../input/scanner.js';

const [LF, QUOTE, HASH, SEMICOLON, BACKSLASH] = Buffer.from('\n"#;\\');

const WORD = byteSet(/[!-:<-\u0080]/);
const NUMBER = byteSet(/[!-'*-:<-\u0080]/);
const IN_STRING = byteSet(/[^"\\]/);
const UNREMARKABLE = byteSet(/[^;"#\\]/);

/** The syntax that LEF and DEF share: words between spaces, strings, `#` comments, and a `;` after each statement. */
export class WordReader {
  /** What is being read, for the message if the file ends there. */
  inside = 'a statement';

  constructor(
    readonly scanner: Scanner,
    private readonly syntaxCode: string,
  ) {}

  /** The first byte of the next word, or END. */
  peek(): number {
    const { scanner } = this;
    let byte = scanner.skipSpace();
    for (; byte === HASH; byte = scanner.skipSpace()) scanner.skipLine();
    return byte;
  }

  /** Moves over a byte such as a bracket, if it comes next. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.scanner.position++;
    return true;
  }

  expect(byte: number): void {
    if (!this.accept(byte)) throw this.unexpected(`"${String.fromCharCode(byte)}"`);
  }

  acceptKeyword(keyword: string): boolean {
    if (this.peek() === END) return false;
    const start = this.scanner.position;
    if (this.scanner.takeCommon(WORD).toUpperCase() === keyword) return true;
    this.scanner.position = start;
    return false;
  }

  expectKeyword(keyword: string): void {
    if (!this.acceptKeyword(keyword)) throw this.unexpected(keyword);
  }

  /** In upper case. */
  keyword(): string {
    return this.word().toUpperCase();
  }

  /** A word as it is spelled, or a string without its quotes. Pass `recurs: false` for the names of instances and nets. */
  word(recurs = true): string {
    const { scanner } = this;
    const byte = this.peek();
    if (byte === END || byte === SEMICOLON) throw this.unexpected('a word');
    if (byte === QUOTE) return this.string();
    let word = recurs ? scanner.takeCommon(WORD) : scanner.take(WORD);
    while (scanner.bytes[scanner.position - 1] === BACKSLASH && this.escapesNextByte()) {
      word += String.fromCharCode(scanner.next()) + scanner.take(WORD);
    }
    return word;
  }

  number(): number {
    const value = this.optionalNumber();
    if (Number.isNaN(value)) throw this.unexpected('a number');
    return value;
  }

  /** NaN, without moving, if no number comes next. */
  optionalNumber(): number {
    return this.peek() === END ? NaN : this.scanner.takeNumber(NUMBER);
  }

  atStatementEnd(): boolean {
    return this.peek() === SEMICOLON;
  }

  endStatement(): void {
    this.expect(SEMICOLON);
  }

  /** Moves past the next `;`. It looks at bytes, not words, since a power grid may be most of a file. */
  skipStatement(): void {
    const { scanner } = this;
    while (scanner.peek() !== END) {
      scanner.skip(UNREMARKABLE);
      const { bytes, position } = scanner;
      const startsWord = position === 0 || bytes[position - 1] <= 32;
      if (bytes[position] === QUOTE && startsWord) this.string();
      else if (bytes[position] === HASH && startsWord) scanner.skipLine();
      else if (scanner.next() === SEMICOLON) return;
      else if (bytes[position] === BACKSLASH) scanner.next();
    }
    throw this.unexpected('";"');
  }

  /** Moves past `END name`. */
  skipBlock(name: string): void {
    for (;;) {
      if (this.accept(SEMICOLON)) continue;
      if (this.keyword() === 'END' && this.acceptKeyword(name.toUpperCase())) return;
    }
  }

  /** Moves past the end of free text, such as `ENDEXT`. */
  skipPast(text: string): void {
    if (!this.scanner.skipPast(text)) throw this.unexpected(text);
  }

  unexpected(wanted: string): InputError {
    const { scanner } = this;
    if (this.peek() === END) return scanner.error('TRUNCATED_FILE', `the file ends inside ${this.inside}`);
    return this.error(`expected ${wanted}, but found ${excerpt(scanner.take())}`);
  }

  error(cause: string): InputError {
    return this.scanner.error(this.syntaxCode, cause);
  }

  private escapesNextByte(): boolean {
    const { bytes, position } = this.scanner;
    let first = position;
    while (bytes[first - 1] === BACKSLASH) first--;
    return (position - first) % 2 === 1 && bytes[position] !== LF;
  }

  private string(): string {
    const { scanner } = this;
    const { line } = scanner;
    let value = '';
    scanner.position++;
    while (scanner.peek() !== END) {
      value += scanner.take(IN_STRING);
      const byte = scanner.next();
      if (byte === QUOTE) return value;
      value += byte === LF ? '\n' : scanner.accept('"') ? '"' : scanner.accept('\\') ? '\\\\' : '\\';
    }
    throw scanner.error('TRUNCATED_FILE', `the file ends inside the string that starts on line ${line}`);
  }
}
