import FlatQueue from 'flatqueue';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';

/** Pins that wait for work, lowest rank first, each at most once. */
export class PinQueue {
  private readonly heap = new FlatQueue<PinId>();
  private waiting: Uint8Array = new Uint8Array(0);

  push(pin: PinId, rank: number): void {
    if (pin >= this.waiting.length) this.waiting = grow(this.waiting, pin + 1);
    if (this.waiting[pin]) return;
    this.waiting[pin] = 1;
    // Within a rank they go by id, which walks through memory in one direction.
    this.heap.push(pin, rank + pin / 2 ** 31);
  }

  /** NONE when it is empty. */
  pop(): PinId {
    if (this.heap.length === 0) return NONE;
    const pin = this.heap.pop()!;
    this.waiting[pin] = 0;
    return pin;
  }
}
