import type { Design } from '../../design/design.js';
import { layersOfNet } from '../../design/layersOfNet.js';
import { EARLY, LATE } from '../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import { grow } from '../../util/grow.js';
import type { ClockNetwork } from '../graph/clockNetwork.js';
import { TimingGraph } from '../graph/timingGraph.js';
import { InheritedWires } from '../inherited/inheritedWires.js';
import { fillRcTree, layAlong, lengthOfTree, type WireTree } from '../inherited/wireTree.js';
import { courseOf, lengthOfCourse, RcTree } from './rcTree.js';
import { spanParasitics } from './spanParasitics.js';
import { viaStacks } from './viaStacks.js';

/**
 * Chooses what a net is timed with: a load set by a constraint, else parasitics, else what it inherits from the
 * design's origin, else its route or an estimate.
 */
export class NetWiring {
  private readonly tree = new RcTree();
  private readonly viaStacks: number[] | null;
  private readonly inherited: InheritedWires | null;
  private readonly fixedLoads = new Map<NetId, [late: number | null, early: number | null]>();
  /** By net: µm of the course that it was last timed with, or NaN. It saves building each tree again for its length. */
  private timedLength: Float64Array = new Float64Array(0);

  constructor(
    private readonly design: Design,
    private readonly graph: TimingGraph,
    private readonly clocks: ClockNetwork,
    origin: Design | null,
  ) {
    this.inherited = origin && InheritedWires.of(design, origin);
    this.viaStacks = viaStacks(design.wires);
    for (const { net, capacitance, minMax } of design.constraints.netLoads) {
      const id = design.netlist.findNet(net);
      const [late, early] = this.fixedLoads.get(id) ?? [null, null];
      this.fixedLoads.set(id, [minMax === EARLY ? late : capacitance, minMax === LATE ? early : capacitance]);
    }
  }

  differsByMinMax(net: NetId): boolean {
    const fixed = this.fixedLoads.size > 0 ? this.fixedLoads.get(net) : undefined;
    return fixed !== undefined && fixed[0] !== fixed[1];
  }

  /** Null for an ideal wire. The tree is only good until the next call, and may lack pins. */
  treeOf(net: NetId, driver: PinId, minMax = LATE): RcTree | null {
    const { design, tree } = this;
    this.forget(net);
    const fixedLoad = this.fixedLoads.get(net)?.[minMax >> 1] ?? null;
    if (fixedLoad !== null) {
      tree.size = 0;
      tree.add(NONE, driver, 0, 0, fixedLoad);
      return tree;
    }
    const parasitics = design.parasitics.get(net);
    if (parasitics) {
      spanParasitics(parasitics, driver, tree);
      return tree;
    }
    const inherited = this.inherited?.treeOf(net, driver);
    if (inherited) {
      fillRcTree(tree, inherited);
      return tree;
    }
    if (!design.routes.has(net)) {
      const { resistance, capacitance } = design.wires.layers[this.layerOf(driver)];
      // An ideal clock stands for a tree that is not built yet, so an estimate of its net would mean nothing.
      if ((resistance === 0 && capacitance === 0) || this.clocks.isOnlyIdeal(driver)) return null;
    }
    const course = courseOf(design, net, driver);
    if (!course) return null;
    tree.fillFromCourse(course, layersOfNet(design, net), this.layerOf(driver), this.viaStacks);
    if (net >= this.timedLength.length) this.timedLength = grow(this.timedLength, design.netlist.netCount, NaN);
    if (this.graph.netDriver[net] === driver) this.timedLength[net] = lengthOfCourse(course);
    return tree;
  }

  /** Call it for every net that an edit touches. */
  forget(net: NetId): void {
    if (net < this.timedLength.length) this.timedLength[net] = NaN;
  }

  /** µm; null where a pin is not placed. */
  lengthOf(net: NetId, root: PinId): number | null {
    if (this.timedLength[net] >= 0) return this.timedLength[net];
    const inherited = this.inheritedTree(net, root);
    const length = inherited ? lengthOfTree(inherited) : this.design.parasitics.get(net)?.length;
    if (length) return length;
    const course = courseOf(this.design, net, root);
    return course && lengthOfCourse(course);
  }

  /** With the places of its nodes. Null for an ideal wire. */
  wireTreeOf(net: NetId, driver: PinId): WireTree | null {
    const inherited = this.inheritedTree(net, driver);
    const tree = inherited ? null : this.treeOf(net, driver);
    return tree ? layAlong(tree, courseOf(this.design, net, driver)) : inherited;
  }

  private inheritedTree(net: NetId, driver: PinId): WireTree | null {
    return this.design.parasitics.has(net) ? null : (this.inherited?.treeOf(net, driver) ?? null);
  }

  private layerOf(driver: PinId): number {
    return this.clocks.contains(driver) ? this.design.wires.clockLayer : this.design.wires.signalLayer;
  }
}
