import { InputError, type Place, type Warn } from '../../design/diagnostics.js';
import { boxAround, type Point, type Rect } from '../../design/geometry.js';
import { excerpt } from '../../util/excerpt.js';
import { parseDecimalText } from '../input/parseDecimal.js';

/** µm: ten metres. */
const LARGEST = 1e7;

/** The words of one line or statement, with the means to refuse it. */
export class Statement {
  constructor(
    readonly words: string[],
    readonly place: Place,
  ) {}

  fault(cause: string): InputError {
    return new InputError('FLOORPLAN_SYNTAX', cause, this.place);
  }

  numberAt(index: number): number {
    const word = this.words.at(index);
    const value = parseDecimalText(word?.replace(/^%/, '') ?? '');
    if (Math.abs(value) <= LARGEST) return value;
    throw this.fault(`expected a number up to ${LARGEST}, but found ${word === undefined ? 'nothing' : excerpt(word)}`);
  }

  /** The box around the corners that are listed from this word on. */
  outlineFrom(index: number, warn: Warn): Rect {
    const corners: Point[] = [];
    for (let at = index; at < this.words.length; at += 2)
      corners.push({ x: this.numberAt(at), y: this.numberAt(at + 1) });
    const box = boxAround(corners);
    if (corners.length < 4 || box.x0 === box.x1 || box.y0 === box.y1)
      throw this.fault('an outline needs four corners and an area');
    if (corners.length > 4)
      warn({
        code: 'OUTLINE_SIMPLIFIED',
        message: 'the outline is taken as the rectangle around it',
        place: this.place,
      });
    return box;
  }
}
