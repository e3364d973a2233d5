import type { Table } from '../../design/table.js';
import { excerpt } from '../../util/excerpt.js';
import type { Group } from './group.js';
import type { LibertyFile } from './libertyFile.js';
import type { LibertyUnits } from './readHeader.js';

type TableKind = 'arc' | 'check' | 'energy';

const INPUT_SLEWS = ['input_net_transition', 'input_transition_time'];

/** By kind of table: the template variables that become its x and its y. */
const VARIABLES: Record<TableKind, [string[], string[]]> = {
  arc: [INPUT_SLEWS, ['total_output_net_capacitance']],
  energy: [INPUT_SLEWS, ['total_output_net_capacitance']],
  check: [['constrained_pin_transition'], ['related_pin_transition']],
};

/** Reads one library's lookup tables into our units and our order of axes. */
export class TableReader {
  private readonly templates = new Map<string, Group>();
  private groupsSeen = 0;
  /** A library has few different axes, and its tables share them. */
  private readonly axes = new Map<string, number[]>();
  private readonly ignoredVariables = new Set<string>();

  constructor(
    private readonly library: Group,
    private readonly units: LibertyUnits,
    private readonly file: LibertyFile,
  ) {}

  read(table: Group, kind: TableKind, scale = 1): Table {
    const template = this.template(table, kind);
    const axes: number[][] = [[0], [0]];
    const strides = [0, 0];
    let size = 1;
    for (const number of [3, 2, 1]) {
      const variable = template?.text(`variable_${number}`);
      if (!template || variable === undefined) continue;
      const role = VARIABLES[kind].findIndex((names) => names.includes(variable));
      const unit = role === 1 && kind !== 'check' ? this.units.capacitance : this.units.time;
      const points = this.axis(table, template, `index_${number}`, unit);
      if (role >= 0) [axes[role], strides[role]] = [points, size];
      else if (kind !== 'energy') this.warnOfIgnored(variable, table);
      size *= points.length;
    }
    const list = table.numberList('values');
    const valueUnit = kind === 'energy' ? this.units.energy : this.units.time;
    const given = list ? this.file.numbers(list, scale * valueUnit) : [];
    if (given.length !== size) {
      const cause = `${table.kind} has ${given.length} values, but its indices call for ${size}`;
      throw this.file.error('BAD_TABLE', cause, list?.line ?? table.line);
    }
    const [xs, ys] = axes;
    if (size === xs.length * ys.length && strides[0] >= strides[1]) return { xs, ys, values: given };
    return { xs, ys, values: xs.flatMap((_, i) => ys.map((_, j) => given[i * strides[0] + j * strides[1]])) };
  }

  /** Null for a table of one value. */
  private template(table: Group, kind: TableKind): Group | null {
    // Templates may stand between cells.
    for (const group of this.library.groups.slice(this.groupsSeen)) {
      this.templates.set(`${group.kind} ${group.name}`, group);
    }
    this.groupsSeen = this.library.groups.length;
    const timing = this.templates.get(`lu_table_template ${table.name}`);
    const template = kind === 'energy' ? (this.templates.get(`power_lut_template ${table.name}`) ?? timing) : timing;
    if (template || table.name === 'scalar' || table.name === '') return template ?? null;
    const cause = `${table.kind} uses the template ${excerpt(table.name)}, which is not defined before it`;
    throw this.file.error('UNKNOWN_TEMPLATE', cause, table.line);
  }

  private axis(table: Group, template: Group, name: string, unit: number): number[] {
    const list = table.numberList(name) ?? template.numberList(name);
    if (!list) throw this.file.error('BAD_TABLE', `neither ${table.kind} nor its template has ${name}`, table.line);
    const key = `${unit}:${list.bytes.toString('latin1', list.start, list.end)}`;
    const known = this.axes.get(key);
    if (known) return known;
    const points = this.file.numbers(list, unit);
    if (points.length === 0 || points.some((point, index) => index > 0 && point <= points[index - 1])) {
      throw this.file.error('BAD_TABLE', `${name} must hold numbers in rising order`, list.line);
    }
    this.axes.set(key, points);
    return points;
  }

  private warnOfIgnored(variable: string, table: Group): void {
    if (this.ignoredVariables.has(variable)) return;
    this.ignoredVariables.add(variable);
    const message = `${table.kind} depends on ${excerpt(variable)}; such tables are read at its first index`;
    this.file.warn('TABLE_AXIS_IGNORED', message, table.line);
  }
}
