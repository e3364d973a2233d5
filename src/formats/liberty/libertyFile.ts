import { InputError, type Warn } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { byteSet } from '../input/byteSet.js';
import { parseDecimal, parseDecimalText } from '../input/parseDecimal.js';
import type { Attribute, Group, NumberList } from './group.js';

const IN_NUMBER = byteSet(/[^\s,"\\]/);

/** Turns the text of one file's attributes into numbers, and names the place when something is wrong. */
export class LibertyFile {
  constructor(
    readonly name: string,
    private readonly onWarning: Warn,
  ) {}

  error(code: string, cause: string, line: number): InputError {
    return new InputError(code, cause, { file: this.name, line });
  }

  warn(code: string, message: string, line: number): void {
    this.onWarning({ code, message, place: { file: this.name, line } });
  }

  /** A group's attribute, times `unit`; null if it has none. */
  number(group: Group, name: string, unit = 1): number | null {
    const attribute = group.attribute(name);
    return attribute ? this.numberIn(attribute, 0, unit) : null;
  }

  numberIn(attribute: Attribute, index: number, unit: number): number {
    const text = attribute.values[index] ?? '';
    const value = parseDecimalText(text.trim()) * unit;
    if (Number.isFinite(value)) return value;
    throw this.error('BAD_NUMBER', `${attribute.name} needs a number, but has ${excerpt(text)}`, attribute.line);
  }

  numbers({ name, bytes, start, end, line }: NumberList, unit: number): number[] {
    const values: number[] = [];
    for (let at = start; at < end; at++) {
      const first = at;
      while (at < end && IN_NUMBER[bytes[at]] === 1) at++;
      if (at === first) continue;
      const value = parseDecimal(bytes, first, at) * unit;
      if (!Number.isFinite(value)) {
        const cause = `${name} holds ${excerpt(bytes.toString(undefined, first, at))}, which is not a finite number`;
        throw this.error('BAD_NUMBER', cause, line);
      }
      values.push(value);
    }
    return values;
  }
}
