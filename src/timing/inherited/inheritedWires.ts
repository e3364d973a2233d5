import { repeaterOf } from '../../design/cellClasses.js';
import { hasAnyRealWires, hasRealWires, type Design } from '../../design/design.js';
import { manhattan, type Point } from '../../design/geometry.js';
import { NONE, type InstanceId, type NetId, type Netlist, type PinId } from '../../design/netlist.js';
import { formerNetOf } from '../../design/whatChanged.js';
import { netRoute } from '../../layout/netRoute.js';
import { commonAncestor } from '../../util/commonAncestor.js';
import { leastBy } from '../../util/leastBy.js';
import { sumOf } from '../../util/totals.js';
import { edgeLength, lengthOfCourse, type Course } from '../delay/rcTree.js';
import { cutOut, pointOfTap, type Tap, type Terminal } from './cutOut.js';
import { KnownWires, mapTotals, modelOfCourse, modelOfEdge, type Totals } from './knownWires.js';
import { lengthOfTree, type WireTree } from './wireTree.js';

/** No router would follow the old wires where that is so many times, and µm, longer than a net's usual course. */
const TOO_LONG = { factor: 1.5, margin: 10 };

/**
 * The wires of a changed net, by what its former net really had. It keeps the part of those that joins its pins, with
 * stubs to the pins that are new or moved. Where they are of no use, a new course is scaled to their figures.
 */
export class InheritedWires {
  private readonly known: KnownWires;
  private readonly before: Netlist;
  private readonly after: Netlist;

  /** Null where the origin has no real wires at all. `design` is an edited copy of it. */
  static of(design: Design, origin: Design): InheritedWires | null {
    return hasAnyRealWires(origin) ? new InheritedWires(design, origin) : null;
  }

  private constructor(
    private readonly design: Design,
    private readonly origin: Design,
  ) {
    this.known = new KnownWires(origin);
    [this.before, this.after] = [origin.netlist, design.netlist];
  }

  /** For a net without parasitics of its own. Null where nothing is known that its route or an estimate would lack. */
  treeOf(net: NetId, driver: PinId): WireTree | null {
    const { design, origin, known } = this;
    const hasRoute = design.routes.has(net);
    if (hasRoute && origin.parasitics.size === 0) return null;
    const source = this.sourceOf(driver);
    if (source === NONE || !hasRealWires(origin, source) || (hasRoute && !origin.parasitics.has(source))) return null;

    const pins = [driver, ...this.after.pinsOf(net).filter((pin) => pin !== driver)];
    const terminals = hasRoute ? null : this.terminalsOn(source, pins);
    const part = terminals && cutOut(known.treeOf(source).tree, terminals);
    const route = netRoute(design, net, driver, design.wires.signalLayer);
    if (!route) return part;
    const course = { ...route, size: route.pin.length };
    if (part) {
      const detour = Math.max(1, lengthOfTree(known.treeOf(source).tree) / known.estimateOf(source).length || 1);
      if (lengthOfTree(part) <= TOO_LONG.factor * detour * lengthOfCourse(course) + TOO_LONG.margin) return part;
    }
    const formerNets = new Set([source, ...pins.map((pin) => formerNetOf(this.before, pin))]);
    return this.scaled(
      net,
      course,
      [...formerNets].filter((each) => hasRealWires(origin, each)),
    );
  }

  /** The former net of the nearest driver upstream that is not new. */
  private sourceOf(driver: PinId): NetId {
    const { before, after } = this;
    const passed = new Set<PinId>();
    let pin = driver;
    while (pin >= before.pinCount && !passed.has(pin)) {
      passed.add(pin);
      const net = after.pinNet[this.repeaterPin(after.pinOwner[pin], 'input')] ?? NONE;
      pin = (net === NONE ? [] : after.pinsOf(net)).findLast((each) => after.canDrive(each)) ?? NONE;
    }
    return pin === NONE ? NONE : formerNetOf(before, pin);
  }

  /** Null if a pin has come from another net. */
  private terminalsOn(source: NetId, pins: PinId[]): Terminal[] | null {
    const { before, after, known } = this;
    const { tree } = known.treeOf(source);
    const terminals: Terminal[] = [];
    for (const pin of pins) {
      const isNew = pin >= before.pinCount;
      const former = isNew ? NONE : this.formerPinOn(source, pin);
      const tap = isNew ? this.tapOfRepeater(source, after.pinOwner[pin]) : this.tapOfPin(source, former);
      if (!tap) return null;
      const place = placeOf(after, pin);
      const distance = manhattan(place, isNew ? pointOfTap(tree, tap) : placeOf(before, former));
      terminals.push({ ...place, pin, tap, stub: known.stub(distance || 0, isNew) });
    }
    return terminals;
  }

  /** The pin itself or, after a swap, the other pin of its cell; NONE if neither was on that net. */
  private formerPinOn(source: NetId, pin: PinId): PinId {
    const { before } = this;
    if (before.pinNet[pin] === source) return pin;
    if (before.isPort(pin)) return NONE;
    return before.pinsOfInstance(before.pinOwner[pin]).find((other) => before.pinNet[other] === source) ?? NONE;
  }

  /** A pin that the parasitics lack hangs on the driver. */
  private tapOfPin(source: NetId, former: PinId): Tap | null {
    return former === NONE ? null : { node: this.known.treeOf(source).nodeOfPin.get(former) ?? 0, share: 0 };
  }

  /**
   * A new repeater cuts the way from the driver to its sinks at the point nearest to it. Without a place, it sits where
   * that way leaves the other sinks' wires.
   */
  private tapOfRepeater(source: NetId, repeater: InstanceId): Tap | null {
    const { tree } = this.known.treeOf(source);
    const taps = this.sinksBehind(repeater).map((pin) => this.tapOfPin(source, this.formerPinOn(source, pin)));
    if (taps.length === 0 || taps.includes(null)) return null;
    const fork = taps.map((tap) => tap!.node).reduce((a, b) => commonAncestor((node) => tree[node].parent, a, b));
    const way = [fork];
    while (way.at(-1) !== 0) way.push(tree[way.at(-1)!].parent);
    const place = placeOf(this.after, this.repeaterPin(repeater, 'input'));
    if (!Number.isNaN(place.x + tree[0].x))
      return leastBy(
        way.map((node) => nearestTap(tree, node, place)),
        (tap) => manhattan(place, pointOfTap(tree, tap)),
      );
    const pinsBelow = tree.map(({ pin }): number => (pin === NONE ? 0 : 1));
    for (let node = tree.length - 1; node > 0; node--) pinsBelow[tree[node].parent] += pinsBelow[node];
    return { node: way.find((node) => pinsBelow[node] > taps.length) ?? 0, share: 0 };
  }

  /** The pins of the origin that a new repeater drives, also through other new ones. */
  private sinksBehind(repeater: InstanceId): PinId[] {
    const { before, after } = this;
    const sinks: PinId[] = [];
    const repeaters = new Set([repeater]);
    for (const each of repeaters) {
      const net = after.pinNet[this.repeaterPin(each, 'output')] ?? NONE;
      for (const pin of net === NONE ? [] : after.pinsOf(net)) {
        if (pin < before.pinCount) sinks.push(pin);
        else repeaters.add(after.pinOwner[pin]);
      }
    }
    return sinks;
  }

  private repeaterPin(instance: InstanceId, end: 'input' | 'output'): PinId {
    const repeater = repeaterOf(this.after.cellOf(instance));
    return repeater ? this.after.instanceFirstPin[instance] + repeater[end] : NONE;
  }

  /** As much wire as the former nets had costs what theirs did, and any more what the design's wires do on average. */
  private scaled(net: NetId, course: Course, formerNets: NetId[]): WireTree {
    const { design, known } = this;
    const sum = (totalsOf: (net: NetId) => Totals): Totals => {
      const all = formerNets.map(totalsOf);
      return mapTotals((figure) => sumOf(all, (each) => each[figure]));
    };
    const real = sum((each) => known.totalsOf(each));
    const was = sum((each) => (design.routes.has(net) ? known.modelOf(each) : known.estimateOf(each).model));
    const is = modelOfCourse(design, net, course);
    const factors = mapTotals((figure) =>
      is[figure] <= was[figure]
        ? real[figure] / was[figure] || 0
        : (real[figure] + (is[figure] - was[figure]) * known.calibration.overModel[figure]) / is[figure],
    );
    const modelAt = modelOfEdge(design, net, course);
    return Array.from({ length: course.size }, (_, node) => {
      const place = { x: course.x[node], y: course.y[node], parent: course.parent[node], pin: course.pin[node] };
      const length = node === 0 ? 0 : edgeLength(course, node);
      const { resistance, capacitance } = mapTotals((figure) =>
        length > 0 ? factors[figure] * modelAt(node)[figure] : 0,
      );
      return { ...place, length, resistance, near: capacitance / 2, far: capacitance / 2 };
    });
  }
}

function placeOf(netlist: Netlist, pin: PinId): Point {
  return { x: netlist.pinX(pin), y: netlist.pinY(pin) };
}

function nearestTap(tree: WireTree, node: number, { x, y }: Point): Tap {
  const [lower, upper] = [tree[node], tree[tree[node].parent] ?? tree[node]];
  const [across, up] = [upper.x - lower.x, upper.y - lower.y];
  const share = ((x - lower.x) * across + (y - lower.y) * up) / (across ** 2 + up ** 2) || 0;
  return { node, share: Math.max(0, Math.min(1, share)) };
}
