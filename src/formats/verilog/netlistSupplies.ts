import type { Design, NetlistSupplies } from '../../design/design.js';
import { ScopeTree, type WireId } from '../../design/hierarchy.js';
import { NetUse, NONE, type InstanceId } from '../../design/netlist.js';
import { SupplyChooser, type Hookup } from '../../design/supplyChooser.js';

/** Collects the supply connections of a netlist while it is flattened. */
export class SupplyRecorder {
  private readonly bitsOf = new Map<string, [pin: string, bit: number][]>();

  /** Without a connection, this only notes that the netlist holds the instance. */
  note(instance: string, ...connections: [pin: string, bit: number][]): void {
    this.bitsOf.set(instance, [...(this.bitsOf.get(instance) ?? []), ...connections]);
  }

  /** `useOf` tells the constant of a bit that is tied, and reaches no signal pin. */
  finish(
    instanceCount: number,
    netName: (bit: number) => string,
    useOf: (bit: number) => number,
  ): NetlistSupplies | undefined {
    if (this.bitsOf.size === 0) return undefined;
    const supplies: NetlistSupplies = { hookups: [], hookupsOf: new Map(), levels: new Map(), instanceCount };
    const nameOf = (bit: number): string => {
      if (useOf(bit) !== NetUse.signal) supplies.levels.set(netName(bit), Number(useOf(bit) === NetUse.one));
      return netName(bit);
    };
    const indices = new Map<string, number>();
    for (const [instance, connections] of this.bitsOf) {
      const hookups = connections.map(([pin, bit]): Hookup => [pin, nameOf(bit)]);
      const key = JSON.stringify(hookups);
      if (!indices.has(key)) indices.set(key, supplies.hookups.push(hookups) - 1);
      supplies.hookupsOf.set(instance, indices.get(key)!);
    }
    return supplies;
  }
}

export function withSupplies(design: Design, supplies: NetlistSupplies | undefined): Design {
  return supplies ? { ...design, verbatim: { ...design.verbatim, supplies } } : design;
}

/** A cell without signal pins is in the exported Verilog if the input's had it or, for a new one, had any fill. */
export function isWritten({ netlist, verbatim: { supplies } }: Design): (instance: InstanceId) => boolean {
  const { instanceNames, instanceCell } = netlist;
  const wasGiven = (instance: InstanceId): boolean => supplies?.hookupsOf.has(instanceNames[instance]) ?? false;
  const hasPins = (instance: InstanceId): boolean => netlist.pinOwner[netlist.instanceFirstPin[instance]] === instance;
  // Of the cells without pins, only fillers are ever removed.
  const isFill = (instance: InstanceId): boolean =>
    instanceCell[instance] === NONE ? !hasPins(instance) : netlist.cellOf(instance).placement === 'filler';
  const hadFill = instanceNames.some((_, instance) => wasGiven(instance) && isFill(instance));
  return (instance) =>
    instanceCell[instance] !== NONE &&
    (netlist.cellOf(instance).pins.length > 0 ||
      wasGiven(instance) ||
      (hadFill && instance >= supplies!.instanceCount));
}

/** An instance's supply connections in the exported Verilog. In a module, it has only those that the module has. */
export function netlistHookups(design: Design): (instance: InstanceId) => [...Hookup, wire?: WireId][] {
  const { netlist, verbatim } = design;
  if (!verbatim.supplies) return () => [];
  const { hookups, hookupsOf, instanceCount } = verbatim.supplies;
  const own = (instance: number): Hookup[] => hookups[hookupsOf.get(netlist.instanceNames[instance]) ?? -1] ?? [];
  const chooser = new SupplyChooser(design, {
    pins: [...new Set(hookups.flat().map(([pin]) => pin))],
    netOf: (instance, pin) => own(instance).find(([name]) => name === pin)?.[1],
  });
  const tree = new ScopeTree(netlist, design.hierarchy);
  return (instance) => {
    const wanted = instance < instanceCount ? own(instance) : chooser.hookupsOf(instance);
    if (tree.isFlat) return wanted;
    return wanted.flatMap(([pin, net]) => {
      const ofPin = tree.scopes[tree.ofInstance(instance)].supplies.filter((each) => each[0] === pin);
      return ofPin.length === 0 ? [] : [ofPin.find((each) => each[1] === net) ?? ofPin[0]];
    });
  };
}
