import type { Design } from '../../design/design.js';
import { ScopeTree, type ScopeId, type WireId } from '../../design/hierarchy.js';
import type { ModulePin } from '../../design/hierarchyWiring.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import { groupBy } from '../../util/groupBy.js';
import { NetlistNames } from '../verilog/netlistNames.js';

interface Connections {
  names: NetlistNames;
  pinsOfScope: Map<ScopeId, number[]>;
  pinsAt: Map<WireId, PinId[]>;
}

/** The modules' instances and their pins, as `design.v` has them. The pins are worked out when a constraint asks. */
export class ModuleObjects {
  /** The full names of the modules' instances. */
  readonly modules: string[];
  private readonly tree: ScopeTree;
  private known?: Connections;

  constructor(private readonly design: Design) {
    const tree = (this.tree = new ScopeTree(design.netlist, design.hierarchy));
    this.modules = tree.scopes.map((_, scope) => tree.pathOf(scope)).slice(1);
  }

  get pins(): ModulePin[] {
    return this.connections.names.wiring.modulePins;
  }

  nameOf(pin: ModulePin): string {
    return this.tree.scopes[pin.scope].prefix + this.connections.names.modulePin(pin);
  }

  /** Indices into `pins`. */
  pinsOfModule(module: number): number[] {
    return this.connections.pinsOfScope.get(module + 1) ?? [];
  }

  /** A full name, split where it enters a module. A pin's own name stays with its owner's. */
  levelsOf(name: string, isPin: boolean): string[] {
    const scope = this.tree.ofName(isPin ? name.slice(0, name.lastIndexOf('/')) : name);
    return this.tree.levelsOf(scope, this.tree.localName(scope, name));
  }

  /** The loads that a signal reaches by way of this pin. */
  loadsBehind(pin: ModulePin): PinId[] {
    const reached = this.pinsFrom(pin.direction === 'output' ? pin.outer : pin.inner, [pin]);
    return reached.filter((each) => !this.design.netlist.canDrive(each));
  }

  /** For a net whose wire a module's output drives: the loads behind that output. Else null. */
  pinsOnWire(net: NetId): PinId[] | null {
    const { names } = this.connections;
    const wire = names.wireOf(net);
    const isDriven = (pin: ModulePin): boolean =>
      this.pinsFrom(pin.inner, [pin]).some((each) => this.design.netlist.canDrive(each));
    const driving = names.wiring.modulePinsAt(wire).filter((pin) => pin.outer === wire && isDriven(pin));
    return driving.length === 0 ? null : this.pinsFrom(wire, driving);
  }

  private pinsFrom(start: WireId, barred: ModulePin[]): PinId[] {
    const { names, pinsAt } = this.connections;
    const wires = new Set([start]);
    for (const wire of wires)
      for (const pin of names.wiring.modulePinsAt(wire))
        if (!barred.includes(pin)) wires.add(names.wiring.across(pin, wire));
    wires.delete(NONE);
    return [...wires].flatMap((wire) => pinsAt.get(wire) ?? []);
  }

  private get connections(): Connections {
    if (this.known) return this.known;
    const names = new NetlistNames(this.design);
    const { modulePins, pinWire } = names.wiring;
    const pinsOfScope = groupBy(modulePins.keys(), (at) => modulePins[at].scope);
    return (this.known = { names, pinsOfScope, pinsAt: groupBy(pinWire.keys(), (pin) => pinWire[pin]) });
  }
}
