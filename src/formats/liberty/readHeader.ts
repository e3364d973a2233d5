import type { Direction, Thresholds } from '../../design/library.js';
import type { PerEdge } from '../../design/minMax.js';
import { excerpt } from '../../util/excerpt.js';
import type { Group } from './group.js';
import type { LibertyFile } from './libertyFile.js';
import { readScaling, type Scaling } from './scaling.js';

/** What 1 means in a library, in ps, fF, Ω, µW and fJ. */
export interface LibertyUnits {
  time: number;
  capacitance: number;
  resistance: number;
  leakage: number | null;
  energy: number;
}

/** What a library says of all its cells, in our units. */
export interface Header {
  name: string;
  units: LibertyUnits;
  voltage: number | null;
  thresholds: Thresholds;
  scaling: Scaling;
  busStyle: string;
  defaults: {
    capacitance: Record<Direction, number>;
    maxSlew: number | null;
    maxCapacitance: number | null;
    maxFanout: number | null;
    fanoutLoad: number;
    thresholdGroup: string | undefined;
    leakage: number | null;
  };
}

const PREFIX_POWERS: Record<string, number> = { f: -15, p: -12, n: -9, u: -6, µ: -6, m: -3, '': 0, k: 3 };

export function readHeader(library: Group, file: LibertyFile): Header {
  const capacitance = readUnit(library, 'capacitive_load_unit', 'f', -15, file) ?? 1000;
  const volt = readUnit(library, 'voltage_unit', 'v', 0, file) ?? 1;
  const units = {
    time: readUnit(library, 'time_unit', 's', -12, file) ?? 1000,
    capacitance,
    resistance: readUnit(library, 'pulling_resistance_unit', 'ohm', 0, file) ?? 1000,
    leakage: readUnit(library, 'leakage_power_unit', 'w', -6, file),
    energy: capacitance * volt * volt,
  };
  const conditions = library
    .groupsOf('operating_conditions')
    .find((group) => group.name === library.text('default_operating_conditions'));
  const pinDefault = (kind: string): number => file.number(library, `default_${kind}_pin_cap`, capacitance) ?? 0;
  return {
    name: library.name,
    units,
    voltage: (conditions && file.number(conditions, 'voltage', volt)) ?? file.number(library, 'nom_voltage', volt),
    thresholds: readThresholds(library, file),
    scaling: readScaling(library, conditions, file),
    busStyle: library.text('bus_naming_style') ?? '%s[%d]',
    defaults: {
      capacitance: {
        input: pinDefault('input'),
        output: pinDefault('output'),
        inout: pinDefault('inout'),
        internal: 0,
      },
      maxSlew: file.number(library, 'default_max_transition', units.time),
      maxCapacitance: file.number(library, 'default_max_capacitance', capacitance),
      maxFanout: file.number(library, 'default_max_fanout'),
      fanoutLoad: file.number(library, 'default_fanout_load') ?? 1,
      thresholdGroup: library.text('default_threshold_voltage_group'),
      leakage: units.leakage === null ? null : file.number(library, 'default_cell_leakage_power', units.leakage),
    },
  };
}

/** A unit such as `10ps` or `(1, pf)`, as a multiple of ours, which is 10 to `ourPower` of the SI unit. */
function readUnit(library: Group, name: string, symbol: string, ourPower: number, file: LibertyFile): number | null {
  const attribute = library.attribute(name);
  if (!attribute) return null;
  const text = attribute.values.join('').replace(/\s/g, '');
  const match = new RegExp(`^([\\d.]+(?:e[+-]?\\d+)?)([fpnuµmk]?)${symbol}$`).exec(text.toLowerCase());
  const unit = match ? Number(match[1]) * Number(`1e${PREFIX_POWERS[match[2]] - ourPower}`) : NaN;
  if (unit > 0 && Number.isFinite(unit)) return unit;
  throw file.error('BAD_UNIT', `${name} is ${excerpt(text)}, which is no such unit`, attribute.line);
}

function readThresholds(library: Group, file: LibertyFile): Thresholds {
  const fraction = (name: string, usual: number): number => (file.number(library, name) ?? usual) / 100;
  const both = (kind: string, usual: number): PerEdge => [
    fraction(`${kind}_threshold_pct_rise`, usual),
    fraction(`${kind}_threshold_pct_fall`, usual),
  ];
  const points = {
    input: both('input', 50),
    output: both('output', 50),
    slewLower: both('slew_lower', 20),
    slewUpper: both('slew_upper', 80),
  };
  const slewDerate = file.number(library, 'slew_derate_from_library') ?? 1;
  const inRange = Object.values(points).every((edges) => edges.every((point) => point >= 0 && point <= 1));
  if (!inRange || slewDerate <= 0 || points.slewLower.some((lower, edge) => lower >= points.slewUpper[edge])) {
    const cause = 'thresholds must lie from 0 to 100, the lower slew threshold below the upper, and the derate above 0';
    throw file.error('BAD_THRESHOLDS', cause, library.line);
  }
  return { ...points, slewDerate };
}
