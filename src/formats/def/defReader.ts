import type { InputError, Warn } from '../../design/diagnostics.js';
import { ORIENTATIONS, type Point } from '../../design/geometry.js';
import { excerpt } from '../../util/excerpt.js';
import { END, type Scanner } from '../input/scanner.js';
import { Naming } from '../lef/naming.js';
import { WordReader } from '../lef/wordReader.js';

export const [OPEN, CLOSE, PLUS, MINUS, STAR] = Buffer.from('()+-*');

/** DEF's coordinates are 32-bit integers. */
const LARGEST_COORDINATE = 2 ** 31;
/** What DEF prescribes for a file without a UNITS statement. */
const USUAL_UNITS = 100;

const ORIENTATION_IDS = new Map<string, number>(
  [...ORIENTATIONS.entries(), ...['R0', 'R180', 'MY', 'MX', 'R90', 'R270', 'MX90', 'MY90'].entries()].map(
    ([id, name]) => [name, id],
  ),
);

/** DEF's own syntax: counted sections of items, `+` options, and points in database units. */
export class DefReader extends WordReader {
  naming = new Naming();
  private databaseUnits: number | null = null;
  private warnedOfCoordinates = false;

  constructor(
    scanner: Scanner,
    private readonly onWarning: Warn,
  ) {
    super(scanner, 'DEF_SYNTAX');
  }

  /** For each µm. */
  get units(): number {
    if (this.databaseUnits === null)
      this.warn('NO_UNIT', `no UNITS statement came before here, so 1 µm is ${USUAL_UNITS} units`);
    return (this.databaseUnits ??= USUAL_UNITS);
  }

  readUnits(): void {
    this.expectKeyword('DISTANCE');
    this.expectKeyword('MICRONS');
    const units = this.number();
    if (!Number.isInteger(units) || units < 1 || units > 1e6) throw this.error(`1 µm cannot be ${units} units`);
    if ((this.databaseUnits ?? units) !== units) throw this.error('UNITS must come once, before all coordinates');
    this.databaseUnits = units;
    this.endStatement();
  }

  /** From after a section's keyword to after its end. `readItem` starts after the `-`, and ends after the `;`. */
  section(name: string, readItem: () => void): void {
    const { line } = this.scanner;
    const stated = this.number();
    this.endStatement();
    let count = 0;
    for (; this.accept(MINUS); count++) readItem();
    if (!this.acceptKeyword('END')) throw this.unexpected(`"-" or END ${name}`);
    this.expectKeyword(name);
    if (count !== stated) this.warn('COUNT_MISMATCH', `${name} announces ${stated} items, but holds ${count}`, line);
  }

  /** Moves to the next `+` or `;`. */
  skipOption(): void {
    for (let byte = this.peek(); byte !== PLUS && !this.atStatementEnd(); byte = this.peek()) this.word();
  }

  /** Moves over the rest of an option whose keyword is read, by `read` or unread, and gives all of its text. */
  keepOption(keyword: string, read?: () => void): string {
    this.scanner.startRecording();
    read?.();
    this.skipOption();
    const text = this.scanner.stopRecording();
    // A comment at the end must keep its line end, or it would swallow what is written after it.
    return ` + ${keyword}${text.includes('#') ? text : text.trimEnd()}`;
  }

  /** In whole database units. */
  coordinate(): number {
    if (this.peek() === END) throw this.unexpected('a number');
    const { scanner } = this;
    const { bytes, position: start } = scanner;
    let at = start;
    let value = 0;
    for (; bytes[at] >= 48 && bytes[at] <= 57; at++) value = value * 10 + bytes[at] - 48;
    if (bytes[at] <= 32) scanner.position = at;
    else value = this.unusualCoordinate();
    if (Math.abs(value) > LARGEST_COORDINATE) throw this.fault('BAD_NUMBER', `the coordinate ${value} is out of range`);
    return value;
  }

  /** µm. */
  length(): number {
    return this.coordinate() / this.units;
  }

  /** µm. A `*` repeats the coordinate of the `previous` point. */
  point(previous?: Point): Point {
    this.expect(OPEN);
    const x = previous && this.accept(STAR) ? previous.x : this.length();
    const y = previous && this.accept(STAR) ? previous.y : this.length();
    this.expect(CLOSE);
    return { x, y };
  }

  /** Two or more. */
  points(): Point[] {
    const points = [this.point()];
    do points.push(this.point(points.at(-1)));
    while (this.peek() === OPEN);
    return points;
  }

  orientation(): number {
    const word = this.keyword();
    const orientation = ORIENTATION_IDS.get(word);
    if (orientation === undefined) throw this.error(`${excerpt(word)} is no orientation`);
    return orientation;
  }

  warn(code: string, message: string, line?: number): void {
    this.onWarning({ code, message, place: this.scanner.place(line) });
  }

  warnOfFile(code: string, message: string): void {
    this.onWarning({ code, message, place: { file: this.scanner.file.name } });
  }

  /** If the file ends here, its last word may be cut short too, and that is the real cause. */
  fault(code: string, cause: string): InputError {
    const error = this.scanner.error(code, cause);
    return this.peek() === END ? this.unexpected('more') : error;
  }

  private unusualCoordinate(): number {
    const { scanner } = this;
    const start = scanner.position;
    const value = this.number();
    if (!this.warnedOfCoordinates) {
      const text = scanner.text(start, scanner.position);
      this.warnedOfCoordinates = /\.\d*[1-9]|e/i.test(text);
      if (this.warnedOfCoordinates) {
        this.warn(
          'NON_INTEGER_COORDINATE',
          `${excerpt(text)} is not written as an integer; such coordinates are rounded`,
        );
      }
    }
    return Math.round(value) + 0;
  }
}
