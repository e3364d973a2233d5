import type { Warn } from '../design/diagnostics.js';
import { excerpt } from '../util/excerpt.js';
import type { Liberty } from './liberty/readLiberty.js';
import type { ReadOptions } from './readOptions.js';

/** What 1 means in an SDC file, in ps, fF and Ω. */
export type SdcUnits = Required<NonNullable<ReadOptions['sdcUnits']>>;

/** Without a library they are the product's own. */
const OWN_UNITS: SdcUnits = { time: 1, capacitance: 1, resistance: 1 };

/** Those that the options give, else those of the first of `libraries`, which defines the most cells. */
export function sdcUnits(libraries: Liberty[], given: ReadOptions['sdcUnits'], warn: Warn): SdcUnits {
  const [main] = libraries;
  const units = { ...OWN_UNITS };
  for (const [quantity, symbol] of [
    ['time', 'ps'],
    ['capacitance', 'fF'],
    ['resistance', 'Ω'],
  ] as const) {
    units[quantity] = given?.[quantity] ?? main?.header.units[quantity] ?? OWN_UNITS[quantity];
    const other = libraries.find(({ header }) => header.units[quantity] !== units[quantity]);
    if (!other || given?.[quantity] !== undefined) continue;
    const message =
      `this library's unit of ${quantity} is ${other.header.units[quantity]} ${symbol}; SDC is read in ` +
      `${units[quantity]} ${symbol}, the unit of ${excerpt(main.header.name)}, which defines the most cells`;
    warn({ code: 'LIBRARY_UNITS_DIFFER', message, place: other.place });
  }
  return units;
}
