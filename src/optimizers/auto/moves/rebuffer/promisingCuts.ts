import type { Point } from '../../../../design/geometry.js';
import { PS_PER_OHM_FF, RISE } from '../../../../design/minMax.js';
import { NONE, type PinId } from '../../../../design/netlist.js';
import type { RepeaterModel } from '../../../../design/repeaterLibrary.js';
import type { WireTree } from '../../../../timing/inherited/wireTree.js';
import { commonAncestor } from '../../../../util/commonAncestor.js';
import { evenlySpaced } from '../../../../util/evenlySpaced.js';
import { groupBy } from '../../../../util/groupBy.js';
import { leastBy } from '../../../../util/leastBy.js';
import { maxOf, sumOf } from '../../../../util/totals.js';
import type { Workspace } from '../../../workspace.js';
import type { Site } from '../../minimal/fix.js';
import { MINIMAL } from '../../tuning.js';

/** A buffer on a net's wires, before some of its sinks. */
export interface Cut {
  sinks: PinId[];
  at: Point;
  model: RepeaterModel;
}

/** An input with the diodes that protect it. */
interface Sink {
  pins: PinId[];
  /** Of the tree. */
  node: number;
  capacitance: number;
  slack: number;
  weight: number;
}

/** The few cuts that gain most by Elmore's delay. They take a branch of the net's real wires, or its least critical sinks. */
export function promisingCuts(work: Workspace, site: Site): Cut[] {
  const buffers = work.repeaters.models.filter(({ inverting }) => !inverting);
  const tree = work.timer.wireTree(site.driver) ?? starOf(work, site.driver);
  const sinks = sinksOf(work, site, tree);
  if (buffers.length === 0 || sinks.length === 0) return [];
  const estimate = cutEstimator(work, site, sinks, buffers);
  const isBroken = site.needs.violationsOn([work.netlist.pinNet[site.driver]]).length > 0;
  const cuts = groupsOf(tree, sinks, isBroken ? fullLoads(work, tree, sinks, buffers) : []).map((group) => {
    const places = placesBefore(tree, sinks, group);
    const options = places.map((place) => ({ at: place.at, ...estimate(group, place) }));
    return { ...leastBy(options, ({ gain }) => -gain), sinks: group.flatMap(({ pins }) => pins) };
  });
  return cuts
    .filter(({ gain }) => gain > 0)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, MINIMAL.tried.cuts);
}

/** Stands for ideal wires. */
function starOf({ netlist }: Workspace, driver: PinId): WireTree {
  const pins = [driver, ...netlist.pinsOf(netlist.pinNet[driver]).filter((pin) => pin !== driver)];
  const noWire = { length: 0, resistance: 0, near: 0, far: 0 };
  return pins.map((pin, at) => ({ x: netlist.pinX(pin), y: netlist.pinY(pin), pin, parent: at ? 0 : NONE, ...noWire }));
}

function sinksOf({ netlist, timer, rules }: Workspace, { driver, needs }: Site, tree: WireTree): Sink[] {
  const nodeOf = new Map(tree.map(({ pin }, node) => [pin, node]));
  const pins = netlist.pinsOf(netlist.pinNet[driver]).filter((pin) => pin !== driver);
  const sinks = new Map<PinId, Sink>();
  for (const pin of pins) {
    const gate = rules.gatesOfDiodes.get(pin) ?? pin;
    const sink = sinks.get(gate) ?? {
      pins: [],
      node: nodeOf.get(gate) ?? 0,
      capacitance: 0,
      slack: timer.pinSlack(gate),
      weight: needs.weights.get(gate) ?? 0,
    };
    sink.pins.push(pin);
    sink.capacitance += timer.pinCapacitance(pin, RISE);
    sinks.set(gate, sink);
  }
  return [...sinks.values()];
}

/** Runs of neighbouring sinks, each with as many as one buffer may drive. Such a net needs a tree of buffers, not a chain. */
function fullLoads({ violations }: Workspace, tree: WireTree, sinks: Sink[], buffers: RepeaterModel[]): Sink[][] {
  const children = groupBy(tree.keys(), (node) => tree[node].parent);
  const rank = new Int32Array(tree.length);
  const stack = [0];
  for (let count = 0; stack.length > 0; count++) {
    const node = stack.pop()!;
    rank[node] = count;
    for (const child of children.get(node) ?? []) stack.push(child);
  }
  const mostPins = violations.limits.constrained('fanout');
  const wirePerSink = sumOf(tree, ({ near, far }) => near + far) / sinks.length;
  const mostLoad = MINIMAL.fullLoad * maxOf(buffers, ({ maxLoad }) => maxLoad);
  const runs: Sink[][] = [];
  let [pins, load] = [Infinity, Infinity];
  for (const sink of sinks.toSorted((a, b) => rank[a.node] - rank[b.node])) {
    if (runs.length === 0 || pins + sink.pins.length > mostPins || load + sink.capacitance > mostLoad) {
      runs.push([]);
      [pins, load] = [0, 0];
    }
    runs.at(-1)!.push(sink);
    pins += sink.pins.length;
    load += sink.capacitance + wirePerSink;
  }
  return runs;
}

function groupsOf(tree: WireTree, sinks: Sink[], more: Sink[][]): Sink[][] {
  const below: Sink[][] = tree.map(() => []);
  for (const sink of sinks) for (let node = sink.node; node !== NONE; node = tree[node].parent) below[node].push(sink);
  const branches = below.filter((group, node) => group.length > 0 && group.length !== below[tree[node].parent]?.length);
  const bySlack = sinks.toSorted((a, b) => b.slack - a.slack || 0);
  const leastCritical = bySlack.slice(1).map((_, count) => bySlack.slice(0, count + 1));
  const some = (groups: Sink[][]): Sink[][] =>
    groups.length > MINIMAL.tried.groups
      ? evenlySpaced(
          groups.sort((a, b) => a.length - b.length),
          MINIMAL.tried.groups,
        )
      : groups;
  const keyOf = (group: Sink[]): string =>
    group
      .map(({ pins }) => pins[0])
      .sort((a, b) => a - b)
      .join();
  return [...new Map([branches, leastCritical, more].flatMap(some).map((group) => [keyOf(group), group])).values()];
}

/** A point for a buffer. */
interface Place {
  at: Point;
  /** ps/fF of the wire from the driver. */
  resistance: number;
  /** fF of wire that the buffer drives, and that the driver no longer does. */
  driven: number;
  shielded: number;
}

/** Along the way from the group's first fork up to where it leaves the other sinks' wires. */
function placesBefore(tree: WireTree, sinks: Sink[], group: Sink[]): Place[] {
  const members = new Set(group);
  const [leadsToGroup, leadsToOthers] = [new Uint8Array(tree.length), new Uint8Array(tree.length)];
  for (const sink of sinks) (members.has(sink) ? leadsToGroup : leadsToOthers)[sink.node] = 1;
  for (let node = tree.length - 1; node > 0; node--)
    for (const leads of [leadsToGroup, leadsToOthers]) leads[tree[node].parent] |= leads[node];
  const way = [group.map(({ node }) => node).reduce((a, b) => commonAncestor((node) => tree[node].parent, a, b))];
  while (way.at(-1) !== 0) way.push(tree[way.at(-1)!].parent);
  for (const node of way) leadsToGroup[node] = 0;
  const capacitanceOf = (node: number): number => tree[node].near + tree[node].far;
  let place: Place = {
    at: tree[way[0]],
    resistance: sumOf(way, (node) => tree[node].resistance * PS_PER_OHM_FF),
    driven: sumOf(tree.keys(), (node) => leadsToGroup[node] * capacitanceOf(node)),
    shielded: sumOf(tree.keys(), (node) => (leadsToOthers[node] ? 0 : leadsToGroup[node] * capacitanceOf(node))),
  };
  const places = [place];
  for (const node of way.slice(0, -1)) {
    if (leadsToOthers[node]) break;
    const [lower, upper] = [tree[node], tree[tree[node].parent]];
    const steps = Math.min(MINIMAL.tried.placesOnWire, Math.ceil(lower.length / MINIMAL.tried.placeSpacing)) || 1;
    for (let step = 1; step <= steps; step++) {
      const share = step / steps;
      place = {
        at: { x: lower.x + share * (upper.x - lower.x), y: lower.y + share * (upper.y - lower.y) },
        resistance: place.resistance - (lower.resistance * PS_PER_OHM_FF) / steps,
        driven: place.driven + capacitanceOf(node) / steps,
        shielded: place.shielded + capacitanceOf(node) / steps,
      };
      places.push(place);
    }
  }
  // A buffer without a place has only one: the last.
  if (Number.isNaN(place.at.x)) return [place];
  return places.length > MINIMAL.tried.places ? evenlySpaced(places, MINIMAL.tried.places) : places;
}

/** Gives the best buffer for a group at a place, and what it gains. */
function cutEstimator(
  { netlist, violations }: Workspace,
  { driver, stage, needs }: Site,
  sinks: Sink[],
  buffers: RepeaterModel[],
): (group: Sink[], place: Place) => { model: RepeaterModel; gain: number } {
  const broken = needs.violationsOn([netlist.pinNet[driver]]);
  const overload = Math.max(0, ...broken.map(({ check, value, limit }) => (check === 'fanout' ? 0 : value / limit)));
  const mostLoad = overload > 0 ? stage.load / overload : Infinity;
  const [ownFanout, buffersFanout] = [violations.limits.fanout(driver), violations.limits.constrained('fanout')];
  const over = (value: number, limit: number): number => (value > limit ? 1 + value / limit : 0);
  const pinCount = sumOf(sinks, ({ pins }) => pins.length);
  const excess = over(stage.load, mostLoad) + over(pinCount, ownFanout);
  const gainOf = (some: Sink[], time: number): number =>
    sumOf(some, ({ slack, weight, pins }) => {
      const gain = needs.missOf(slack, pins[0]) - needs.missOf(slack + time, pins[0]);
      return gain * (gain < 0 ? Math.max(weight, MINIMAL.harmWeight) : weight);
    });
  return (group, { resistance, driven, shielded }) => {
    const members = new Set(group);
    const others = sinks.filter((sink) => sink.weight > 0 && !members.has(sink));
    const [pinLoad, pins] = [sumOf(group, (sink) => sink.capacitance), sumOf(group, (sink) => sink.pins.length)];
    const options = buffers.map((model) => {
      const [relief, load] = [pinLoad + shielded - model.inputCapacitance, pinLoad + driven];
      const behind = (stage.resistance + resistance) * relief - model.intrinsic - model.resistance * load;
      const left =
        over(stage.load - relief, mostLoad) +
        over(pinCount - pins + 1, ownFanout) +
        MINIMAL.brokenBuffer * (over(load, model.maxLoad) + over(pins, buffersFanout));
      const gain =
        gainOf(others, stage.resistance * relief) + gainOf(group, behind) + needs.limitWorth * (excess - left);
      return { model, gain: excess > 0 ? gain + MINIMAL.spareSlack * behind : gain };
    });
    // Of buffers that gain about the same, the smallest finds room best.
    const most = leastBy(options, ({ gain }) => -gain).gain;
    const good = options.filter(({ gain }) => gain >= most - MINIMAL.alike * Math.abs(most));
    return leastBy(good, ({ model }) => model.area);
  };
}
