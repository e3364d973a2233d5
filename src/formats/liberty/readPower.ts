import type { CellPower, InternalEnergy } from '../../design/cellPower.js';
import type { CellPin } from '../../design/library.js';
import { pinsIn } from '../../design/logic.js';
import { lookup, type Table } from '../../design/table.js';
import { groupBy } from '../../util/groupBy.js';
import { memoized } from '../../util/sharing.js';
import type { CellContext } from './cellContext.js';
import { pinAttribute } from './cellPins.js';
import type { Group } from './group.js';

/** µW, with all states alike. */
export function readMeanLeakage({ cell, file, header }: CellContext): number | null {
  const unit = header.units.leakage;
  if (unit === null) return null;
  const means = bySupply(cell.groupsOf('leakage_power')).map((groups) => {
    const unconditional = groups.filter((group) => !group.attribute('when'));
    const chosen = unconditional.length > 0 ? unconditional : groups;
    return chosen.reduce((sum, group) => sum + (file.number(group, 'value', unit) ?? 0) / chosen.length, 0);
  });
  const mean = means.length > 0 ? means.reduce((a, b) => a + b) : header.defaults.leakage;
  return file.number(cell, 'cell_leakage_power', unit) ?? mean;
}

export function readPower(pins: CellPin[], context: CellContext): CellPower {
  const enable = context.pins.all.findIndex((pin) => pinAttribute(pin, 'clock_gate_enable_pin')?.values[0] === 'true');
  return {
    energies: readEnergies(pins, context),
    leakages: readLeakages(context),
    registers: context.logic.registers(),
    enable: enable < 0 ? null : enable,
  };
}

/** `cell_leakage_power` holds in the states that no condition covers. */
function readLeakages({ cell, file, header, logic }: CellContext): CellPower['leakages'] {
  const unit = header.units.leakage;
  if (unit === null) return [];
  const otherwise = file.number(cell, 'cell_leakage_power', unit);
  const isOfPower = (group: Group): boolean => {
    const supply = cell.groupsOf('pg_pin').find(({ name }) => name === group.text('related_pg_pin'));
    return !supply || supply.text('pg_type') === 'primary_power';
  };
  const supplies = bySupply(cell.groupsOf('leakage_power').filter(isOfPower));
  const usual = otherwise ?? header.defaults.leakage;
  if (supplies.length === 0) return usual === null ? [] : [{ when: null, power: usual }];
  return supplies.flatMap((groups) => {
    const all = groups.map((group) => ({
      when: logic.read(group.attribute('when'), 0),
      power: file.number(group, 'value', unit) ?? 0,
    }));
    if (all.every(({ when }) => !when)) return all.slice(-1);
    const states = all.filter(({ when, power }) => when && power > 0);
    const base = otherwise ?? 0;
    return [{ when: null, power: base }, ...states.map(({ when, power }) => ({ when, power: power - base }))];
  });
}

function readEnergies(pins: CellPin[], context: CellContext): InternalEnergy[] {
  // The bits of a bus share their tables.
  const tablesOf = memoized((group: Group): InternalEnergy['energy'] => {
    const [rise, fall] = ['rise_power', 'fall_power'].map((kind) => group.group('power') ?? group.group(kind));
    return [rise ? context.tables.read(rise, 'energy') : null, fall ? context.tables.read(fall, 'energy') : null];
  });
  const inputsOf = pins.map((pin) => pinsIn(pin.function));
  return context.pins.all.flatMap(({ groups, bit }, pin) => {
    const isInput = pins[pin].direction === 'input';
    const own = groups.findLast((group) => group.group('internal_power'))?.groupsOf('internal_power') ?? [];
    const energies = own.flatMap((group) => {
      const when = context.logic.read(group.attribute('when'), bit);
      const related = (group.text('related_pin') ?? '').split(/\s+/).flatMap((name) => {
        const found = context.pins.find(name);
        return found.at(bit) ?? found.at(0) ?? [];
      });
      const causes = isInput || (pins[pin].direction === 'inout' && related.length === 0) ? [pin] : related;
      return causes.map((cause): InternalEnergy => {
        // As in OpenSTA, a condition gives way to the output's function wherever that can tell.
        const output = cause === pin ? pinsIn(when).find((each) => pins[each].direction === 'output') : pin;
        const through = output !== undefined && inputsOf[output].includes(cause) ? output : null;
        const supply = cause === pin ? '' : (group.text('related_pg_pin') ?? '');
        return {
          pin,
          cause,
          through,
          when: through === null ? when : null,
          supply,
          groups: 1,
          energy: tablesOf(group),
        };
      });
    });
    const alike = groupBy(energies, ({ cause, through, when, supply }) =>
      JSON.stringify([cause, through, when, supply]),
    );
    return Array.from(alike.values(), summed);
  });
}

function summed(alike: InternalEnergy[]): InternalEnergy {
  const onEdge = (edge: number): Table | null => sumOf(alike.flatMap(({ energy }) => energy[edge] ?? []));
  return { ...alike[0], groups: alike.length, energy: [onEdge(0), onEdge(1)] };
}

/** On the axes of the largest table. */
function sumOf(tables: Table[]): Table | null {
  if (tables.length < 2) return tables.at(0) ?? null;
  const { xs, ys } = tables.reduce((a, b) => (b.values.length > a.values.length ? b : a));
  const values = xs.flatMap(() => ys.map(() => 0));
  for (const table of tables) {
    const sameAxes = table.xs === xs && table.ys === ys;
    for (let at = 0; at < values.length; at++)
      values[at] += sameAxes ? table.values[at] : lookup(table, xs[Math.floor(at / ys.length)], ys[at % ys.length]);
  }
  return { xs, ys, values };
}

function bySupply(groups: Group[]): Group[][] {
  return [...groupBy(groups, (group) => group.text('related_pg_pin') ?? '').values()];
}
