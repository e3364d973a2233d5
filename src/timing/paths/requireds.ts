import { MIN_MAX_EDGES, FALL, RISE } from '../../design/minMax.js';
import { NONE, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import type { Levels } from '../graph/levels.js';
import { PinQueue } from '../graph/pinQueue.js';
import type { Endpoints } from './endpoints.js';
import type { PathContext } from './pathContext.js';
import type { TagId } from './tags.js';

/** Carries required times from the endpoints back to the inputs, one stage at a time and only where they are stale. */
export class Requireds {
  private readonly queue = new PinQueue();
  /** Stale drivers are only listed until someone asks, because most updates need no required times. */
  private stale: PinId[] = [];
  private isStale: Uint8Array = new Uint8Array(0);
  private before: Float64Array = new Float64Array(0);

  constructor(
    private readonly context: PathContext,
    private readonly endpoints: Endpoints,
    private readonly levels: Levels,
    private readonly tolerance: number,
  ) {}

  reserve(pins: number): void {
    this.isStale = grow(this.isStale, pins);
  }

  /** The stage's delays, tags or deadlines have changed. */
  readonly markStale = (driver: PinId): void => {
    if (!this.isStale[driver]) this.stale.push(driver);
    this.isStale[driver] = 1;
  };

  update(): void {
    if (this.stale.length === 0) return;
    const { graph } = this.context;
    for (const driver of this.stale) {
      this.isStale[driver] = 0;
      if (!graph.drives[driver]) continue;
      this.enqueue(driver);
      this.enqueueFanin(driver);
    }
    this.stale = [];
    for (let driver = this.queue.pop(); driver !== NONE; driver = this.queue.pop()) {
      if (this.updateStage(driver)) this.enqueueFanin(driver);
    }
  }

  /** One stage, from the gates that it drives as they stand. */
  updateOnly(driver: PinId): void {
    if (this.updateStage(driver)) this.markStale(driver);
  }

  private readonly enqueue = (driver: PinId): void => this.queue.push(driver, -this.levels.level[driver]);

  private enqueueFanin(driver: PinId): void {
    const { graph } = this.context;
    for (const edge of graph.fanin(driver)) {
      if (edge.role === 'gate') graph.forEachSource(graph.firstPinOf(driver) + edge.from, this.enqueue);
    }
  }

  /** Whether the driver's required times changed. */
  private updateStage(driver: PinId): boolean {
    const { graph, times } = this.context;
    const { required } = times;
    const start = times.start[driver] * MIN_MAX_EDGES;
    const size = times.end[driver] * MIN_MAX_EDGES - start;
    if (size > this.before.length) this.before = grow(this.before, size);
    const { before } = this;
    for (let i = 0; i < size; i++) before[i] = required[start + i];

    this.updatePin(driver);
    for (let sink = graph.firstPinDrivenBy(driver); sink !== NONE; sink = graph.netlist.pinNext[sink]) {
      if (graph.drives[sink]) continue;
      this.updatePin(sink);
      if (graph.leaves(driver)) this.throughWire(driver, sink);
    }

    for (let i = 0; i < size; i++) if (Math.abs(before[i] - required[start + i]) > this.tolerance) return true;
    for (let i = 0; i < size; i++) required[start + i] = before[i];
    return false;
  }

  /** From the pin's own checks, and from the outputs of its cell. */
  private updatePin(pin: PinId): void {
    const { context } = this;
    const { graph, times, tags, minMaxEdges } = context;
    for (let at = times.start[pin] * MIN_MAX_EDGES; at < times.end[pin] * MIN_MAX_EDGES; at++)
      times.required[at] = Infinity;
    if (this.endpoints.isListed(pin)) this.endpoints.forEachDeadline(pin, this.tighten);
    for (const edge of graph.fanout(pin)) {
      if (edge.role !== 'gate') continue;
      const output = graph.firstPinOf(pin) + edge.to;
      for (let entry = times.start[pin]; entry < times.end[pin]; entry++) {
        const tag = tags.entering(times.tag[entry], pin, edge.passes);
        if (tag === NONE) continue;
        const { isClock } = tags.all[tag];
        for (let minMaxEdge = 0; minMaxEdge < minMaxEdges; minMaxEdge++) {
          const atOutput = this.requiredAfter(tag, output, minMaxEdge);
          if (atOutput === Infinity) continue;
          for (let inputEdge = RISE; inputEdge <= FALL; inputEdge++) {
            const delay = context.gateDelay(output, edge, minMaxEdge, inputEdge, isClock);
            this.tighten(entry, (minMaxEdge & 2) + inputEdge, atOutput - delay);
          }
        }
      }
    }
  }

  private throughWire(driver: PinId, sink: PinId): void {
    const { context } = this;
    const { times, tags, minMaxEdges } = context;
    for (let entry = times.start[driver]; entry < times.end[driver]; entry++) {
      const tag = tags.entering(times.tag[entry], driver, 'all');
      if (tag === NONE) continue;
      const { isClock } = tags.all[tag];
      for (let minMaxEdge = 0; minMaxEdge < minMaxEdges; minMaxEdge++) {
        const delay = context.wireDelay(driver, sink, minMaxEdge, isClock);
        this.tighten(entry, minMaxEdge, this.requiredAfter(tag, sink, minMaxEdge) - delay);
      }
    }
  }

  /** The required time at the next pin for the paths that enter it with a tag. */
  private requiredAfter(tag: TagId, next: PinId, minMaxEdge: number): number {
    const { times, tags } = this.context;
    const there = times.find(next, tags.passing(tag, next, minMaxEdge & 1));
    return there === NONE ? Infinity : times.required[there * MIN_MAX_EDGES + minMaxEdge];
  }

  private readonly tighten = (entry: number, minMaxEdge: number, time: number): void => {
    const { required } = this.context.times;
    if (time < required[entry * MIN_MAX_EDGES + minMaxEdge]) required[entry * MIN_MAX_EDGES + minMaxEdge] = time;
  };
}
