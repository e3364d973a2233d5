import { NONE, type CellId } from '../../../design/netlist.js';
import { loadAtSlew, type LinearGate } from '../../../design/repeaterLibrary.js';
import { SiteTree } from '../../net/siteTree.js';
import { HullStep, type DriveLimits, type WeightedTree } from '../../tree/hull/hullStep.js';
import { priced } from '../../tree/hull/relaxedNet.js';
import { SignalTree, treeOfStages, type Signal, type StageEnd } from '../sketch/signal.js';
import { SignalTimer } from '../sketch/signalTimer.js';
import { Sketch } from '../sketch/sketch.js';
import { Multipliers } from './multipliers.js';
import { SignalCost } from './signalCost.js';
import { Topologies, type Topology } from './topologies.js';

/** About this many of the library's repeaters are offered at a time. */
const USUAL_CHOICES = 10;

/** Proposes a new tree and driver size for a signal, by the Lagrangian step on one topology. */
export class Rebuffer {
  private readonly step = new HullStep();
  private readonly net: WeightedTree;
  private readonly capacitance: number[] = [];
  private readonly weight: number[] = [];
  private readonly repeaterAt: number[] = [];
  /** Of the step's repeaters. */
  private readonly cells: CellId[] = [];
  /** The step's one layer, which takes each signal's figures in turn. */
  private readonly wire = { resistance: 0, capacitance: 0, cost: 0 };

  constructor(
    private readonly sketch: Sketch,
    private readonly multipliers: Multipliers,
    private readonly timer: SignalTimer,
    private readonly cost: SignalCost,
    private readonly topologies: Topologies,
  ) {
    const { facts } = sketch;
    this.net = {
      tree: new SiteTree(0, 0, 0, 'estimated'),
      capacitance: this.capacitance,
      weight: this.weight,
      inverted: null,
      repeaters: [],
      layers: [this.wire],
      layerChoices: null,
      leastResistance: 0,
      slewLimit: Infinity,
      slewPerElmore: facts.swing.slewPerElmore,
    };
  }

  propose(signal: Signal, cells: CellId[], isFresh: boolean): { tree: SignalTree; cell: CellId } | null {
    const { sketch, net, step } = this;
    const flow = this.weigh(signal);
    const topology = isFresh ? this.topologies.fresh(signal, this.urgencies(signal)) : this.topologies.present(signal);
    net.tree = topology.tree;
    net.inverted = signal.inverted;
    this.wire.resistance = signal.wire.resistance;
    this.wire.capacitance = signal.wire.capacitance;
    // The step's slews are estimates too, so it aims a little lower than the sketch allows, by a varying amount.
    const share = signal.allowance * (1 - 0.25 * sketch.work.random() ** 2);
    let slewLimit = sketch.facts.offeredCells.reduce(
      (most, cell) => Math.max(most, sketch.facts.maxInputSlew[cell]),
      0,
    );
    for (const pin of signal.sinks) slewLimit = Math.min(slewLimit, sketch.slewLimit[pin]);
    net.slewLimit = share * slewLimit;
    this.chooseRepeaters(signal, share);
    step.climb(net);
    if (step.lightest === NONE) return null;

    let best = { cost: Infinity, candidate: step.lightest, cell: cells[0] };
    for (const cell of cells) {
      const line = this.lineOf(signal, cell, share);
      const candidate = step.best(flow * line.resistance, line);
      if (candidate === NONE) continue;
      const cost =
        step.costOf(candidate) +
        this.cost.ofCell(signal, cell) +
        flow * (line.intrinsic + line.resistance * step.loadOf(candidate));
      if (cost < best.cost) best = { cost, candidate, cell };
    }
    const tree = this.treeOf(signal, topology, best.candidate);
    return tree === signal.tree && best.cell === cells[0] ? null : { tree, cell: best.cell };
  }

  /** The step's time goes with the repeaters, so it gets the lightest of each kind, those in use, and a seeded share of the rest. */
  private chooseRepeaters({ tree, sinks }: Signal, share: number): void {
    const { facts, work } = this.sketch;
    const { repeaters } = this.net;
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
        (2 * repeater.inputCapacitance < load && work.random() * facts.offered.length < USUAL_CHOICES) ||
        tree.cell.includes(cell);
      if (!isWanted) continue;
      kinds |= kind;
      repeater.maxLoad = share * facts.maxLoad[cell];
      repeaters.push(repeater);
      this.cells.push(cell);
    }
  }

  /** A sink's multiplier is tiny until its slack is nearly gone, so it gets a seeded price on that slack as well. */
  private weigh({ sinks, tree }: Signal): number {
    const { sketch, multipliers, weight } = this;
    const { required, arrival, facts, work } = sketch;
    const stake = ((facts.unitArea + tree.area) * 20 ** (1.6 * work.random() - 1.3)) / sinks.length;
    const boost = 2 ** (2 * work.random() - 1);
    let sum = 0;
    for (let sink = 0; sink < sinks.length; sink++) {
      const [rise, fall] = [2 * sinks[sink], 2 * sinks[sink] + 1];
      const slack = Math.min(required[rise] - arrival[rise], required[fall] - arrival[fall]);
      const ofSlew = (multipliers.slewCost[rise] + multipliers.slewCost[fall]) * 0.5;
      this.capacitance[sink] = sketch.capacitance[sinks[sink]];
      sum += weight[sink] =
        boost * (multipliers.flow[rise] + multipliers.flow[fall] + ofSlew) +
        stake / (Math.max(0, slack) + work.repeaters.typicalSlew + 1e-3);
    }
    return sum;
  }

  private urgencies({ sinks }: Signal): number[] {
    const logs = sinks.map((_, sink) => Math.log(this.weight[sink] + 1e-300));
    const top = logs.reduce((a, b) => Math.max(a, b));
    return logs.map((log) => Math.max(0, 1 + (log - top) / 5));
  }

  /** The driver's tangent at about the load that suits it, with what its slew costs the next gate. */
  private lineOf(signal: Signal, cell: CellId, share: number): LinearGate & DriveLimits {
    const { sketch, timer } = this;
    const { slewWeight } = sketch.work.repeaters;
    const { firstArc, endArc } = signal;
    const load = Math.min(signal.load, 20 * sketch.facts.offered[0].inputCapacitance);
    timer.drive(signal, cell, load, 0);
    let [delay, resistance, slewResistance] = [0, 0, 0];
    for (let arc = firstArc; arc < endArc; arc++) {
      const [at, part] = [arc - firstArc, this.multipliers.share[arc] / 2];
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
      share * sketch.driverLimit(signal, cell, 'capacitance'),
      loadAtSlew(line, share * sketch.driverLimit(signal, cell, 'slew')),
    );
    return priced(line, 0, maxLoad, sketch.driverLimit(signal, cell, 'fanout'));
  }

  private treeOf({ tree: old, sinks }: Signal, { tree, instance }: Topology, candidate: number): SignalTree {
    const { facts, netlist } = this.sketch;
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
        const standing = instance.get(node) ?? NONE;
        const isKept = standing !== NONE && this.sketch.work.sizesOf(netlist.instanceCell[standing]).includes(cell);
        gate.loads.push(
          (gate = {
            x: tree.x[node],
            y: tree.y[node],
            sink: NONE,
            cell,
            instance: isKept ? standing : NONE,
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
    return treeOfStages(gates[0], facts.cells);
  }
}
