import type { Point } from '../../../design/geometry.js';
import { NONE } from '../../../design/netlist.js';
import type { Buffering } from '../../net/siteTree.js';
import { wiresOf } from '../../net/treeWires.js';
import { sinkResponses, type SpecProblem } from '../../tree/slewSpec/specProblem.js';
import { branchAt, branchesOf, bufferingOfBranches, type Branch } from '../branch.js';

/** A wire is planned again if it would use this share of the limit alone; the shares fall until no slew is too slow. */
const SHARES = [0.8, 0.55, 0.3, 0.1];

/** Plans one path: hangs it on `top`, which has the given gate, and gives its end. Null where none keeps the limits. */
export type PlanWire = (top: Branch, gate: number, bottom: Point, load: number, limit: number) => Branch | null;

/** Repairs a buffered tree's slews path by path: from the sinks up, each wire of a stage that breaks a limit is planned again. */
export function repairTree(spec: SpecProblem, start: Buffering, buffer: number, plan: PlanWire): Buffering {
  const { problem, swing } = spec;
  const model = problem.repeaters[buffer];
  const limit = spec.sinkLimits.reduce((a, b) => Math.min(a, b), spec.repeaterLimit);
  let buffering = start;
  for (const share of SHARES) {
    const { tree, repeater } = buffering;
    const responses = sinkResponses(spec, buffering);
    const stageAbove = [0];
    const broken = new Set<number>();
    for (let node = 1, receiver = problem.sinks.length; node < tree.size; node++) {
      const parent = tree.parent[node];
      stageAbove.push(repeater[parent] === NONE ? stageAbove[parent] : parent);
      if (repeater[node] !== NONE && responses[receiver++].slew > spec.repeaterLimit) broken.add(stageAbove[node]);
      if (tree.sink[node] !== NONE && responses[tree.sink[node]].slew > spec.sinkLimits[tree.sink[node]])
        broken.add(repeater[node] === NONE ? stageAbove[node] : node);
    }
    if (broken.size === 0) break;

    const branches = branchesOf(buffering);
    // Both as they are once the wires below have been planned.
    const loads = tree.sink.map((sink) => problem.sinks[sink]?.capacitance ?? 0);
    const elmores = tree.sink.map(() => 0);
    for (const nodes of wiresOf(tree).reverse()) {
      const [top, bottom] = [tree.parent[nodes[0]], nodes.at(-1)!];
      const [endLoad, endElmore] =
        repeater[bottom] === NONE
          ? [loads[bottom], elmores[bottom]]
          : [problem.repeaters[repeater[bottom]].inputCapacitance, 0];
      let [load, elmore, slowest] = [endLoad, endElmore, 0];
      for (const node of nodes.toReversed()) {
        const { resistance, capacitance } = problem.layers[buffering.layer[node]];
        if (node !== bottom && repeater[node] !== NONE)
          [load, elmore] = [problem.repeaters[repeater[node]].inputCapacitance, 0];
        elmore += resistance * tree.length[node] * (load + (capacitance * tree.length[node]) / 2);
        load += capacitance * tree.length[node];
        slowest = Math.max(
          slowest,
          model.slewIntrinsic + Math.hypot(model.slewResistance * load, swing.slewPerElmore * elmore),
        );
      }
      const site = nodes.find((node) => tree.isSite[node] && node !== bottom);
      const inverts = nodes.some((node) => node !== bottom && problem.repeaters[repeater[node]]?.inverting);
      if (
        site !== undefined &&
        !inverts &&
        slowest > share * limit &&
        nodes.some((node) => broken.has(stageAbove[node]))
      ) {
        const head = branchAt(branches[site], { layer: buffering.layer[site], isSite: true, repeater: buffer });
        const end = plan(
          head,
          buffer,
          branches[bottom],
          endLoad,
          Math.sqrt(Math.max((0.3 * limit) ** 2, limit ** 2 - (swing.slewPerElmore * endElmore) ** 2)),
        );
        if (end) {
          Object.assign(branches[site], head);
          (end === head ? branches[site] : end).children.push(branches[bottom]);
          [load, elmore] = [model.inputCapacitance, 0];
        }
      }
      loads[top] += load;
      elmores[top] = Math.max(elmores[top], elmore);
    }
    buffering = bufferingOfBranches(branches[0], problem.defaultLayer);
  }
  return buffering;
}
