import type { Register } from '../../design/cellPower.js';
import type { Logic } from '../../design/logic.js';
import { excerpt } from '../../util/excerpt.js';
import type { CellPins } from './cellPins.js';
import type { Attribute, Group } from './group.js';
import type { LibertyFile } from './libertyFile.js';
import { parseLogic } from './parseLogic.js';

const STORAGE_GROUPS = ['ff', 'ff_bank', 'latch', 'latch_bank'];

/**
 * Reads the Boolean expressions of one cell.
 *
 * A stored state is named for its definition, such as `ff clocked_on=CK next_state=D`, not `IQ`. So two cells have
 * equal functions only if they also store alike.
 */
export class CellLogic {
  private readonly variables = new Map<string, (bit: number) => Logic>();
  private readonly storageGroups = new Map<string, Group>();
  /** Conditions repeat a great deal. */
  private readonly parsed = new Map<string, Logic | null>();

  constructor(
    private readonly cell: Group,
    private readonly pins: CellPins,
    private readonly file: LibertyFile,
  ) {
    for (const group of cell.groupsOf(...STORAGE_GROUPS)) {
      const state = (bit: number): Logic => ({ op: 'state', name: stateName(group, bit) });
      this.variables.set(group.names[0], state);
      this.variables.set(group.names[1], (bit) => ({ op: 'not', operand: state(bit) }));
      for (const name of group.names.slice(0, 2)) this.storageGroups.set(name, group);
    }
    for (const group of cell.groupsOf('statetable')) {
      for (const [column, name] of (group.names[1] ?? '').trim().split(/\s+/).entries()) {
        const definition = `${definitionOf(group)} of ${group.name} #${column}`;
        this.variables.set(name, (bit) => ({ op: 'state', name: `${definition}.${bit}` }));
      }
    }
    for (const supply of cell.groupsOf('pg_pin')) {
      const value = /ground|pwell/.test(supply.text('pg_type') ?? '') ? 0 : 1;
      this.variables.set(supply.name, () => ({ op: 'constant', value }));
    }
  }

  /** In the expression of a bus's bit, another bus stands for its bit in the same place. */
  read(attribute: Attribute | undefined, bit: number): Logic | null {
    const text = attribute?.values[0];
    if (!attribute || !text) return null;
    const key = `${bit} ${text}`;
    const known = this.parsed.get(key);
    if (known !== undefined) return known;
    const logic = parseLogic(text, (name) => this.variable(name, bit, attribute));
    if (!logic) this.warn(attribute, `is no Boolean expression, and is ignored: ${excerpt(text)}`);
    this.parsed.set(key, logic);
    return logic;
  }

  /** The `ff` or `latch` group whose state a function is, and whether it is that state's complement. */
  storageOf(attribute: Attribute | undefined): { group: Group; inverted: boolean } | null {
    const match = /^[\s(]*(!?)[\s(]*([^\s()]+)[\s)]*$/.exec(attribute?.values[0]?.slice(0, 200) ?? '');
    const group = match && this.storageGroups.get(match[2]);
    return group ? { group, inverted: (match[1] === '!') !== (match[2] !== group.name) } : null;
  }

  /** One for each bit of the `ff` and `latch` groups that have both data and a clock. */
  registers(): Register[] {
    return this.cell.groupsOf(...STORAGE_GROUPS).flatMap((group) => {
      const isLatch = group.kind.startsWith('latch');
      const names = isLatch ? ['data_in', 'enable'] : ['next_state', 'clocked_on'];
      const length = Math.min(Number(group.names[2]) || 1, this.pins.all.length);
      return Array.from({ length }, (_, bit) => {
        const [data, clock] = names.map((name) => this.read(group.attribute(name), bit));
        return data && clock ? { state: stateName(group, bit), isLatch, data, clock } : [];
      }).flat();
    });
  }

  private variable(name: string, bit: number, attribute: Attribute): Logic {
    const state = this.variables.get(name);
    if (state) return state(bit);
    const pins = this.pins.find(name);
    if (pins.length > 0) return { op: 'pin', pin: pins[bit] ?? pins[0] };
    this.warn(attribute, `names ${excerpt(name)}, which is no pin or state; its value is taken as unknown`);
    return { op: 'state', name: `${this.cell.name} ${name}` };
  }

  private warn(attribute: Attribute, fault: string): void {
    this.file.warn('BAD_FUNCTION', `${attribute.name} in cell ${excerpt(this.cell.name)} ${fault}`, attribute.line);
  }
}

function stateName(group: Group, bit: number): string {
  return `${definitionOf(group)}${bit ? ` #${bit}` : ''}`;
}

function definitionOf(group: Group): string {
  const rules = group.attributes
    .filter(({ name }) => name !== 'power_down_function')
    .map(({ name, values }) => `${name}=${values.join().replace(/\s+/g, ' ').trim()}`);
  return [group.kind, ...rules.sort()].join(' ');
}
