import { InputError } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { parseDecimalText } from '../input/parseDecimal.js';
import { END, Scanner } from '../input/scanner.js';
import { Naming } from '../lef/naming.js';

const [SLASH, STAR, QUOTE, BACKSLASH] = Buffer.from('/*"\\');

/** In fF, Ω and pH. */
const UNITS: Record<string, Record<string, number>> = {
  '*C_UNIT': { FF: 1, PF: 1e3, NF: 1e6, UF: 1e9, F: 1e15 },
  '*R_UNIT': { OHM: 1, KOHM: 1e3 },
  '*L_UNIT': { HENRY: 1e12, MH: 1e9, UH: 1e6, NH: 1e3, PH: 1 },
};

/** SPEF's words, and what its header says of names and units. */
export class SpefWords {
  readonly units = new Map<string, number>();
  readonly nameMap = new Map<string, string>();
  naming = new Naming();
  delimiter = ':';
  /** The line of the first triplet whose values differ. */
  firstSpread: number | null = null;

  constructor(readonly scanner: Scanner) {}

  peek(): number {
    const { scanner } = this;
    for (;;) {
      const byte = scanner.skipSpace();
      if (byte === SLASH && scanner.accept('//')) scanner.skipLine();
      else if (byte === SLASH && scanner.accept('/*')) scanner.skipPast('*/');
      else return byte;
    }
  }

  /** A star before a digit is a mapped name instead. */
  atKeyword(): boolean {
    const byte = this.peek();
    return byte === END || (byte === STAR && this.scanner.bytes[this.scanner.position + 1] > 57);
  }

  keyword(): string {
    if (this.peek() === END) throw this.truncated();
    return this.scanner.takeCommon().toUpperCase();
  }

  word(): string {
    const { scanner } = this;
    const byte = this.peek();
    if (byte === END) throw this.truncated();
    if (byte === QUOTE) {
      scanner.next();
      scanner.startRecording();
      scanner.skipPast('"');
      return scanner.stopRecording().slice(0, -1);
    }
    let word = scanner.take();
    while (scanner.bytes[scanner.position - 1] === BACKSLASH && !word.endsWith('\\\\') && scanner.accept(' '))
      word += ` ${scanner.take()}`;
    return word;
  }

  /** A number, or the typical one of a triplet. NaN, without moving, for any other word. */
  optionalValue(unit: string): number {
    const { scanner } = this;
    if (this.peek() === END) throw this.truncated();
    let value = scanner.takeNumber();
    if (Number.isNaN(value) && scanner.bytes[scanner.position] !== STAR) {
      const start = scanner.position;
      const triplet = scanner.take().split(':').map(parseDecimalText);
      if (triplet.length === 3 && !triplet.some(Number.isNaN)) value = triplet[1];
      else scanner.position = start;
      if (!Number.isNaN(value) && triplet.some((each) => each !== value)) this.firstSpread ??= scanner.line;
    }
    const scale = this.units.get(unit);
    if (scale === undefined) throw this.error(`the header has no ${unit}`);
    if (value < 0 || value * scale > 1e30) throw this.error(`the value ${value} is negative or out of range`);
    return value * scale;
  }

  value(unit: string): number {
    const value = this.optionalValue(unit);
    if (Number.isNaN(value)) throw this.error(`expected a number, but found ${excerpt(this.word())}`);
    return value;
  }

  /** Reads what follows a keyword outside the nets; it passes over what timing does not need. */
  readHeaderEntry(keyword: string): void {
    const { divider, busBits } = this.naming;
    if (Object.hasOwn(UNITS, keyword)) {
      const scale = parseDecimalText(this.word()) * (UNITS[keyword][this.keyword()] ?? NaN);
      if (!(scale > 0))
        throw this.error(`${keyword} needs a number and one of ${Object.keys(UNITS[keyword]).join(', ')}`);
      this.units.set(keyword, scale);
    } else if (keyword === '*DIVIDER') this.naming = new Naming(this.word()[0], busBits);
    else if (keyword === '*DELIMITER') this.delimiter = this.word()[0] ?? ':';
    else if (keyword === '*BUS_DELIMITER') {
      const opening = this.word();
      this.naming = new Naming(divider, opening + (this.atKeyword() ? '' : this.word()));
    }
    while (!this.atKeyword()) {
      const word = this.word();
      if (keyword === '*NAME_MAP') this.nameMap.set(word, this.word());
    }
  }

  canonical(spelling: string): string {
    const mapped = spelling[0] === '*' ? this.nameMap.get(spelling) : spelling;
    if (mapped === undefined) throw this.error(`the name map lacks ${excerpt(spelling)}`);
    return this.naming.canonical(mapped);
  }

  error(cause: string): InputError {
    const error = this.scanner.error('SPEF_SYNTAX', cause);
    return this.peek() === END ? this.truncated() : error;
  }

  private truncated(): InputError {
    return this.scanner.error('TRUNCATED_FILE', 'the file ends in the middle of a net or statement');
  }
}
