import type { BusRange, ModulePort } from '../../design/hierarchy.js';
import { groupBy } from '../../util/groupBy.js';
import { splitBusBit } from './cellPorts.js';

type PortBit = Omit<ModulePort, 'wire'>;

export function busBitOf({ name, declared }: PortBit): { bus: string; index: number } | null {
  return declared === 'scalar' ? null : splitBusBit(name);
}

/** Ports that can be declared together: all the bits of a range, with one direction. */
export function portBuses(ports: PortBit[]): BusRange[] {
  const busBits = ports.flatMap((port) => {
    const bit = busBitOf(port);
    return bit ? { ...port, ...bit } : [];
  });
  return [...groupBy(busBits, ({ bus }) => bus)].flatMap(([name, bits]) => {
    const { index: high, direction, declared } = bits.sort((a, b) => b.index - a.index)[0];
    const isWhole = bits.every((bit, at) => bit.index === high - at && bit.direction === direction);
    const low = high - bits.length + 1;
    const [left, right] = declared === 'ascending' ? [low, high] : [high, low];
    return isWhole ? { name, left, right } : [];
  });
}

/** From left to right. */
export function bitNamesOf({ name, left, right }: BusRange): string[] {
  const step = left > right ? -1 : 1;
  return Array.from({ length: Math.abs(left - right) + 1 }, (_, at) => `${name}[${left + step * at}]`);
}
