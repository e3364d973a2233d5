import { grow } from './grow.js';

/** A list of 32-bit integers for millions of items: half the size of an array, and no work for the garbage collector. */
export class IntList {
  length = 0;
  /** Longer than the list, and replaced as it grows. */
  items: Int32Array;

  constructor(room = 16) {
    this.items = new Int32Array(room);
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = grow(this.items, 2 * this.length + 1);
    this.items[this.length++] = item;
  }

  /** A view, until the next `push`. */
  toArray(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
