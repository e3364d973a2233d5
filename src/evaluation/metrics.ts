import type { ChangeSummary } from './changeSummary.js';

interface MetricDeclaration {
  unit: string | null;
  better: 'higher' | 'lower';
  description: string;
  isCount?: true;
  /** Every design and every stored row has it. Other metrics may be null. */
  isAlwaysKnown?: true;
  /** The metric that it stands before in a table for people. */
  shownBefore?: string;
}

const slack = { unit: 'ps', better: 'higher' } as const;
const area = { unit: 'µm²', better: 'lower' } as const;
const power = { unit: 'µW', better: 'lower' } as const;
const count = { unit: null, better: 'lower', isCount: true, isAlwaysKnown: true } as const;

/** The API, the command line and the dashboard derive from this. A new metric goes last, as the columns of CSV do. */
const DECLARED = {
  worstSlack: { ...slack, description: 'The least setup slack of any endpoint' },
  totalNegativeSlack: { ...slack, description: 'The sum of the negative setup slacks' },
  worstHoldSlack: { ...slack, description: 'The least hold slack of any endpoint' },
  bufferCount: { ...count, description: 'The repeaters that the solution adds' },
  bufferArea: { ...area, isAlwaysKnown: true, description: 'The area of the repeaters that the solution adds' },
  cellArea: { ...area, isAlwaysKnown: true, description: 'The area of all cells' },
  wireLength: { unit: 'µm', better: 'lower', description: 'The length of all routed or estimated wires' },
  power: { ...power, description: 'Leakage, internal and switching power' },
  slewViolations: { ...count, description: 'The pins over their slew limit' },
  capacitanceViolations: { ...count, description: 'The drivers over their load limit' },
  fanoutViolations: { ...count, description: 'The drivers over their fanout limit' },
  completionRate: {
    unit: null,
    better: 'higher',
    description: "The share, from 0 to 1, of a floorplan's long nets that meet their target",
  },
  logicArea: { ...area, shownBefore: 'cellArea', description: 'The area of all cells but fill, tap and decap' },
  totalNegativeHoldSlack: { ...slack, shownBefore: 'bufferCount', description: 'The sum of the negative hold slacks' },
  dynamicPower: { ...power, shownBefore: 'slewViolations', description: 'Internal and switching power' },
  leakagePower: { ...power, shownBefore: 'slewViolations', description: 'The power that the cells leak' },
} as const satisfies Record<string, MetricDeclaration>;

export type MetricName = keyof typeof DECLARED;

/** The evaluator's figures for one state of a design. One that does not apply is null. */
export type Metrics = {
  [Name in MetricName]: (typeof DECLARED)[Name] extends { isAlwaysKnown: true } ? number : number | null;
};

export type SceneMetrics = { name: string } & Metrics;

/** The worst over all scenes, beside each scene's own. A slack is each endpoint's worst, and a pin over a limit counts once. */
export type AllMetrics = Metrics & { scenes: SceneMetrics[] };

/** The metrics that decide whether timing is met. */
export type TimingFigures = Pick<Metrics, Extract<MetricName, `${string}Slack` | `${string}Violations`>>;

/** The slack (ps) of a checked pin or port. */
export interface EndpointSlack {
  name: string;
  slack: number;
  /** Where the design has scenes: the one in which its slack is least. */
  scene?: string;
}

export const METRICS: Record<MetricName, MetricDeclaration> = DECLARED;

export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

/** In the order for people. */
export const SHOWN_METRICS: MetricName[] = METRIC_NAMES.filter((name) => !METRICS[name].shownBefore).flatMap((name) => [
  ...METRIC_NAMES.filter((other) => METRICS[other].shownBefore === name),
  name,
]);

/** The metrics alone, of something that has them among its fields. Those that it lacks are null. */
export function metricsOf(source: Partial<Metrics>): Metrics {
  return Object.fromEntries(METRIC_NAMES.map((name) => [name, source[name] ?? null])) as Metrics;
}

/** The figures of a solution's `changes`. Less is better in each. */
export const CHANGE_FIGURES: Record<keyof ChangeSummary, { label: string; unit: string | null; description: string }> =
  {
    added: { label: 'cells added', unit: null, description: 'The new cells' },
    removed: { label: 'cells removed', unit: null, description: 'The cells that are gone' },
    resized: { label: 'cells resized', unit: null, description: 'The cells that have another library cell' },
    moved: {
      label: 'cells moved',
      unit: null,
      description: 'The cells that were only moved, such as pushed neighbours',
    },
    netsToReroute: {
      label: 'nets to reroute',
      unit: null,
      description: 'The nets that are new, or whose pins changed',
    },
    maxDisplacement: { label: 'farthest move', unit: 'µm', description: 'The farthest that any cell moved' },
  };

export const CHANGE_NAMES = Object.keys(CHANGE_FIGURES) as (keyof ChangeSummary)[];
