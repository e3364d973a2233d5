import { applyEdits } from './applyEdits.js';
import { cloneDesign, type Design } from './design.js';
import { Editor } from './editor.js';
import type { Edits } from './edits.js';
import { lastLevel } from './freshNames.js';
import { ScopeTree, TOP, type ScopeId } from './hierarchy.js';
import { NONE, type InstanceId, type NetId, type Netlist } from './netlist.js';
import { renameAdded, type Renaming } from './renameAdded.js';
import { SignalSources } from './signalSources.js';

const [OUTSIDE, INSIDE] = [0, 1];
/** Of a net that crosses a module's boundary. */
const COST = { throughOldPort: 1, throughNewPort: 4 };

/** A net, with the new repeaters on it and the nets that those drive. */
interface Branch {
  signal: number;
  /** The scopes of its other loads. */
  loads: Set<ScopeId>;
  repeaters: Repeater[];
}

interface Repeater {
  instance: InstanceId;
  scope: ScopeId;
  output: Branch;
}

/** The same edits, with each new repeater and net named for the module in which it needs the fewest new ports. */
export function namedForModules(original: Design, edits: Edits): Edits {
  if (!original.hierarchy || edits.addedInstances.length + edits.addedNets.length === 0) return edits;
  const design = cloneDesign(original);
  applyEdits(new Editor(design), edits);
  const { netlist } = design;
  const tree = new ScopeTree(netlist, design.hierarchy);
  const homes = new HomeFinder(netlist, tree, original.netlist.instanceCount).find();
  const scopeOfPin = (pin: number): ScopeId => homes.get(netlist.pinOwner[pin]) ?? tree.ofPin(pin);
  const rename = (name: string, scope: ScopeId): Renaming[number] => [
    name,
    tree.scopes[scope].prefix + lastLevel(name),
  ];
  return renameAdded(edits, [
    ...[...homes].map(([instance, scope]) => rename(netlist.instanceNames[instance], scope)),
    ...edits.addedNets.map((name) => {
      const scopes = netlist.pinsOf(netlist.findNet(name)).map(scopeOfPin);
      return rename(
        name,
        scopes.reduce((a, b) => tree.commonAncestor(a, b), scopes[0] ?? TOP),
      );
    }),
  ]);
}

/**
 * Takes the boundaries from the top down. At each one, dynamic programming over a tree of new repeaters decides which
 * of them go inside. In a tie they stay outside, where no shared module has to be copied for them.
 */
class HomeFinder {
  private readonly sources: SignalSources;

  constructor(
    private readonly netlist: Netlist,
    private readonly tree: ScopeTree,
    private readonly firstNew: InstanceId,
  ) {
    this.sources = new SignalSources(netlist);
  }

  find(): Map<InstanceId, ScopeId> {
    const { netlist, tree } = this;
    const homes = new Map<InstanceId, ScopeId>();
    for (const net of this.rootNets()) {
      const { branches, repeaters } = this.treeFrom(net);
      const source = tree.ofPin(this.sources.driversOf(net)[0] ?? netlist.netFirstPin[net]);
      const ends = new Set([source, ...branches.flatMap(({ loads }) => [...loads])]);
      const boundaries = new Set([...ends].flatMap((scope) => tree.pathTo(scope)));
      for (const scope of [...boundaries].sort((a, b) => a - b)) this.moveInto(scope, source, branches);
      for (const { instance, scope } of repeaters) homes.set(instance, scope);
    }
    return homes;
  }

  /** The nets on which a tree of new repeaters hangs. */
  private rootNets(): Set<NetId> {
    const { netlist } = this;
    const [inputs, outputs] = [new Set<NetId>(), new Set<NetId>()];
    for (let instance = this.firstNew; instance < netlist.instanceCount; instance++) {
      const nets = this.netsOf(instance);
      if (nets) [inputs, outputs].forEach((set, end) => set.add(nets[end]));
    }
    return new Set([...inputs].filter((net) => !outputs.has(net)));
  }

  /** Null for anything but a new repeater with both pins connected, which alone drives its output. */
  private netsOf(instance: InstanceId): [input: NetId, output: NetId] | null {
    const { instanceCell, instanceFirstPin, pinNet } = this.netlist;
    const repeater = instance >= this.firstNew && this.sources.repeaters[instanceCell[instance]];
    if (!repeater) return null;
    const [input, output] = [repeater.input, repeater.output].map((pin) => pinNet[instanceFirstPin[instance] + pin]);
    return input !== NONE && output !== NONE && this.sources.driversOf(output).length === 1 ? [input, output] : null;
  }

  /** A branch comes before those that it drives. */
  private treeFrom(root: NetId): { branches: Branch[]; repeaters: Repeater[] } {
    const { netlist } = this;
    const branches = new Map<NetId, Branch>();
    const add = (net: NetId): Branch => {
      const branch = { signal: this.sources.at(netlist.netFirstPin[net]), loads: new Set<ScopeId>(), repeaters: [] };
      branches.set(net, branch);
      return branch;
    };
    add(root);
    for (const [net, { loads, repeaters }] of branches)
      for (const pin of netlist.pinsOf(net).filter((each) => !netlist.canDrive(each))) {
        const instance = netlist.pinOwner[pin];
        const nets = this.netsOf(instance);
        if (nets) repeaters.push({ instance, scope: TOP, output: add(nets[1]) });
        else loads.add(this.tree.ofPin(pin));
      }
    const all = [...branches.values()];
    return { branches: all, repeaters: all.flatMap(({ repeaters }) => repeaters) };
  }

  /** Only those repeaters that have come as far as the scope's parent can go in. */
  private moveInto(scope: ScopeId, source: ScopeId, branches: Branch[]): void {
    const { tree } = this;
    const { parent } = tree.scopes[scope];
    const sideOf = (each: ScopeId): number => (tree.contains(scope, each) ? INSIDE : OUTSIDE);
    /** By the side of a branch's driver: the least cost of it and all below it, and whether it then crosses. */
    const best = new Map<Branch, { cost: number; crosses: boolean }[]>();
    const costAt = ({ scope: now, output }: Repeater, side: number): number =>
      side === INSIDE && now !== parent ? Infinity : best.get(output)![side].cost;
    const betterSide = (each: Repeater): number => (costAt(each, INSIDE) < costAt(each, OUTSIDE) ? INSIDE : OUTSIDE);
    for (const branch of branches.toReversed()) {
      const total = (sideOfEach: (each: Repeater) => number): number =>
        branch.repeaters.reduce((sum, each) => sum + costAt(each, sideOfEach(each)), 0);
      const choices = [OUTSIDE, INSIDE].map((side) => {
        const crossing = this.crossingCost(scope, branch.signal, side) + total(betterSide);
        const staying = [...branch.loads].every((load) => sideOf(load) === side) ? total(() => side) : Infinity;
        const crosses = crossing < staying || (crossing === staying && side === INSIDE);
        return { cost: Math.min(crossing, staying), crosses };
      });
      best.set(branch, choices);
    }
    const sides = new Map([[branches[0], sideOf(source)]]);
    for (const [branch, side] of sides)
      for (const repeater of branch.repeaters) {
        const own = best.get(branch)![side].crosses ? betterSide(repeater) : side;
        if (own === INSIDE) repeater.scope = scope;
        sides.set(repeater.output, own);
      }
  }

  private crossingCost(scope: ScopeId, signal: number, from: number): number {
    const { signals } = this.tree.scopes[scope];
    const { ports } = this.tree.moduleOf(scope);
    for (let at = signals.indexOf(signal); at >= 0; at = signals.indexOf(signal, at + 1))
      if (ports[at].direction !== (from === INSIDE ? 'input' : 'output')) return COST.throughOldPort;
    return COST.throughNewPort;
  }
}
