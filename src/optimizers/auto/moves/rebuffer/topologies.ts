import type { Point } from '../../../../design/geometry.js';
import { NONE, type InstanceId } from '../../../../design/netlist.js';
import { ESTIMATE_ALPHA } from '../../../../layout/estimateTree.js';
import type { Home } from '../../../../layout/homes.js';
import { OpenMap } from '../../../../layout/openMap.js';
import type { SiteMap } from '../../../../layout/siteMap.js';
import { SteinerBuilder } from '../../../../layout/steinerBuilder.js';
import { groupBy } from '../../../../util/groupBy.js';
import { leastBy } from '../../../../util/leastBy.js';
import type { Random } from '../../../../util/random.js';
import { SiteTree } from '../../../net/siteTree.js';
import { BufferTree, type LogicalNet } from '../../sketch/logicalNet.js';
import { CLUSTERING } from '../../tuning.js';

/** A tree to buffer, and by node the instance that stands there now. */
export interface Topology {
  tree: SiteTree;
  instance: Map<number, InstanceId>;
}

/** A sink, or the tap of a cluster. */
interface Item extends Point {
  sink: number;
  /** Two more axes to cluster along, scaled to µm. */
  polarity: number;
  urgency: number;
  members: Item[];
}

/** A net's wires are never cut into many more pieces than this, beside those at its forks. */
const MOST_PIECES = 2000;
const AXES = ['x', 'y', 'polarity', 'urgency'] as const;

/** The step knows one layer: that of the net at hand. */
const LAYER = 0;

/** Lays out trees with sites for the Lagrangian step: a net's present one, or a new one by seeded choices. */
export class Topologies {
  private readonly builder = new SteinerBuilder();
  /** By the names of the homes that each is for. */
  private readonly openMaps = new Map<string, OpenMap>();
  private open!: OpenMap;
  private tree!: SiteTree;
  private step = Infinity;
  private detours = false;

  constructor(
    private readonly sites: SiteMap,
    /** µm between sites. */
    private readonly spacing: number,
    private readonly random: Random,
  ) {}

  present({ tree: old, homes }: LogicalNet): Topology {
    const { parent, x, y, cell, sink } = old;
    const instance = new Map<number, InstanceId>();
    const nodeOf = [this.start(old, homes)];
    const branches = parent.map(() => 0);
    for (let node = 1; node < old.size; node++) branches[parent[node]]++;
    for (let node = 1; node < old.size; node++) {
      const above = parent[node];
      nodeOf.push(
        this.wire(nodeOf[above], x[node], y[node], branches[above] > 1 || sink[above] !== NONE, cell[node] !== NONE),
      );
      if (old.instance[node] !== NONE) instance.set(nodeOf[node], old.instance[node]);
      if (sink[node] !== NONE) this.hang(nodeOf[node], sink[node], branches[node] > 0);
    }
    return { tree: this.tree, instance };
  }

  /**
   * Clusters the sinks by place, polarity and urgency, then the clusters' taps likewise, and joins each level by a
   * Steiner tree. `urgency` is by sink, from 0 to 1.
   */
  fresh({ tree: old, inverted, homes }: LogicalNet, urgency: number[]): Topology {
    const { random } = this;
    const root = this.start(old, homes);
    let reach = 1e-3;
    for (let node = 1; node < old.size; node++)
      reach = Math.max(reach, Math.abs(old.x[node] - old.x[0]) + Math.abs(old.y[node] - old.y[0]));
    const polarityScale = reach * (random() < CLUSTERING.byPolarity ? CLUSTERING.scale : random());
    const urgencyScale = reach * (random() < CLUSTERING.withoutUrgency ? 0 : CLUSTERING.scale * random() ** 2);
    let items: Item[] = [];
    for (let node = 1; node < old.size; node++) {
      const sink = old.sink[node];
      if (sink !== NONE)
        items.push({
          x: old.x[node],
          y: old.y[node],
          sink,
          polarity: polarityScale * inverted[sink],
          urgency: urgencyScale * urgency[sink],
          members: [],
        });
    }
    const pull = random();
    const isMixed = inverted.includes(0) && inverted.includes(1);
    let size = 2 + Math.floor(Math.min(items.length, CLUSTERING.mostSinks) * random() ** 1.5);
    if (isMixed) size = Math.min(size, items.length - 1);
    for (; items.length > Math.max(size, 2); size = 2 + Math.floor(CLUSTERING.moreTaps * random()))
      items = clustersOf(items, size).map((members) => tapOf(members, old.x[0], old.y[0], pull));

    const alpha = random() < 0.5 ? ESTIMATE_ALPHA : random();
    const waiting = [{ node: root, items }];
    for (const { node, items: members } of waiting) {
      // Items that differ in more than their place must not hang on each other's wires.
      const kinds = groupBy(members, ({ polarity, sink }) => (isMixed && sink !== NONE ? polarity : 0));
      for (const kind of kinds.values()) {
        const from = kinds.size > 1 ? this.site(node, this.tree.x[node], this.tree.y[node]) : node;
        this.join(from, kind, alpha, (at, item) =>
          waiting.push({ node: this.site(at, item.x, item.y), items: item.members }),
        );
      }
    }
    return { tree: this.tree, instance: new Map() };
  }

  private join(root: number, items: Item[], alpha: number, onTap: (node: number, item: Item) => void): void {
    const { builder, tree } = this;
    builder.start(items.length, tree.x[root], tree.y[root]);
    for (let at = 0; at < items.length; at++) builder.add(at, items[at].x, items[at].y);
    const { size, parent, x, y, pin } = builder.build(alpha);
    const branches = new Int32Array(size);
    for (let node = 1; node < size; node++) branches[parent[node]]++;
    const nodeOf = [root];
    for (let node = 1; node < size; node++) {
      const above = parent[node];
      nodeOf.push(
        this.wire(nodeOf[above], x[node], y[node], branches[above] > 1 || (above > 0 && pin[above] !== NONE), false),
      );
      if (pin[node] === NONE) continue;
      const item = items[pin[node]];
      if (item.sink === NONE) onTap(nodeOf[node], item);
      else this.hang(nodeOf[node], item.sink, branches[node] > 0);
    }
  }

  /** Two sites at the driver, for a pair of inverters or a taper. */
  private start(old: BufferTree, homes: readonly Home[]): number {
    const key = homes.map((home) => home?.name).join(' ');
    if (!this.openMaps.has(key)) this.openMaps.set(key, new OpenMap(this.sites, homes));
    this.open = this.openMaps.get(key)!;
    const { x, y, parent, size } = old;
    let length = 0;
    for (let node = 1; node < size; node++)
      length += Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
    this.step = Math.max(this.spacing * (0.75 + 0.5 * this.random()), length / MOST_PIECES);
    this.detours = this.random() < 0.5;
    this.tree = new SiteTree(x[0], y[0], LAYER, 'estimated');
    return this.site(this.site(0, x[0], y[0]), x[0], y[0]);
  }

  /** A blocked site is either lost, or moved to the nearest open ground with the wire after it. */
  private site(from: number, x: number, y: number): number {
    const isOpen = this.open.isOpen(x, y);
    if (isOpen || !this.detours) return this.tree.add(from, x, y, LAYER, isOpen);
    const near = this.open.nearestOpen(x, y);
    return this.tree.add(from, near.x, near.y, LAYER, true);
  }

  /** With sites along it and at its end; and at its start too, where that shields other branches. */
  private wire(from: number, x: number, y: number, isBranch: boolean, endsOnRepeater: boolean): number {
    const { tree, step } = this;
    const [startX, startY] = [tree.x[from], tree.y[from]];
    const length = Math.abs(x - startX) + Math.abs(y - startY);
    let at = isBranch && length > step / 6 ? this.site(from, startX, startY) : from;
    const pieces = Math.ceil(length / step);
    for (let piece = 1; piece < pieces; piece++) {
      const share = piece / pieces;
      const [alongX, alongY] = [startX + share * (x - startX), startY + share * (y - startY)];
      at = this.site(at, alongX, alongY);
    }
    return endsOnRepeater ? tree.add(at, x, y, LAYER, true) : this.site(at, x, y);
  }

  private hang(node: number, sink: number, goesOn: boolean): void {
    const { tree } = this;
    if (goesOn) tree.add(node, tree.x[node], tree.y[node], LAYER, tree.isSite[node], sink);
    else tree.sink[node] = sink;
  }
}

/** Splits along the widest axis, at the widest gap near the middle, until no cluster has more than `size`. */
function clustersOf(items: Item[], size: number): Item[][] {
  const clusters: Item[][] = [];
  for (const waiting = [items]; waiting.length > 0;) {
    const group = waiting.pop()!;
    if (group.length <= Math.max(2, size)) {
      clusters.push(group);
      continue;
    }
    const axis = leastBy(AXES, (each) => {
      let [low, high] = [Infinity, -Infinity];
      for (const item of group) [low, high] = [Math.min(low, item[each]), Math.max(high, item[each])];
      return low - high;
    });
    group.sort((a, b) => a[axis] - b[axis]);
    let [cut, widest] = [group.length >> 1, 0];
    for (let at = 1; at < group.length; at++) {
      const gap = (group[at][axis] - group[at - 1][axis]) * Math.sqrt(at * (group.length - at));
      if (gap > widest && (axis === 'polarity' || CLUSTERING.balance * Math.min(at, group.length - at) >= group.length))
        [cut, widest] = [at, gap];
    }
    waiting.push(group.slice(0, cut), group.slice(cut));
  }
  return clusters;
}

/** Between the cluster's centre and its nearest point to the driver. */
function tapOf(members: Item[], x: number, y: number, pull: number): Item {
  if (members.length === 1) return members[0];
  const tap: Item = { x: 0, y: 0, sink: NONE, polarity: 0, urgency: -Infinity, members };
  const box = { x0: Infinity, y0: Infinity, x1: -Infinity, y1: -Infinity };
  for (const member of members) {
    tap.x += member.x / members.length;
    tap.y += member.y / members.length;
    tap.polarity += member.polarity / members.length;
    tap.urgency = Math.max(tap.urgency, member.urgency);
    [box.x0, box.x1] = [Math.min(box.x0, member.x), Math.max(box.x1, member.x)];
    [box.y0, box.y1] = [Math.min(box.y0, member.y), Math.max(box.y1, member.y)];
  }
  tap.x += pull * (Math.max(box.x0, Math.min(box.x1, x)) - tap.x);
  tap.y += pull * (Math.max(box.y0, Math.min(box.y1, y)) - tap.y);
  return tap;
}
