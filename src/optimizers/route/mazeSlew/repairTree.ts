import type { Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import { elmoreDelay } from '../../../design/wires.js';
import { copyNode, stagesOf, startBuffering, type Buffering } from '../../net/buffering.js';
import { wiresOf, type TreeWire } from '../../net/siteTree.js';
import { sinkResponses, tightestLimit, type SpecProblem } from '../../tree/slewSpec/specProblem.js';
import type { PlannedPath } from './planningGraph.js';

// Both chosen by trial.
/** A wire is planned again if it would use this share of the limit alone; the shares fall until no slew is too slow. */
const SHARES = [0.8, 0.55, 0.3, 0.1];
/** A path gets at least this share of the limit, whatever the wires below it use. */
const LEAST_LIMIT_SHARE = 0.3;

/** A buffer on a wire's site, and a new path from there to the wire's end. */
type Detour = { site: number; path: Buffering };

/** Plans one path from a gate on `top`. Null where none keeps the limits. */
export type PlanWire = (top: Point, gate: number, bottom: Point, load: number, limit: number) => PlannedPath | null;

/** Repairs a buffered tree's slews path by path: from the sinks up, each wire of a stage that breaks a limit is planned again. */
export function repairTree(spec: SpecProblem, start: Buffering, buffer: number, plan: PlanWire): Buffering {
  const { problem, swing } = spec;
  const model = problem.repeaters[buffer];
  const limit = tightestLimit(spec);
  let buffering = start;
  for (const share of SHARES) {
    const { tree, repeater } = buffering;
    const stageOf = stagesOf(buffering);
    const broken = brokenStages(spec, buffering, stageOf);
    if (broken.size === 0) break;

    const wires = wiresOf(tree);
    const detours = new Map<TreeWire, Detour>();
    // Both as they are once the wires below have been planned.
    const loads = tree.sink.map((sink) => problem.sinks[sink]?.capacitance ?? 0);
    const elmores = tree.sink.map(() => 0);
    for (const wire of wires.toReversed()) {
      const { nodes, top, bottom } = wire;
      const endLoad = problem.repeaters[repeater[bottom]]?.inputCapacitance ?? loads[bottom];
      const endElmore = repeater[bottom] === NONE ? elmores[bottom] : 0;
      let [load, elmore, slowest] = [endLoad, endElmore, 0];
      for (const node of nodes.toReversed()) {
        const { resistance, capacitance } = problem.layers[buffering.layer[node]];
        if (repeater[node] !== NONE) [load, elmore] = [problem.repeaters[repeater[node]].inputCapacitance, 0];
        elmore += elmoreDelay(resistance * tree.length[node], capacitance * tree.length[node], load);
        load += capacitance * tree.length[node];
        const slew = model.slewIntrinsic + Math.hypot(model.slewResistance * load, swing.slewPerElmore * elmore);
        slowest = Math.max(slowest, slew);
      }
      const site = nodes.find((node) => tree.isSite[node] && node !== bottom);
      const inverts = nodes.some((node) => node !== bottom && problem.repeaters[repeater[node]]?.inverting);
      const isToBlame = slowest > share * limit && nodes.some((node) => broken.has(stageOf[tree.parent[node]]));
      if (site !== undefined && !inverts && isToBlame) {
        const left = Math.max((LEAST_LIMIT_SHARE * limit) ** 2, limit ** 2 - (swing.slewPerElmore * endElmore) ** 2);
        const planned = plan(tree.pointOf(site), buffer, tree.pointOf(bottom), endLoad, Math.sqrt(left));
        if (planned) detours.set(wire, { site, path: planned.path });
        if (planned) [load, elmore] = [model.inputCapacitance, 0];
      }
      loads[top] += load;
      elmores[top] = Math.max(elmores[top], elmore);
    }
    buffering = withDetours(buffering, wires, detours, buffer);
  }
  return buffering;
}

/** The nodes of the gates that give some pin too slow an edge. */
function brokenStages(spec: SpecProblem, buffering: Buffering, stageOf: number[]): Set<number> {
  const { parent, sink, size } = buffering.tree;
  const responses = sinkResponses(spec, buffering);
  const broken = new Set<number>();
  for (let node = 1, receiver = spec.sinkLimits.length; node < size; node++) {
    if (buffering.repeater[node] !== NONE && responses[receiver++].slew > spec.repeaterLimit)
      broken.add(stageOf[parent[node]]);
    if (sink[node] !== NONE && responses[sink[node]].slew > spec.sinkLimits[sink[node]]) broken.add(stageOf[node]);
  }
  return broken;
}

function withDetours(old: Buffering, wires: TreeWire[], detours: Map<TreeWire, Detour>, buffer: number): Buffering {
  const buffering = startBuffering(old.tree.pointOf(0), old.layer[0]);
  const nodeOf = [0];
  for (const wire of wires) {
    const detour = detours.get(wire);
    let at = nodeOf[wire.top];
    for (const node of wire.nodes.slice(0, detour ? wire.nodes.indexOf(detour.site) + 1 : -1))
      at = copyNode(buffering, at, old, node);
    if (detour) buffering.repeater[at] = buffer;
    for (let node = 1; detour && node < detour.path.tree.size; node++) at = copyNode(buffering, at, detour.path, node);
    nodeOf[wire.bottom] = copyNode(buffering, at, old, wire.bottom);
  }
  return buffering;
}
