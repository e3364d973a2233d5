import { byName } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import type { Attribute, Group } from './group.js';
import type { LibertyFile } from './libertyFile.js';

export const MOST_PINS_OF_A_CELL = 65_536;

/** One signal pin, which may be a bit of a bus or a member of a bundle. */
export interface PinSource {
  name: string;
  /** The groups that speak of it, from the widest to its own. */
  groups: Group[];
  /** Its place in its bus or bundle; 0 for a plain pin. */
  bit: number;
}

export function pinAttribute(pin: PinSource, name: string): Attribute | undefined {
  return pin.groups.findLast((group) => group.attribute(name))?.attribute(name);
}

/** A cell's signal pins with buses and bundles spread out, and what each of Liberty's names stands for. */
export class CellPins {
  /** Sorted by name. */
  readonly all: PinSource[];
  private readonly sources = new Map<string, PinSource>();
  private readonly members = new Map<string, string[]>();
  private readonly indices: Map<string, number>;

  constructor(
    private readonly cell: Group,
    private readonly library: Group,
    private readonly busStyle: string,
    private readonly file: LibertyFile,
  ) {
    for (const group of cell.groupsOf('bus', 'bundle')) {
      const names = group.kind === 'bus' ? this.busBits(group) : (group.attribute('members')?.values ?? []);
      this.members.set(group.name, names);
      names.forEach((name, bit) => this.add(name, group, bit));
      for (const pin of group.groupsOf('pin')) this.addPinGroup(pin);
    }
    for (const pin of cell.groupsOf('pin')) this.addPinGroup(pin);
    this.all = [...this.sources.values()].sort(byName);
    this.indices = new Map(this.all.map((pin, index) => [pin.name, index]));
  }

  /** The pins that the name of a pin, bus, range of bits or bundle stands for; none if it is unknown. */
  find(name: string): number[] {
    const index = this.indices.get(name);
    if (index !== undefined) return [index];
    return this.spread(name, this.cell).flatMap((member) => this.indices.get(member) ?? []);
  }

  ascendingBuses(): string[] {
    const indexOf = (bit = ''): number => Number(/\[(-?\d+)\]$/.exec(bit)?.[1]);
    return [...this.members].filter(([, bits]) => indexOf(bits[0]) < indexOf(bits[1])).map(([name]) => name);
  }

  private addPinGroup(pin: Group): void {
    for (const name of pin.names) for (const member of this.spread(name, pin)) this.add(member, pin, 0);
  }

  private add(name: string, group: Group, bit: number): void {
    const source = this.sources.get(name) ?? { name, groups: [], bit };
    source.groups.push(group);
    this.sources.set(name, source);
    if (this.sources.size > MOST_PINS_OF_A_CELL) throw this.tooManyPins(group);
  }

  private spread(name: string, place: Group): string[] {
    const bits = /^(.+)[[<({](-?\d+)(?::(-?\d+))?[\]>)}]$/.exec(name);
    if (!bits || !(this.members.has(bits[1]) || bits[3])) return this.members.get(name) ?? [name];
    return this.bitNames(bits[1], Number(bits[2]), Number(bits[3] ?? bits[2]), place);
  }

  private busBits(bus: Group): string[] {
    const typeName = bus.text('bus_type') ?? '';
    const isIt = (group: Group): boolean => group.kind === 'type' && group.name === typeName;
    const type = this.cell.groups.find(isIt) ?? this.library.groups.find(isIt);
    if (!type) {
      const cause = `bus ${excerpt(bus.name)} has the bus_type ${excerpt(typeName)}, which is not defined before it`;
      throw this.file.error('UNKNOWN_BUS_TYPE', cause, bus.line);
    }
    const last = (this.file.number(type, 'bit_width') ?? 1) - 1;
    const from = this.file.number(type, 'bit_from') ?? (type.isTrue('downto') ? last : 0);
    const to = this.file.number(type, 'bit_to') ?? (type.isTrue('downto') ? from - last : from + last);
    return this.bitNames(bus.name, from, to, bus);
  }

  private bitNames(bus: string, from: number, to: number, place: Group): string[] {
    const length = Math.abs(to - from) + 1;
    if (!(length <= MOST_PINS_OF_A_CELL)) throw this.tooManyPins(place);
    // Any pair of brackets becomes the canonical pair; a style such as `%s_%d` makes plain names.
    const style = /^%s[[<({]%d[\]>)}]$/.test(this.busStyle) ? '%s[%d]' : this.busStyle;
    return Array.from({ length }, (_, step) =>
      style.replace(/%[sd]/g, (field) => (field === '%s' ? bus : `${from + Math.sign(to - from) * step}`)),
    );
  }

  private tooManyPins(place: Group): Error {
    const cause = `cell ${excerpt(this.cell.name)} has more than the limit of ${MOST_PINS_OF_A_CELL} pins`;
    return this.file.error('CELL_TOO_LARGE', cause, place.line);
  }
}
