/** The evaluator's figures for one state of a design. One that does not apply is null. */
export interface Metrics {
  /** ps. */
  worstSlack: number | null;
  /** ps; zero or negative. */
  totalNegativeSlack: number | null;
  /** ps. */
  worstHoldSlack: number | null;
  /** Of the repeaters that the solution adds; the area in µm². */
  bufferCount: number;
  bufferArea: number;
  /** µm². */
  cellArea: number;
  /** µm. */
  wireLength: number | null;
  /** µW. */
  power: number | null;
  /** Pins over their limit. */
  slewViolations: number;
  capacitanceViolations: number;
  fanoutViolations: number;
  /** Of a floorplan's long nets, the share that meets its target: 0 to 1. */
  completionRate: number | null;
}

/** The metrics that decide whether timing is met. */
export type TimingFigures = Pick<Metrics, Extract<MetricName, `${string}Slack` | `${string}Violations`>>;

/** The slack (ps) of a checked pin or port. */
export interface EndpointSlack {
  name: string;
  slack: number;
}

export type MetricName = keyof Metrics;

export const METRICS: Record<
  MetricName,
  { unit: string | null; better: 'higher' | 'lower'; isCount?: true; description: string }
> = {
  worstSlack: { unit: 'ps', better: 'higher', description: 'The least setup slack of any endpoint' },
  totalNegativeSlack: { unit: 'ps', better: 'higher', description: 'The sum of the negative setup slacks' },
  worstHoldSlack: { unit: 'ps', better: 'higher', description: 'The least hold slack of any endpoint' },
  bufferCount: { unit: null, better: 'lower', isCount: true, description: 'The repeaters that the solution adds' },
  bufferArea: { unit: 'µm²', better: 'lower', description: 'The area of the repeaters that the solution adds' },
  cellArea: { unit: 'µm²', better: 'lower', description: 'The area of all cells' },
  wireLength: { unit: 'µm', better: 'lower', description: 'The length of all routed or estimated wires' },
  power: { unit: 'µW', better: 'lower', description: 'Leakage, internal and switching power' },
  slewViolations: { unit: null, better: 'lower', isCount: true, description: 'The pins over their slew limit' },
  capacitanceViolations: {
    unit: null,
    better: 'lower',
    isCount: true,
    description: 'The drivers over their load limit',
  },
  fanoutViolations: { unit: null, better: 'lower', isCount: true, description: 'The drivers over their fanout limit' },
  completionRate: {
    unit: null,
    better: 'higher',
    description: "The share, from 0 to 1, of a floorplan's long nets that meet their target",
  },
};

export const METRIC_NAMES = Object.keys(METRICS) as MetricName[];

/** The metrics alone, of something that has them among its fields. */
export function metricsOf(source: Metrics): Metrics {
  return Object.fromEntries(METRIC_NAMES.map((name) => [name, source[name]])) as unknown as Metrics;
}
