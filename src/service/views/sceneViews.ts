// The slacks and the power of a revision or a solution in one of its scenes, or at each pin the worst of them all.

import { LATE } from '../../design/minMax.js';
import type { PinId } from '../../design/netlist.js';
import { DEFAULT_SCENE, isChecked, type Scene, type SceneCheck } from '../../design/scene.js';
import { findingsOf, type Findings } from '../../evaluation/findings.js';
import { namedSlacks, timerOfScene } from '../../evaluation/measure.js';
import type { EndpointSlack } from '../../evaluation/metrics.js';
import { powerBreakdown, sceneOfMostPower, type PowerBreakdown } from '../../evaluation/powerBreakdown.js';
import { worstPaths, type ScenePath } from '../../evaluation/worstPaths.js';
import { Database } from '../../store/database.js';
import { loadEndpoints } from '../../store/packing/loadPacked.js';
import type { Timer } from '../../timing/timer.js';
import { chosenScenes } from '../designs/wholeScenes.js';
import { inspect } from './inspect.js';
import { RecentValues } from './recentValues.js';

export interface View {
  id: string;
  scene?: string | null;
}

/** A timer is large, so only the first scene's stays with its design. */
const timers = new RecentValues<Timer>(2);
const worstPinSlacks = new RecentValues<Float64Array>(3);

async function timerOf(database: Database, id: string, { name }: Scene): Promise<Timer> {
  const subject = await inspect(database, id);
  if (name === subject.metrics.scenes[0].name) return subject.timer;
  return timers.get(`${id} ${name}`, async () => timerOfScene(subject.design, subject, name));
}

async function findingsIn(database: Database, { id, scene }: View): Promise<Findings> {
  const { design, findings } = await inspect(database, id);
  const [first, second] = chosenScenes(design, scene);
  return second ? findings : findingsOf(first, await timerOf(database, id, first));
}

/** Worst first. The worst setup slacks are stored, and all others need the design to be timed. */
export async function endpointSlacks(
  database: Database,
  view: View,
  check: SceneCheck,
): Promise<Required<EndpointSlack>[]> {
  const slacks =
    check === 'setup' && view.scene == null
      ? await loadEndpoints(database, view.id)
      : namedSlacks((await inspect(database, view.id)).design, (await findingsIn(database, view))[check]);
  return slacks.map((each) => ({ scene: DEFAULT_SCENE, ...each }));
}

/** Gives a pin's setup slack, which is infinite where no scene checks it. */
export async function pinSlacks(database: Database, { id, scene }: View): Promise<(pin: PinId) => number> {
  const { design } = await inspect(database, id);
  const scenes = chosenScenes(design, scene).filter((each) => isChecked(each, LATE));
  if (scenes.length === 0) return () => Infinity;
  if (scenes.length === 1) {
    const timer = await timerOf(database, id, scenes[0]);
    return (pin) => timer.pinSlack(pin);
  }
  const { netlist } = design;
  const worst = await worstPinSlacks.get(id, async () => {
    const slacks = new Float64Array(netlist.pinCount).fill(Infinity);
    for (const each of scenes) {
      const timer = await timerOf(database, id, each);
      for (let pin = 0; pin < slacks.length; pin++)
        if (netlist.isLive(pin)) slacks[pin] = Math.min(slacks[pin], timer.pinSlack(pin));
    }
    return slacks;
  });
  return (pin) => worst[pin];
}

export async function findPowerBreakdown(database: Database, { id, scene }: View): Promise<PowerBreakdown | null> {
  const { design, metrics } = await inspect(database, id);
  const [chosen] = chosenScenes(design, scene ?? sceneOfMostPower(metrics));
  return powerBreakdown(await timerOf(database, id, chosen), chosen.name);
}

export async function findCriticalPaths(
  database: Database,
  { count, isHold, ...view }: View & { count: number; isHold: boolean },
): Promise<ScenePath[]> {
  const subject = await inspect(database, view.id);
  const findings = await findingsIn(database, view);
  return worstPaths(subject.design, { ...subject, findings }, count, isHold ? 'hold' : 'setup');
}
