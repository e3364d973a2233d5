import { NONE } from '../../../design/netlist.js';
import { pathTo } from '../../../layout/routingGraph.js';
import { addNode, startBuffering, type Buffering } from '../../net/buffering.js';
import { vanGinneken } from '../../tree/maxSlack/vanGinneken.js';
import { leastResistanceOf } from '../../tree/slackCandidates.js';
import { expandPath, FRONTS_PER_VERTEX } from '../expandPath.js';
import { HullFronts } from '../hullFronts.js';
import { LabelStore } from '../labelStore.js';
import { LookAhead } from '../lookAhead.js';
import { extendAlong, layersOf, reachableGraph, type RouteJob } from '../routeMethod.js';
import { pathDelay, type StageModel } from '../stageModel.js';

/** Off a uniform grid hardly two loads are equal, so those within this share count as one. Chosen by trial. */
const SAME_LOAD = 0.005;

/** The fastest buffered route of a two-pin net, and how many labels that took. */
export function mazeRoute(
  job: RouteJob,
  model: StageModel,
  { lookAhead: looksAhead, convexPruning }: { lookAhead: boolean; convexPruning: boolean },
): { buffering: Buffering; labels: number } {
  const { problem, check } = job;
  const [sink] = problem.sinks;
  const [driver] = problem.drivers;
  const { graph, vertices, distance, previous } = reachableGraph(job, problem, [sink], 'lines');
  const [source, target] = vertices;
  const lookAhead = new LookAhead(problem, layersOf(graph), model, graph.pitch, distance[target]);

  // Graph pruning: no vertex counts whose shortest detour is slower than a path on which a repeater fits everywhere.
  const overSites = graph.overSitesFrom(source, target);
  const path = pathTo(overSites.distance[target] < Infinity ? overSites.previous : previous, target);
  const direct = startBuffering(problem, problem.defaultLayer);
  addNode(direct, extendAlong(direct, 0, graph, path, problem.defaultLayer), sink, { sink: 0 });
  const reference = vanGinneken(problem, direct.tree, job.work.design.floorplan.graph ? null : job.layers, check);
  const ceiling = pathDelay(problem, reference, model) + 1e-6;
  const toSink = graph.distancesFrom(target).distance;
  const isPruned = Uint8Array.from(distance, (gone, vertex) =>
    Number(!(gone + toSink[vertex] < Infinity) || lookAhead.bound(gone + toSink[vertex], sink.capacitance) > ceiling),
  );

  const labels = new LabelStore(graph, problem);
  const isLinear =
    model.inductance.every((each) => each === 0) &&
    [driver, ...problem.repeaters].every(({ maxLoad }) => maxLoad === Infinity);
  const fronts =
    convexPruning && isLinear
      ? new HullFronts(labels, FRONTS_PER_VERTEX * graph.size, model.perRc * leastResistanceOf(problem))
      : labels;
  let best = { delay: ceiling, label: NONE };

  expandPath(
    {
      graph,
      labels,
      fronts,
      problem,
      model,
      powers: null,
      goal: source,
      firstKey: 0,
      near: { share: graph.pitch ? 0 : SAME_LOAD, delay: 0 },
      check,
      priority(vertex, load, delay, lc, rc) {
        const promise = isPruned[vertex]
          ? Infinity
          : delay + (looksAhead ? lookAhead.bound(distance[vertex], load, rc, lc) : 0);
        return promise < best.delay ? promise : Infinity;
      },
      onGoal(label, _, rc) {
        const load = labels.load[label];
        const ringing = model.ringing(rc + driver.resistance * load, labels.cost[label]);
        const delay = labels.delay[label] + driver.intrinsic + model.perRc * driver.resistance * load + ringing;
        if (load <= driver.maxLoad && delay < best.delay) best = { delay, label };
        return best.delay - 1e-9;
      },
    },
    [labels.atSink(target, sink.capacitance, 0, 0)],
  );
  return { buffering: best.label === NONE ? reference : labels.bufferingOf(best.label), labels: labels.count };
}
