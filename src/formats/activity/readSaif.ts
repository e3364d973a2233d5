import { excerpt } from '../../util/excerpt.js';
import { byteSet } from '../input/byteSet.js';
import { INPUT_LIMITS } from '../input/limits.js';
import { parseDecimalText } from '../input/parseDecimal.js';
import { END, type Scanner } from '../input/scanner.js';
import { parseTimescale, unescaped, type Signal } from './simulation.js';

const [OPEN, CLOSE, QUOTE] = Buffer.from('()"');
const WORD = byteSet(/[!#-'*-\u0080]/);
const QUOTED = byteSet(/[^"]/);

/** The switching activity interchange format, as a simulator writes it. */
export function readSaif(scanner: Scanner): Signal[] {
  const reader = new SaifReader(scanner);
  reader.read();
  return reader.signals;
}

class SaifReader {
  readonly signals: Signal[] = [];
  private timescale = NaN;
  private duration = NaN;
  private divider = '/';
  private depth = 0;

  constructor(private readonly scanner: Scanner) {}

  read(): void {
    const isSaif = this.token() === OPEN && this.keyword() === 'SAIFILE';
    if (!isSaif) throw this.error('the file does not start with (SAIFILE');
    this.lists(() => {
      const keyword = this.keyword();
      if (keyword === 'INSTANCE') return this.instance([]);
      const text = this.rest();
      if (keyword === 'TIMESCALE') this.timescale = parseTimescale(text, this.scanner, 'SAIF_SYNTAX');
      else if (keyword === 'DURATION') this.duration = this.amount(text);
      else if (keyword === 'DIVIDER' && text) this.divider = text;
    });
  }

  private instance(outer: string[]): void {
    if (!(this.timescale * this.duration > 0)) throw this.error('a TIMESCALE and a DURATION above 0 must come first');
    let scope = outer;
    this.lists(
      () => {
        const keyword = this.keyword();
        if (keyword === 'INSTANCE') this.instance(scope);
        else if (keyword === 'NET' || keyword === 'PORT') this.lists(() => this.signal(scope));
        else this.rest();
      },
      // The last word is the instance's path; one before it names its module.
      (path) =>
        (scope = [
          ...outer,
          ...path.split(new RegExp(`(?<!\\\\)[${this.divider === '.' ? '.' : '/'}]`)).map(unescaped),
        ]),
    );
  }

  private signal(scope: string[]): void {
    const name = unescaped(this.word());
    const counts = new Map<string, number>();
    this.lists(() => {
      const [keyword, text] = [this.keyword(), this.rest()];
      if (keyword === 'T1' || keyword === 'TC') counts.set(keyword, this.amount(text));
    });
    const [transitions, highTime = 0] = [counts.get('TC'), counts.get('T1')];
    if (highTime > this.duration * 1.001) throw this.error(`${excerpt(name)} is at 1 for longer than the DURATION`);
    if (transitions === undefined) return;
    const duty = Math.min(1, highTime / this.duration);
    this.signals.push({ scope, name, density: transitions / this.duration / this.timescale, duty });
  }

  /** Reads to the end of the open list. `onList` is called after each inner one has opened, and must close it. */
  private lists(onList: () => unknown, onWord?: (word: string) => unknown): void {
    if (++this.depth > INPUT_LIMITS.nesting) throw this.error('the brackets are nested too deeply');
    for (let token = this.token(); token !== CLOSE; token = this.token()) {
      if (typeof token === 'string') onWord?.(token);
      else onList();
    }
    this.depth--;
  }

  /** The remaining words of the open list as one, without its inner lists. */
  private rest(): string {
    let text = '';
    this.lists(
      () => this.rest(),
      (word) => (text += word),
    );
    return text;
  }

  private keyword(): string {
    return this.word().toUpperCase();
  }

  private word(): string {
    const token = this.token();
    if (typeof token !== 'string') throw this.error('expected a name, but found a bracket');
    return token;
  }

  private amount(text: string): number {
    const value = parseDecimalText(text);
    if (!(value >= 0)) throw this.error(`expected a number of 0 or more, but found ${excerpt(text)}`);
    return value;
  }

  /** A word, or the byte of a bracket. */
  private token(): string | number {
    const { scanner } = this;
    for (let byte = scanner.skipSpace(); byte !== END; byte = scanner.skipSpace()) {
      if (byte === OPEN || byte === CLOSE) return scanner.next();
      if (scanner.accept('//')) scanner.skipLine();
      else if (scanner.accept('/*')) scanner.skipPast('*/');
      else if (byte === QUOTE) {
        scanner.next();
        const text = scanner.take(QUOTED);
        scanner.accept('"');
        return text;
      } else {
        let text = scanner.takeCommon(WORD);
        while (text.endsWith('\\') && [OPEN, CLOSE].includes(scanner.peek()))
          text += String.fromCharCode(scanner.next()) + scanner.take(WORD);
        return text;
      }
    }
    throw this.error('the file ends before all its brackets are closed');
  }

  private error(cause: string): Error {
    return this.scanner.error('SAIF_SYNTAX', cause);
  }
}
