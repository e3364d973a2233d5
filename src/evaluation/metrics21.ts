import type { Metrics } from './metrics.js';

/** The metrics that METRICS2.1 has names for. Times are in ps, areas in µm², lengths in µm and power in W. */
export function metrics21(metrics: Metrics): Record<string, number> {
  const named = {
    timing__setup__ws: metrics.worstSlack,
    timing__setup__tns: metrics.totalNegativeSlack,
    timing__hold__ws: metrics.worstHoldSlack,
    timing__drv__max_slew: metrics.slewViolations,
    timing__drv__max_cap: metrics.capacitanceViolations,
    timing__drv__max_fanout: metrics.fanoutViolations,
    design__instance__area: metrics.cellArea,
    design__instance__count__setup_buffer: metrics.bufferCount,
    route__wirelength__estimated: metrics.wireLength,
    power__total: metrics.power === null ? null : metrics.power * 1e-6,
  };
  return Object.fromEntries(Object.entries(named).filter((entry): entry is [string, number] => entry[1] !== null));
}
