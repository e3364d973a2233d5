import type { Design } from '../design/design.js';
import type { Warn } from '../design/diagnostics.js';
import { NetUse, NONE, type InstanceId, type Netlist } from '../design/netlist.js';
import { DEFAULT_SCENE } from '../design/scene.js';
import { inScene, modesOf, scenesOf } from '../design/scenes.js';
import { hasPowerData, Power } from '../timing/power/power.js';
import { Timer } from '../timing/timer.js';
import { figuresOf, findingsOf, worstFindings, type Findings } from './findings.js';
import type { AllMetrics, EndpointSlack, Metrics } from './metrics.js';
import { warnOfUntimed } from './warnOfUntimed.js';

export interface Measurement {
  metrics: AllMetrics;
  /** Of setup, worst first. */
  endpoints: EndpointSlack[];
  /** The worst of all scenes at each pin. */
  findings: Findings;
  /** The first scene's. */
  timer: Timer;
}

type PowerFigures = Pick<Metrics, 'power' | 'dynamicPower' | 'leakagePower'>;

/** Times a design afresh in all its scenes, as it stands: no repeater counts as added. */
export function measure(design: Design, warn?: Warn): Measurement {
  const { netlist } = design;
  const logicArea = areaOf(netlist, (instance) => !isPhysicalOnly(netlist, instance));
  const cellArea = areaOf(netlist, () => true);
  const metricsOf = (findings: Findings, wireLength: number | null, power: PowerFigures): Metrics => {
    const { worstSlack, totalNegativeSlack, worstHoldSlack, totalNegativeHoldSlack, ...counts } = figuresOf(findings);
    const slacks = { worstSlack, totalNegativeSlack, worstHoldSlack, totalNegativeHoldSlack };
    const met = findings.setup.filter(({ slack }) => slack >= 0).length;
    const completionRate = design.floorplan.blockOfPort && worstSlack !== null ? met / findings.setup.length : null;
    const cells = { bufferCount: 0, bufferArea: 0, logicArea, cellArea };
    return { ...slacks, ...cells, wireLength, ...power, ...counts, completionRate };
  };

  // One timer after the other, so that many scenes need the memory of two.
  let first: Timer | undefined;
  const modes = new Set<unknown>();
  const scenes = scenesOf(design).map((scene) => {
    const isNewMode = modes.size !== modes.add(scene.constraints).size;
    const warnOfMode = warn && isNewMode ? inMode(design, scene.name, warn) : undefined;
    const timer = new Timer(inScene(design, scene), { warn: warnOfMode });
    first ??= timer;
    const findings = findingsOf(scene, timer);
    if (warnOfMode)
      warnOfUntimed(timer, timer.endpoints().length + timer.busSlacks().length + findings.hold.length > 0, warnOfMode);
    const metrics = { name: scene.name, ...metricsOf(findings, totalWireLength(timer), powerOf(timer)) };
    return { findings, metrics };
  });
  const findings = worstFindings(scenes.map((scene) => scene.findings));
  const highest = (name: keyof PowerFigures): number | null => {
    const figures = scenes.flatMap(({ metrics }) => metrics[name] ?? []);
    return figures.length > 0 ? Math.max(...figures) : null;
  };
  const worst = metricsOf(findings, scenes[0].metrics.wireLength, {
    power: highest('power'),
    dynamicPower: highest('dynamicPower'),
    leakagePower: highest('leakagePower'),
  });
  const metrics = { ...worst, scenes: scenes.map((scene) => scene.metrics) };
  return { metrics, endpoints: namedSlacks(design, findings.setup), findings, timer: first! };
}

/** Saves timing a design whose metrics are known. Those of a design without scenes need not list its only one. */
export function knownOrMeasured(design: Design, known?: (Metrics & Partial<AllMetrics>) | null): AllMetrics {
  if (known?.scenes) return { ...known, scenes: known.scenes };
  return known && !design.scenes ? { ...known, scenes: [{ name: DEFAULT_SCENE, ...known }] } : measure(design).metrics;
}

/** The timer of any scene of what was measured. Only the first scene's is kept, so each other is timed again. */
export function timerOfScene(design: Design, { timer }: Pick<Measurement, 'timer'>, name: string): Timer {
  const scenes = scenesOf(design);
  const scene = scenes.find((each) => each.name === name)!;
  return scene === scenes[0] ? timer : new Timer(inScene(design, scene));
}

export function namedSlacks({ netlist, scenes }: Design, slacks: Findings['setup']): EndpointSlack[] {
  return slacks.map(({ pin, slack, scene }) => ({ name: netlist.pinName(pin), slack, ...(scenes && { scene }) }));
}

function inMode(design: Design, scene: string, warn: Warn): Warn {
  if (modesOf(design).length === 1) return warn;
  return (warning) => warn({ ...warning, message: `In the mode of ${scene}: ${warning.message}` });
}

function powerOf(timer: Timer): PowerFigures {
  if (!hasPowerData(timer.design.netlist.library)) return { power: null, dynamicPower: null, leakagePower: null };
  const { internal, switching, leakage } = new Power(timer.design, timer).total();
  return { power: internal + switching + leakage, dynamicPower: internal + switching, leakagePower: leakage };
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
