import type { Design, NetlistSupplies } from '../../design/design.js';
import { NetUse } from '../../design/netlist.js';
import { SupplyChooser, type Hookup } from '../../design/supplyChooser.js';
import type { BitSets } from './bitSets.js';
import { Bit } from './verilogModule.js';

/** Collects the supply connections of a netlist while it is flattened. */
export class SupplyRecorder {
  private readonly bitsOf = new Map<string, [pin: string, bit: number][]>();

  /** Without a connection, this only notes that the netlist holds the instance. */
  note(instance: string, ...connections: [pin: string, bit: number][]): void {
    this.bitsOf.set(instance, [...(this.bitsOf.get(instance) ?? []), ...connections]);
  }

  /** `signalName` gives the name of a set of bits that became a net of the netlist. */
  finish(
    instanceCount: number,
    bits: BitSets,
    signalName: (leader: number) => string | undefined,
  ): NetlistSupplies | undefined {
    if (this.bitsOf.size === 0) return undefined;
    const supplies: NetlistSupplies = { hookups: [], hookupsOf: new Map(), levels: new Map(), instanceCount };
    const nameOf = (bit: number): string => {
      const leader = bits.leaderOf(bit);
      const known = signalName(leader);
      if (known !== undefined) return known;
      const name = leader <= Bit.one ? `constant_${leader}` : bits.nameOf(leader);
      if (leader <= Bit.one) supplies.levels.set(name, leader);
      else if (bits.useOf(leader) !== NetUse.signal)
        supplies.levels.set(name, Number(bits.useOf(leader) === NetUse.one));
      return name;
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

/** An instance's supply connections in the exported Verilog. */
export function netlistHookups(design: Design): (instance: number) => Hookup[] {
  const { netlist, verbatim } = design;
  if (!verbatim.supplies) return () => [];
  const { hookups, hookupsOf, instanceCount } = verbatim.supplies;
  const own = (instance: number): Hookup[] => hookups[hookupsOf.get(netlist.instanceNames[instance]) ?? -1] ?? [];
  const chooser = new SupplyChooser(design, {
    pins: [...new Set(hookups.flat().map(([pin]) => pin))],
    netOf: (instance, pin) => own(instance).find(([name]) => name === pin)?.[1],
  });
  return (instance) => (instance < instanceCount ? own(instance) : chooser.hookupsOf(instance));
}
