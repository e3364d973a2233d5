import { hasRealWires, type Design } from '../../design/design.js';
import { layersOfNet } from '../../design/layersOfNet.js';
import { PS_PER_OHM_FF } from '../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import { estimateTree } from '../../layout/estimateTree.js';
import { sumOf } from '../../util/totals.js';
import { courseOf, edgeLength, lengthOfCourse, RcTree, type Course } from '../delay/rcTree.js';
import { spanParasitics } from '../delay/spanParasitics.js';
import { viaStacks } from '../delay/viaStacks.js';
import { layAlong, type Wire, type WireTree } from './wireTree.js';

/** Ω and fF of a whole net. */
export interface Totals {
  resistance: number;
  capacitance: number;
}

/** What new wire costs in a design, by the wires that it has. */
interface Calibration {
  perMicron: Totals;
  /** Of reaching one more pin. */
  perPin: Totals;
  /** The real figures over those that the layers' own give for the same courses. */
  overModel: Totals;
}

/** The shortest nets are all pin access. This share of a design's nets counts as such. */
const SHORTEST_SHARE = 0.1;

const FIGURES = ['resistance', 'capacitance'] as const;

export function mapTotals(valueOf: (figure: keyof Totals) => number): Totals {
  return { resistance: valueOf('resistance'), capacitance: valueOf('capacitance') };
}

/** The real wires of a design that does not change. */
export class KnownWires {
  private readonly rc = new RcTree();
  private readonly viaStacks: number[] | null;
  private readonly trees = new Map<NetId, { tree: WireTree; nodeOfPin: Map<PinId, number> }>();
  private readonly estimates = new Map<NetId, { length: number; model: Totals }>();
  private calibrated: Calibration | null = null;

  constructor(readonly design: Design) {
    this.viaStacks = viaStacks(design.wires);
  }

  /** The net must have real wires. */
  treeOf(net: NetId): { tree: WireTree; nodeOfPin: Map<PinId, number> } {
    if (!this.trees.has(net)) {
      const root = this.rootOf(net);
      const tree = layAlong(this.fill(net, root), courseOf(this.design, net, root));
      this.trees.set(net, { tree, nodeOfPin: new Map(tree.map(({ pin }, node) => [pin, node])) });
    }
    return this.trees.get(net)!;
  }

  /** Only good until the next call. */
  private fill(net: NetId, root: PinId): RcTree {
    const { design, rc } = this;
    const parasitics = design.parasitics.get(net);
    if (parasitics) spanParasitics(parasitics, root, rc);
    else rc.fillFromCourse(courseOf(design, net, root)!, layersOfNet(design, net), 0, this.viaStacks);
    return rc;
  }

  totalsOf(net: NetId): Totals {
    return totalsOfTree(this.fill(net, this.rootOf(net)));
  }

  /** µm; NaN without a placement. */
  private lengthOf(net: NetId): number {
    const course = courseOf(this.design, net, this.rootOf(net));
    return this.design.parasitics.get(net)?.length ?? (course ? lengthOfCourse(course) : NaN);
  }

  /** What the layers' figures give for the net's own course. */
  modelOf(net: NetId): Totals {
    return modelOfCourse(this.design, net, courseOf(this.design, net, this.rootOf(net)));
  }

  /** The same for a Steiner tree of its pins. */
  estimateOf(net: NetId): { length: number; model: Totals } {
    if (!this.estimates.has(net)) {
      const course = estimateTree(this.design.netlist, net, this.rootOf(net));
      const length = course ? lengthOfCourse(course) : 0;
      this.estimates.set(net, { length, model: modelOfCourse(this.design, net, course) });
    }
    return this.estimates.get(net)!;
  }

  /** New wire of this length, to a pin that may be new too. */
  stub(length: number, isNewPin: boolean): Wire {
    if (length === 0 && !isNewPin) return { length, resistance: 0, near: 0, far: 0 };
    const { perMicron, perPin } = this.calibration;
    const { resistance, capacitance } = mapTotals(
      (figure) => length * perMicron[figure] + (isNewPin ? perPin[figure] : 0),
    );
    return { length, resistance, near: capacitance / 2, far: capacitance / 2 };
  }

  get calibration(): Calibration {
    return (this.calibrated ??= this.calibrate());
  }

  private calibrate(): Calibration {
    const { design } = this;
    const nets = [...design.netlist.netNames.keys()]
      .filter((net) => hasRealWires(design, net) && design.netlist.pinsOf(net).length > 1)
      .map((net) => ({ real: this.totalsOf(net), model: this.modelOf(net), length: this.lengthOf(net) }));
    const placed = nets.filter(({ length }) => length > 0);
    const sum = (valueOf: (net: (typeof nets)[number]) => number): number => sumOf(placed, valueOf);
    const real = mapTotals((figure) => sum((net) => net.real[figure]));
    const shortest = (figure: keyof Totals): number =>
      nets.map((net) => net.real[figure]).sort((a, b) => a - b)[Math.floor(SHORTEST_SHARE * nets.length)] ?? 0;
    return {
      perMicron: mapTotals((figure) => real[figure] / sum(({ length }) => length) || 0),
      perPin: mapTotals((figure) => shortest(figure) / 2),
      overModel: mapTotals((figure) => real[figure] / sum(({ model }) => model[figure]) || 0),
    };
  }

  private rootOf(net: NetId): PinId {
    const { netlist } = this.design;
    const pins = netlist.pinsOf(net);
    return pins.find((pin) => netlist.canDrive(pin)) ?? pins[0] ?? NONE;
  }
}

/** The figures of the wire from a node of a course to its parent. A layer without any counts its µm instead. */
export function modelOfEdge(design: Design, net: NetId, course: Course): (node: number) => Totals {
  const layers = layersOfNet(design, net);
  return (node) => {
    const layer = layers[course.layer?.[node] ?? design.wires.signalLayer];
    return mapTotals((figure) => (layer[figure] || 1) * edgeLength(course, node));
  };
}

export function modelOfCourse(design: Design, net: NetId, course: Course | null): Totals {
  const totals = { resistance: 0, capacitance: 0 };
  if (!course) return totals;
  const modelAt = modelOfEdge(design, net, course);
  for (let node = 1; node < course.size; node++) {
    const model = modelAt(node);
    for (const figure of FIGURES) totals[figure] += model[figure];
  }
  return totals;
}

function totalsOfTree({ size, resistance, capacitance }: RcTree): Totals {
  const sum = (values: Float64Array): number => sumOf(values.subarray(0, size), (value) => value);
  return { resistance: sum(resistance) / PS_PER_OHM_FF, capacitance: sum(capacitance) };
}
