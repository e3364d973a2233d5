import type { Place } from '../../design/diagnostics.js';
import type { Port } from '../../design/netlist.js';
import { IntList } from '../../util/intList.js';

/** A module numbers its bits. These three come first. */
export const Bit = { zero: 0, one: 1, floating: 2 } as const;

export const VERILOG_LIMITS = {
  busBits: 2 ** 16,
  /** Of one module, and of the flattened design. */
  bits: 16_000_000,
  instances: 10_000_000,
} as const;

export interface Bus {
  /** The bit of index `left`; the others follow. */
  first: number;
  left: number;
  right: number;
}

/** One module, in flat lists, since it may hold a million instances. */
export class VerilogModule {
  readonly portNames: string[] = [];
  readonly directions = new Map<string, Port['direction']>();
  readonly scalars = new Map<string, number>();
  readonly buses = new Map<string, Bus>();
  readonly bitNames: string[] = ['', '', ''];
  /** Pairs of a bit and what is assigned to it. */
  readonly assignments: number[] = [];

  readonly instanceNames: string[] = [];
  readonly instanceTypes: string[] = [];
  readonly instanceLines: number[] = [];
  /** Instance i has the connections from `firstConnection[i]` up to `firstConnection[i + 1]`; connection c has the bits up to `endBit[c]`. */
  readonly firstConnection: number[] = [0];
  /** Empty for a connection by position. */
  readonly connectionPins: string[] = [];
  readonly endBit = new IntList();
  readonly connectionBits = new IntList();

  constructor(
    readonly name: string,
    readonly place: Place,
  ) {}

  /** A name that was not declared is a wire. */
  scalar(name: string): number {
    let bit = this.scalars.get(name);
    if (bit === undefined) this.scalars.set(name, (bit = this.bitNames.push(name) - 1));
    return bit;
  }

  addBus(name: string, left: number, right: number): void {
    this.buses.set(name, { first: this.bitNames.length, left, right });
    const step = left > right ? -1 : 1;
    for (let index = left; index !== right + step; index += step) this.bitNames.push(`${name}[${index}]`);
  }

  /** From left to right. */
  bitsOf(name: string): number[] {
    const bus = this.buses.get(name);
    return bus
      ? Array.from({ length: Math.abs(bus.left - bus.right) + 1 }, (_, at) => bus.first + at)
      : [this.scalar(name)];
  }
}

/** Supply pins that a Liberty file may leave out. */
export const SUPPLY_NAME = /^(VDD|VSS|VCC|GND|VPWR|VGND|VPB|VNB|VNW|VPW)\w*!?$/i;

export function placeOfInstance({ place, instanceLines }: VerilogModule, instance: number): Place {
  return { file: place.file, line: instanceLines[instance] };
}
