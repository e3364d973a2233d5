import { MIN_MAX_EDGES } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import type { TagId } from './tags.js';

export const Change = { none: 0, times: 1, tags: 2 } as const;

/**
 * Each pin's arrival and required times: one entry for each tag that reaches it, in the order of the tags.
 * Times are held times SIGN, so slack is `required − arrival` in every `minMaxEdge`.
 */
export class PinTimes {
  /** By pin: its entries are `start[pin]` up to, but without, `end[pin]`. */
  start: Int32Array = new Int32Array(0);
  end: Int32Array = new Int32Array(0);
  /** By entry. */
  tag: Int32Array = new Int32Array(0);
  /** By entry and `minMaxEdge`: −∞ where nothing arrives, and +∞ where nothing is required. */
  arrival: Float64Array = new Float64Array(0);
  required: Float64Array = new Float64Array(0);

  private room: Int32Array = new Int32Array(0);
  private entriesUsed = 0;
  /** The arrivals offered since the last `commit`, by tag and `minMaxEdge`. */
  private offers: Float64Array = new Float64Array(0);
  private offeredTags: Int32Array = new Int32Array(0);
  private offeredCount = 0;

  constructor(private readonly tolerance: number) {}

  reserve(pins: number): void {
    this.start = grow(this.start, pins);
    this.end = grow(this.end, pins);
    this.room = grow(this.room, pins);
    // Memory costs nothing until it is touched, and growing would touch it all.
    if (this.entriesUsed === 0) this.reserveEntries(2 * pins);
  }

  find(pin: PinId, tag: TagId): number {
    for (let entry = this.start[pin]; entry < this.end[pin]; entry++) if (this.tag[entry] === tag) return entry;
    return NONE;
  }

  /** The worst over all tags. */
  worstArrival(pin: PinId, minMaxEdge: number): number {
    let worst = -Infinity;
    for (let entry = this.start[pin]; entry < this.end[pin]; entry++) {
      worst = Math.max(worst, this.arrival[entry * MIN_MAX_EDGES + minMaxEdge]);
    }
    return worst;
  }

  worstSlack(pin: PinId, minMaxEdge: number): number {
    let worst = Infinity;
    for (
      let at = this.start[pin] * MIN_MAX_EDGES + minMaxEdge;
      at < this.end[pin] * MIN_MAX_EDGES;
      at += MIN_MAX_EDGES
    ) {
      worst = Math.min(worst, this.required[at] - this.arrival[at]);
    }
    return worst;
  }

  /** Proposes an arrival for the pin that is committed next; the worst for each tag and `minMaxEdge` wins. */
  offer(tag: TagId, minMaxEdge: number, arrival: number): void {
    let position = this.offeredCount;
    while (position > 0 && this.offeredTags[position - 1] > tag) position--;
    if (position === 0 || this.offeredTags[position - 1] !== tag) this.admit(tag, position);
    if (arrival > this.offers[tag * MIN_MAX_EDGES + minMaxEdge])
      this.offers[tag * MIN_MAX_EDGES + minMaxEdge] = arrival;
  }

  /** Makes the offers this pin's arrivals, and says what changed. */
  commit(pin: PinId): number {
    const { offers, offeredTags, offeredCount: count } = this;
    let change: number = this.end[pin] - this.start[pin] === count ? Change.none : Change.tags;
    for (let i = 0; i < count && change === Change.none; i++) {
      if (this.tag[this.start[pin] + i] !== offeredTags[i]) change = Change.tags;
    }
    if (change === Change.tags) this.replaceEntries(pin);

    const { arrival } = this;
    for (let i = 0; i < count; i++) {
      for (let minMaxEdge = 0; minMaxEdge < MIN_MAX_EDGES; minMaxEdge++) {
        const at = (this.start[pin] + i) * MIN_MAX_EDGES + minMaxEdge;
        const offered = offers[offeredTags[i] * MIN_MAX_EDGES + minMaxEdge];
        if (offered === arrival[at] || Math.abs(offered - arrival[at]) <= this.tolerance) continue;
        arrival[at] = offered;
        change = Math.max(change, Change.times);
      }
    }
    this.offeredCount = 0;
    return change;
  }

  private admit(tag: TagId, position: number): void {
    if ((tag + 1) * MIN_MAX_EDGES > this.offers.length) this.offers = grow(this.offers, (tag + 1) * MIN_MAX_EDGES);
    if (this.offeredCount === this.offeredTags.length) this.offeredTags = grow(this.offeredTags, this.offeredCount + 1);
    for (let i = this.offeredCount++; i > position; i--) this.offeredTags[i] = this.offeredTags[i - 1];
    this.offeredTags[position] = tag;
    for (let minMaxEdge = 0; minMaxEdge < MIN_MAX_EDGES; minMaxEdge++)
      this.offers[tag * MIN_MAX_EDGES + minMaxEdge] = -Infinity;
  }

  private replaceEntries(pin: PinId): void {
    const count = this.offeredCount;
    if (count > this.room[pin]) {
      this.start[pin] = this.entriesUsed;
      this.room[pin] = count;
      this.entriesUsed += count;
      if (this.entriesUsed > this.tag.length) this.reserveEntries(this.entriesUsed);
    }
    const start = this.start[pin];
    this.end[pin] = start + count;
    for (let i = 0; i < count; i++) this.tag[start + i] = this.offeredTags[i];
    for (let at = start * MIN_MAX_EDGES; at < (start + count) * MIN_MAX_EDGES; at++) this.arrival[at] = -Infinity;
  }

  private reserveEntries(count: number): void {
    this.tag = grow(this.tag, count);
    this.arrival = grow(this.arrival, this.tag.length * MIN_MAX_EDGES);
    this.required = grow(this.required, this.tag.length * MIN_MAX_EDGES);
  }
}
