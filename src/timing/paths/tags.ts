import type { Constraints } from '../../design/constraints.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import type { Edge } from '../graph/cellGraph.js';
import type { ClockNetwork } from '../graph/clockNetwork.js';
import { UNCLOCKED, type ClockEdge } from './clockEdges.js';
import type { ClockLatencies, ClockTerms } from './clockLatencies.js';
import { NO_PROGRESS, type Exceptions, type MatchProgress } from './exceptions.js';

/** What the paths that are merged into one arrival time have in common. */
export interface Tag {
  launch: ClockEdge;
  /** A clock itself, which has either `terms` or a `feed`. */
  isClock: boolean;
  /** Of a clock on its way to the registers. */
  terms: ClockTerms | null;
  /** Of a master on its way to a generated clock, through registers too: that clock, and whether `-source` is passed. */
  feed: { clock: number; isPastSource: boolean } | null;
  progress: MatchProgress;
}

export type TagId = number;

/** Numbers the tags, and says how a tag changes along a path. NONE stands for a path that is not timed. */
export class Tags {
  readonly all: Tag[] = [];
  private readonly ids = new Map<string, TagId>();
  private readonly plainData = new Map<ClockEdge, TagId>();
  /** By pin: 1 where `passing` can change a tag that is no feed. */
  private readonly changesTags: Uint8Array;
  private readonly passes = new Map<string, TagId>();
  /** By generated clock: the pins of its `-source`. */
  private readonly feedSources: PinId[][];
  private readonly cutsPaths: boolean;

  constructor(
    constraints: Constraints,
    netlist: Netlist,
    private readonly clocks: ClockNetwork,
    private readonly latencies: ClockLatencies,
    private readonly exceptions: Exceptions,
  ) {
    this.changesTags = new Uint8Array(netlist.pinCount);
    for (const pin of [...latencies.pins, ...exceptions.byThroughPin.keys()])
      if (pin !== NONE) this.changesTags[pin] = 1;
    this.feedSources = constraints.clocks.map(({ generated }) =>
      (generated?.derivation?.source ?? []).map((name) => netlist.findPin(name)),
    );
    this.cutsPaths = exceptions.innerEnds.size > 0;
  }

  clock(launch: ClockEdge, source: PinId): TagId {
    const terms = this.latencies.termsAtSource(launch, source);
    return this.intern({ launch, isClock: true, terms, feed: null, progress: NO_PROGRESS });
  }

  feed(launch: ClockEdge, clock: number): TagId {
    const feed = { clock, isPastSource: this.feedSources[clock].length === 0 };
    return this.intern({ launch, isClock: true, terms: null, feed, progress: NO_PROGRESS });
  }

  data(launch: ClockEdge): TagId {
    let tag = this.plainData.get(launch);
    if (tag === undefined) {
      tag = this.intern({ launch, isClock: false, terms: null, feed: null, progress: NO_PROGRESS });
      this.plainData.set(launch, tag);
    }
    return tag;
  }

  /** The tag of a path that has this pin as its start point. */
  starting(tag: TagId, pin: PinId, edge: number): TagId {
    if (tag === NONE || !this.exceptions.byFromPin.has(pin)) return tag;
    return this.intern({ ...this.all[tag], progress: this.exceptions.start(this.all[tag].progress, pin, edge) });
  }

  /** The tag of a path that leaves a pin along a wire or a gate's edge. */
  entering(tag: TagId, from: PinId, passes: Edge['passes']): TagId {
    if (passes === 'all' && !this.cutsPaths) return tag;
    const old = this.all[tag];
    if (old.feed) return passes === 'all' ? tag : NONE;
    if (old.isClock) return passes === 'all' ? tag : this.intern({ ...old, isClock: false, terms: null });
    if (passes === 'clockedData') return old.launch === UNCLOCKED ? NONE : tag;
    return this.exceptions.innerEnds.has(from) ? NONE : tag;
  }

  /** The tag of a path once it has reached this pin. */
  passing(tag: TagId, pin: PinId, edge: number): TagId {
    if (tag === NONE) return tag;
    const old = this.all[tag];
    if (old.feed) return this.feeding(tag, pin);
    if (pin >= this.changesTags.length || this.changesTags[pin] === 0) return tag;
    const key = `${tag} ${pin} ${edge}`;
    let next = this.passes.get(key);
    if (next === undefined) {
      const terms = old.terms && this.latencies.termsBeyond(pin, old.launch, old.terms);
      next = this.intern({ ...old, terms, progress: this.exceptions.pass(old.progress, old.launch, pin, edge) });
      this.passes.set(key, next);
    }
    return next;
  }

  private feeding(tag: TagId, pin: PinId): TagId {
    const { clock, isPastSource } = this.all[tag].feed!;
    // A repeater that is added later may lie on the way.
    if (pin < this.changesTags.length && !this.clocks.feeds.get(clock)!.has(pin)) return NONE;
    if (isPastSource || !this.feedSources[clock].includes(pin)) return tag;
    return this.intern({ ...this.all[tag], feed: { clock, isPastSource: true } });
  }

  private intern(tag: Tag): TagId {
    if (!tag.isClock && this.exceptions.isFalse(tag.progress)) return NONE;
    const progress = [...tag.progress].sort((a, b) => a[0] - b[0]);
    const key = JSON.stringify([tag.launch, tag.terms, tag.feed, progress]);
    let id = this.ids.get(key);
    if (id === undefined) this.ids.set(key, (id = this.all.push(tag) - 1));
    return id;
  }
}
