import type { InputError } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { byteSet } from '../input/byteSet.js';
import { END, type Scanner } from '../input/scanner.js';
import type { NumberList } from './group.js';

const [LF, QUOTE, OPEN, CLOSE, STAR, COMMA, SLASH, SEMICOLON, BACKSLASH, OPEN_BRACE, CLOSE_BRACE] =
  Buffer.from('\n"()*,/;\\{}');

const NAME = byteSet(/[^\s:;(){}",\\/]/);
const BARE_VALUE = byteSet(/[^;{}"\\/]/);
const BARE_ARGUMENT = byteSet(/[^;(){}",\\/]/);
const IN_STRING = byteSet(/[^"\\]/);
const IN_NUMBER_LIST = byteSet(/[^;(){}/]/);
const IN_SKIPPED_GROUP = byteSet(/[^{}"/]/);

/** The pieces of Liberty's syntax. Each method starts on the byte that `skipBlanks` found. */
export class LibertyTokens {
  constructor(readonly scanner: Scanner) {}

  /** Moves over space, comments and the backslashes that continue lines, and gives the byte after them. */
  skipBlanks(): number {
    for (;;) {
      const byte = this.scanner.skipSpace();
      if (byte === BACKSLASH) this.scanner.position++;
      else if (byte !== SLASH || !this.skipComment()) return byte;
    }
  }

  name(): string {
    const name = this.scanner.takeCommon(NAME);
    if (name === '') throw this.unexpected('an attribute or a group');
    return name;
  }

  /** What follows a colon. Without quotes it may be an expression, and a line's end does for the semicolon. */
  simpleValue(): string {
    const byte = this.skipBlanks();
    if (byte === QUOTE) return this.string();
    const value = byte === END ? '' : this.bare(BARE_VALUE);
    if (value === '' && byte !== SEMICOLON) throw this.unexpected('a value');
    return value;
  }

  /** From after an opening bracket to after the closing one. */
  arguments(): string[] {
    const values: string[] = [];
    for (let byte = this.skipBlanks(); byte !== CLOSE; byte = this.skipBlanks()) {
      if (byte === COMMA) this.scanner.position++;
      else if (byte === QUOTE) values.push(this.string());
      else if (byte === SLASH || BARE_ARGUMENT[byte] === 1) values.push(this.bare(BARE_ARGUMENT));
      else throw this.unexpected('")"');
    }
    this.scanner.position++;
    return values;
  }

  /** As `arguments`, but it only notes where they are. */
  numberList(name: string): NumberList {
    const { scanner } = this;
    const { line, bytes, position: start } = scanner;
    let earlier = '';
    let from = start;
    for (;;) {
      scanner.skip(IN_NUMBER_LIST);
      const byte = scanner.bytes[scanner.position];
      if (byte === CLOSE) break;
      if (byte !== LF && byte !== SLASH) throw this.unexpected(`")" to end ${name}`);
      if (byte === LF && scanner.position + 1 < scanner.bytes.length) {
        scanner.position++;
        scanner.line++;
        continue;
      }
      // A comment or the window's end: only here is the text copied.
      earlier += `${scanner.text(from, scanner.position)} `;
      if (byte === SLASH && !this.skipComment()) throw this.unexpected('a number');
      if (scanner.skipSpace() === END) throw this.unexpected(`")" to end ${name}`);
      from = scanner.position;
    }
    const end = scanner.position++;
    if (earlier === '') return { name, bytes, start, end, line };
    const joined = Buffer.from(earlier + scanner.text(from, end));
    return { name, bytes: joined, start: 0, end: joined.length, line };
  }

  /** From after an opening brace to after its closing one. False if the file ends first. */
  skipGroup(): boolean {
    const { scanner } = this;
    for (let depth = 1; depth > 0;) {
      if (scanner.peek() === END) return false;
      scanner.skip(IN_SKIPPED_GROUP);
      const byte = scanner.bytes[scanner.position];
      if (byte === QUOTE) this.string(false);
      else if (byte !== SLASH || !this.skipComment()) scanner.next();
      if (byte === OPEN_BRACE) depth++;
      else if (byte === CLOSE_BRACE) depth--;
    }
    return true;
  }

  /** Moves over an opening bracket. */
  open(after: string): void {
    if (this.skipBlanks() !== OPEN) throw this.unexpected(`":" or "(" after ${excerpt(after)}`);
    this.scanner.position++;
  }

  unexpected(wanted: string): InputError {
    const { scanner } = this;
    if (scanner.peek() === END) return scanner.error('TRUNCATED_FILE', `the file ends where ${wanted} should come`);
    return scanner.error('LIBERTY_SYNTAX', `expected ${wanted}, but found ${excerpt(scanner.take())}`);
  }

  private skipComment(): boolean {
    const { scanner } = this;
    const second = scanner.bytes[scanner.position + 1];
    if (second !== SLASH && second !== STAR) return false;
    const { line } = scanner;
    scanner.position += 2;
    if (second === SLASH) scanner.skipLine();
    else if (!scanner.skipPast('*/')) {
      throw scanner.error('TRUNCATED_FILE', `the file ends inside the comment that starts on line ${line}`);
    }
    return true;
  }

  /** A slash belongs to the value unless it starts a comment. */
  private bare(set: Uint8Array): string {
    const { scanner } = this;
    const { bytes } = scanner;
    let value = scanner.takeCommon(set);
    while (bytes[scanner.position] === SLASH) {
      if (bytes[scanner.position + 1] === STAR || bytes[scanner.position + 1] === SLASH) break;
      scanner.position++;
      value += `/${scanner.take(set)}`;
    }
    return value.trim();
  }

  private string(keep = true): string {
    const { scanner } = this;
    const { line } = scanner;
    let value = '';
    scanner.position++;
    while (scanner.peek() !== END) {
      if (keep) value += scanner.takeCommon(IN_STRING);
      else scanner.skip(IN_STRING);
      const byte = scanner.next();
      if (byte === QUOTE) return value;
      if (byte === LF) value += ' ';
      else if (scanner.accept('"')) value += '"';
      else scanner.accept('\\');
    }
    throw scanner.error('TRUNCATED_FILE', `the file ends inside the string that starts on line ${line}`);
  }
}
