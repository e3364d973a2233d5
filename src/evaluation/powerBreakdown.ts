import { NONE, type InstanceId } from '../design/netlist.js';
import { thresholdVoltages } from '../design/thresholdVoltages.js';
import { hasPowerData, Power, type PowerParts } from '../timing/power/power.js';
import type { Timer } from '../timing/timer.js';
import { groupBy } from '../util/groupBy.js';
import { leastBy } from '../util/leastBy.js';
import type { AllMetrics } from './metrics.js';

const GROUPS = ['sequential', 'combinational', 'clock', 'macro'] as const;
const OF_NO_THRESHOLD = 'other';

/** The power of some of a design's cells, in µW. */
export interface PowerShare extends PowerParts {
  name: string;
  cellCount: number;
  total: number;
}

export interface PowerBreakdown {
  scene: string;
  groups: PowerShare[];
  /** From the one that leaks least. Empty where the library has only one. */
  thresholdVoltages: PowerShare[];
}

/** The scene that a design's `power` is that of. */
export function sceneOfMostPower({ scenes }: AllMetrics): string {
  return leastBy(scenes, ({ power }) => -(power ?? 0)).name;
}

/** With that scene's timer. Null where the library has no power data. */
export function powerBreakdown(timer: Timer, scene: string): PowerBreakdown | null {
  const { netlist } = timer.design;
  if (!hasPowerData(netlist.library)) return null;
  const power = new Power(timer.design, timer);
  const instances = [...netlist.instanceNames.keys()].filter(
    (instance) => netlist.instanceCell[instance] !== NONE && netlist.cellOf(instance).library !== null,
  );
  const sharesBy = (names: readonly string[], nameOf: (instance: InstanceId) => string): PowerShare[] => {
    const members = groupBy(instances, nameOf);
    return names.map((name) => {
      const own = members.get(name) ?? [];
      const parts = power.total(own);
      return { name, cellCount: own.length, ...parts, total: parts.internal + parts.switching + parts.leakage };
    });
  };
  const { names, ofCell } = thresholdVoltages(netlist.library);
  const thresholdOf = (instance: InstanceId): string => {
    const index = ofCell[netlist.instanceCell[instance]];
    return index === null ? OF_NO_THRESHOLD : names[index];
  };
  const hasOthers = names.length > 0 && instances.some((instance) => thresholdOf(instance) === OF_NO_THRESHOLD);
  return {
    scene,
    groups: sharesBy(GROUPS, (instance) => groupOf(instance, timer)),
    thresholdVoltages: sharesBy([...new Set([...names, ...(hasOthers ? [OF_NO_THRESHOLD] : [])])], thresholdOf),
  };
}

function groupOf(instance: InstanceId, { design: { netlist }, graph }: Timer): (typeof GROUPS)[number] {
  const { placement, storage, pins } = netlist.cellOf(instance);
  if (placement === 'block' || placement === 'pad' || storage === 'memory') return 'macro';
  const outputs = pins.flatMap(({ direction }, at) =>
    direction === 'output' ? netlist.instanceFirstPin[instance] + at : [],
  );
  if (outputs.length > 0 && outputs.every((pin) => graph.isClock(pin))) return 'clock';
  return storage === null ? 'combinational' : 'sequential';
}
