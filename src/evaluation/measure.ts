import type { Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { EARLY, LATE } from '../design/minMax.js';
import { NetUse, NONE, type InstanceId, type Netlist } from '../design/netlist.js';
import { totalPower } from '../timing/power.js';
import { Timer } from '../timing/timer.js';
import { Violations } from '../timing/violations.js';
import type { EndpointSlack, Metrics, TimingFigures } from './metrics.js';
import { warnOfUntimed } from './warnOfUntimed.js';

export interface Measurement {
  metrics: Metrics;
  /** Worst first. */
  endpoints: EndpointSlack[];
  timer: Timer;
}

/** Times a design afresh, as it stands: no repeater counts as added. */
export function measure(design: Design, warn?: Warn): Measurement {
  const { netlist } = design;
  const timer = new Timer(design, { warn });
  const endpoints = endpointSlacks(timer);
  if (warn) warnOfUntimed(timer, endpoints.length > 0, warn);
  const { worstSlack, totalNegativeSlack, worstHoldSlack, ...violations } = timingFigures(timer, endpoints);
  const metrics: Metrics = {
    worstSlack,
    totalNegativeSlack,
    worstHoldSlack,
    bufferCount: 0,
    bufferArea: 0,
    logicArea: areaOf(netlist, (instance) => !isPhysicalOnly(netlist, instance)),
    cellArea: areaOf(netlist, () => true),
    wireLength: totalWireLength(timer),
    power: totalPower(timer),
    ...violations,
    completionRate:
      design.floorplan.blockOfPort && endpoints.length > 0
        ? endpoints.filter(({ slack }) => slack >= 0).length / endpoints.length
        : null,
  };
  return { metrics, endpoints, timer };
}

/** The constrained endpoints, worst first: with their setup slacks, or with EARLY with their hold slacks. */
export function endpointSlacks(timer: Timer, minMax = LATE): EndpointSlack[] {
  return [...timer.endpoints(minMax), ...(minMax === LATE ? timer.busSlacks() : [])]
    .sort((a, b) => a.slack - b.slack)
    .map(({ pin, slack }) => ({ name: timer.design.netlist.pinName(pin), slack }));
}

export function timingFigures(timer: Timer, endpoints = endpointSlacks(timer)): TimingFigures {
  const { slew, capacitance, fanout } = new Violations(timer).count();
  const worstHoldSlack = timer.worstSlack(EARLY);
  return {
    worstSlack: endpoints.at(0)?.slack ?? null,
    totalNegativeSlack: endpoints.length > 0 ? endpoints.reduce((sum, { slack }) => sum + Math.min(0, slack), 0) : null,
    worstHoldSlack: worstHoldSlack < Infinity ? worstHoldSlack : null,
    slewViolations: slew,
    capacitanceViolations: capacitance,
    fanoutViolations: fanout,
  };
}

function areaOf(netlist: Netlist, counts: (instance: InstanceId) => boolean): number {
  let area = 0;
  for (let instance = 0; instance < netlist.instanceCount; instance++) {
    if (netlist.instanceCell[instance] !== NONE && counts(instance)) area += netlist.cellOf(instance).area;
  }
  return area;
}

/** Fill, tap, decap and end caps: the cells of the rows that have no signal pin. An antenna diode has one. */
function isPhysicalOnly(netlist: Netlist, instance: InstanceId): boolean {
  const { placement, library, pins } = netlist.cellOf(instance);
  if (placement !== 'core' && placement !== 'filler') return false;
  // Where only the LEF has the cell, a supply pin without a USE is known by its net.
  return pins.every(({ direction }, at) => {
    const net = netlist.pinNet[netlist.instanceFirstPin[instance] + at];
    return library === null && direction !== 'output' && (net === NONE || netlist.netUse[net] !== NetUse.signal);
  });
}

/** Of the nets whose pins are all placed; null if no net has a length. */
function totalWireLength(timer: Timer): number | null {
  const { netlist } = timer.design;
  let total: number | null = null;
  for (let net = 0; net < netlist.netCount; net++) {
    const first = netlist.netFirstPin[net];
    if (first === NONE || Number.isNaN(netlist.pinX(first))) continue;
    const length = timer.wireLength(net);
    if (!Number.isNaN(length)) total = (total ?? 0) + length;
  }
  return total;
}
