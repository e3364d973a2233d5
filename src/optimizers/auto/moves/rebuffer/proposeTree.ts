import { NONE, type CellId } from '../../../../design/netlist.js';
import { loadAtSlew, type LinearGate } from '../../../../design/repeaterLibrary.js';
import { SiteTree } from '../../../net/siteTree.js';
import { HullStep, type DriveLimits, type WeightedTree } from '../../../tree/hull/hullStep.js';
import { priced } from '../../../tree/hull/relaxedNet.js';
import type { Visit } from '../../relax/visit.js';
import { BufferTree, treeOfStages, type LogicalNet, type StageEnd } from '../../sketch/logicalNet.js';
import { REBUFFER } from '../../tuning.js';
import { Topologies, type Topology } from './topologies.js';

/** Proposes a new tree and driver size for a net, by the Lagrangian step on one topology. */
export class TreeProposer {
  private readonly step = new HullStep();
  private readonly problem: WeightedTree;
  private readonly capacitance: number[] = [];
  private readonly weight: number[] = [];
  private readonly repeaterAt: number[] = [];
  /** Of the step's repeaters. */
  private readonly cells: CellId[] = [];
  /** The step's one layer, which takes each net's figures in turn. */
  private readonly wire = { resistance: 0, capacitance: 0, cost: 0 };

  constructor(private readonly topologies: Topologies) {
    this.problem = {
      tree: new SiteTree(0, 0, 0, 'estimated'),
      capacitance: this.capacitance,
      weight: this.weight,
      inverted: null,
      repeaters: [],
      layers: [this.wire],
      layerChoices: null,
      leastResistance: 0,
      slewLimit: Infinity,
      slewPerElmore: NaN,
    };
  }

  offer(visit: Visit, cells: CellId[], isFresh: boolean): void {
    const { problem, step } = this;
    const { sketch, net } = visit;
    problem.slewPerElmore = sketch.facts.swing.slewPerElmore;
    const multiplier = this.weigh(visit);
    const topology = isFresh ? this.topologies.fresh(net, this.urgencies(net)) : this.topologies.present(net);
    problem.tree = topology.tree;
    problem.inverted = net.inverted;
    this.wire.resistance = net.wire.resistance;
    this.wire.capacitance = net.wire.capacitance;
    const share = net.limitShare * (1 - REBUFFER.slewCaution * sketch.work.random() ** 2);
    let slewLimit = sketch.facts.offeredCells.reduce(
      (most, cell) => Math.max(most, sketch.facts.maxInputSlew[cell]),
      0,
    );
    for (const pin of net.sinks) slewLimit = Math.min(slewLimit, sketch.slewLimit[pin]);
    problem.slewLimit = share * slewLimit;
    this.chooseRepeaters(visit, share);
    step.climb(problem);
    if (step.lightest === NONE) return;

    let best = { cost: Infinity, candidate: step.lightest, cell: cells[0] };
    for (const cell of cells) {
      const line = this.lineOf(visit, cell, share);
      const candidate = step.best(multiplier * line.resistance, line);
      if (candidate === NONE) continue;
      const cost =
        step.costOf(candidate) +
        visit.lagrangian.ofCell(net, cell) +
        multiplier * (line.intrinsic + line.resistance * step.loadOf(candidate));
      if (cost < best.cost) best = { cost, candidate, cell };
    }
    const tree = this.treeOf(visit, topology, best.candidate);
    if (tree !== net.tree || best.cell !== cells[0]) visit.offer(tree, best.cell);
  }

  /** The step gets the lightest of each kind, those in use, and a seeded share of the rest. */
  private chooseRepeaters({ sketch: { facts, work }, net: { tree, sinks } }: Visit, share: number): void {
    const { repeaters } = this.problem;
    let load = 0;
    for (let node = 1; node < tree.size; node++)
      load +=
        this.wire.capacitance *
        (Math.abs(tree.x[node] - tree.x[tree.parent[node]]) + Math.abs(tree.y[node] - tree.y[tree.parent[node]]));
    for (let sink = 0; sink < sinks.length; sink++) load += this.capacitance[sink];
    repeaters.length = this.cells.length = 0;
    let kinds = 0;
    for (let at = 0; at < facts.offered.length; at++) {
      const [repeater, cell] = [facts.offered[at], facts.offeredCells[at]];
      const kind = repeater.inverting ? 1 : 2;
      const isWanted =
        (kinds & kind) === 0 ||
        (2 * repeater.inputCapacitance < load && work.random() * facts.offered.length < REBUFFER.repeaterChoices) ||
        tree.cell.includes(cell);
      if (!isWanted) continue;
      kinds |= kind;
      repeater.maxLoad = share * facts.maxLoad[cell];
      repeaters.push(repeater);
      this.cells.push(cell);
    }
  }

  /** A sink's multiplier is tiny until its slack is nearly gone, so it gets a seeded price on that slack as well. */
  private weigh({ sketch, multipliers, others, net: { sinks, tree } }: Visit): number {
    const { weight } = this;
    const { base, least, range } = REBUFFER.slackPrice;
    const { required, arrival, facts, work } = sketch;
    const stake = ((facts.unitCost + tree.cost) * base ** (range * work.random() + least)) / sinks.length;
    const boost = 2 ** (2 * work.random() - 1);
    let sum = 0;
    for (let sink = 0; sink < sinks.length; sink++) {
      const [rise, fall] = [2 * sinks[sink], 2 * sinks[sink] + 1];
      const slack = Math.min(required[rise] - arrival[rise], required[fall] - arrival[fall]);
      const ofSlew = (multipliers.slewCost[rise] + multipliers.slewCost[fall]) * 0.5;
      let multiplier = multipliers.multiplier[rise] + multipliers.multiplier[fall];
      // A picosecond here is as many more in another scene as that is slower.
      for (const { multipliers: theirs, sketch: other } of others)
        multiplier += ((theirs.multiplier[rise] + theirs.multiplier[fall]) * other.facts.unitDelay) / facts.unitDelay;
      this.capacitance[sink] = sketch.capacitance[sinks[sink]];
      sum += weight[sink] =
        boost * (multiplier + ofSlew) + stake / (Math.max(0, slack) + work.repeaters.typicalSlew + 1e-3);
    }
    return sum;
  }

  private urgencies({ sinks }: LogicalNet): number[] {
    const logs = sinks.map((_, sink) => Math.log(this.weight[sink] + 1e-300));
    const top = logs.reduce((a, b) => Math.max(a, b));
    return logs.map((log) => Math.max(0, 1 + (log - top) / REBUFFER.urgencyRange));
  }

  /** The driver's tangent at about the load that suits it, with what its slew costs the next gate. */
  private lineOf({ sketch, timer, multipliers, net }: Visit, cell: CellId, share: number): LinearGate & DriveLimits {
    const { slewWeight } = sketch.work.repeaters;
    const { firstArc, endArc } = net;
    const load = Math.min(net.load, REBUFFER.tangentLoad * sketch.facts.offered[0].inputCapacitance);
    timer.drive(net, cell, load, 0);
    let [delay, resistance, slewResistance] = [0, 0, 0];
    for (let arc = firstArc; arc < endArc; arc++) {
      const [at, part] = [arc - firstArc, multipliers.share[arc] / 2];
      delay += part * (timer.arcDelay[at] + slewWeight * timer.gateSlew[sketch.arcKind[arc] & 1]);
      resistance += part * (timer.arcSlopes[4 * at + 1] + slewWeight * timer.arcSlopes[4 * at + 3]);
      slewResistance = Math.max(slewResistance, timer.arcSlopes[4 * at + 3]);
    }
    const slewIntrinsic = Math.max(timer.gateSlew[0], timer.gateSlew[1]) - slewResistance * load;
    const line = {
      intrinsic: delay - resistance * load,
      resistance,
      slewIntrinsic,
      slewResistance,
      inverting: false,
      inputCapacitance: 0,
      maxLoad: 0,
    };
    const maxLoad = Math.min(
      share * sketch.driverLimit(net, cell, 'capacitance'),
      loadAtSlew(line, share * sketch.driverLimit(net, cell, 'slew')),
    );
    return priced(line, 0, maxLoad, sketch.driverLimit(net, cell, 'fanout'));
  }

  private treeOf({ sketch, net }: Visit, { tree, instance }: Topology, candidate: number): BufferTree {
    const { facts, netlist, work } = sketch;
    const { tree: old, sinks } = net;
    const { repeaterAt } = this;
    let count = 0;
    for (let node = 0; node < tree.size; node++) repeaterAt[node] = NONE;
    this.step.forEachChoice(candidate, (node, choice) => {
      repeaterAt[node] = this.cells[choice];
      count++;
    });
    if (count === 0 && old.repeaters === 0) return old;

    const gates: StageEnd[] = [{ x: tree.x[0], y: tree.y[0], sink: NONE, cell: NONE, instance: NONE, loads: [] }];
    for (let node = 1; node < tree.size; node++) {
      let gate = gates[tree.parent[node]];
      const [cell, sink] = [repeaterAt[node], tree.sink[node]];
      if (cell !== NONE) {
        const existing = instance.get(node) ?? NONE;
        const isKept = existing !== NONE && work.sizesOf(netlist.instanceCell[existing]).includes(cell);
        gate.loads.push(
          (gate = {
            x: tree.x[node],
            y: tree.y[node],
            sink: NONE,
            cell,
            instance: isKept ? existing : NONE,
            loads: [],
          }),
        );
      }
      // A detour may have taken the node away from its pin.
      if (sink !== NONE)
        gate.loads.push({
          x: netlist.pinX(sinks[sink]) || 0,
          y: netlist.pinY(sinks[sink]) || 0,
          sink,
          cell: NONE,
          instance: NONE,
          loads: [],
        });
      gates.push(gate);
    }
    return treeOfStages(gates[0], facts);
  }
}
