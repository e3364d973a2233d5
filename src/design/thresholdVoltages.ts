import { groupBy } from '../util/groupBy.js';
import { interchangeableCells } from './cellClasses.js';
import type { Cell, Library } from './library.js';
import type { CellId } from './netlist.js';

/** Two libraries of the same cells that differ by less in leakage have one threshold voltage. */
const LEAST_LEAKAGE_RATIO = 1.3;

export interface ThresholdVoltages {
  /** From the highest threshold, which leaks least. Empty where the library shows no more than one. */
  names: string[];
  /** By cell id: an index into `names`; null for a cell of none of them, such as a macro. */
  ofCell: (number | null)[];
}

/** A cell that leaks. Those of one `kind` have the same function, pins and area. */
interface Sample {
  id: CellId;
  library: string;
  kind: string;
  logLeakage: number;
}

/**
 * A cell's threshold voltage is its `threshold_voltage_group`. Where none is stated, Liberty libraries that hold the same
 * kinds of cell but leak differently are of different thresholds. Their names only supply the labels.
 */
export function thresholdVoltages(library: Library): ThresholdVoltages {
  const { cells } = library;
  const equals = interchangeableCells(library);
  const samples = cells.flatMap(({ library: name, leakage, area }, id): Sample[] =>
    name !== null && leakage !== null && leakage > 0
      ? [{ id, library: name, kind: `${equals[id][0]} ${area.toPrecision(4)}`, logLeakage: Math.log(leakage) }]
      : [],
  );
  const labels = labelsOfTwins(samples);
  const known = new Set(labels.values());
  const labelOf = ({ thresholdGroup, library: name }: Cell): string | undefined =>
    thresholdGroup ?? (name === null ? undefined : (labels.get(name) ?? wordsOf(name).find((word) => known.has(word))));
  const labelled = cells.map(labelOf);

  const ofKind = leakageByKind(samples);
  const byLabel = groupBy(samples, ({ id }) => labelled[id]);
  const excess = (name: string): number =>
    mean((byLabel.get(name) ?? []).map(({ kind, logLeakage }) => logLeakage - ofKind.get(kind)!));
  const found = [...new Set(labelled)].filter((name) => name !== undefined);
  const names = found.length > 1 ? found.sort((a, b) => excess(a) - excess(b)) : [];
  return {
    names,
    ofCell: labelled.map((name) => (name !== undefined && names.length > 0 ? names.indexOf(name) : null)),
  };
}

/** By the name of each library that has a twin: the words of that name that some twin lacks, such as `LVT`. */
function labelsOfTwins(samples: Sample[]): Map<string, string> {
  const libraries = Array.from(
    groupBy(samples, ({ library }) => library),
    ([name, own]) => ({ name, leakage: leakageByKind(own) }),
  );
  return new Map(
    libraries.flatMap(({ name, leakage }): [string, string][] => {
      const twins = libraries.filter((other) => areTwins(leakage, other.leakage)).map((twin) => wordsOf(twin.name));
      if (twins.length === 0) return [];
      // A number is a date or a version.
      const own = wordsOf(name).filter((word) => !/^\d+$/.test(word) && !twins.every((twin) => twin.includes(word)));
      return [[name, own.join('_') || name]];
    }),
  );
}

/** Whether most kinds of cell of the smaller library are in both, with clearly different leakage. */
function areTwins(a: Map<string, number>, b: Map<string, number>): boolean {
  const gaps = [...a].flatMap(([kind, logLeakage]) => (b.has(kind) ? logLeakage - b.get(kind)! : []));
  return gaps.length > Math.min(a.size, b.size) / 2 && Math.abs(mean(gaps)) >= Math.log(LEAST_LEAKAGE_RATIO);
}

function leakageByKind(samples: Sample[]): Map<string, number> {
  const kinds = groupBy(samples, ({ kind }) => kind);
  return new Map(Array.from(kinds, ([kind, alike]) => [kind, mean(alike.map(({ logLeakage }) => logLeakage))]));
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value / values.length, 0);
}

function wordsOf(name: string): string[] {
  return name.split(/[_.-]+/);
}
