import { minVertexCut } from '../../circuit/minVertexCut.js';
import { Workspace } from '../../workspace.js';
import type { RoutedNet } from './routedChip.js';

/** The cheapest nets that together lie on every path with no more slack than `bound`. A net of weight null can gain nothing. */
export function criticalCut(
  work: Workspace,
  nets: RoutedNet[],
  bound: number,
  weightOf: (net: RoutedNet) => number | null,
): RoutedNet[] {
  const { timer } = work;
  const critical = nets.filter(({ problem }) => timer.pinSlack(problem.driverPin) <= bound);
  const vertexBefore = new Map(
    critical.flatMap(({ problem }, vertex) => problem.sinks.map(({ pin }) => [pin, vertex])),
  );
  const edges = critical.flatMap(({ problem: { driverPin } }, vertex) =>
    timer.graph
      .gateInputs(driverPin)
      .flatMap((pin): [number, number][] =>
        vertexBefore.has(pin) && timer.pinSlack(pin) <= bound ? [[vertexBefore.get(pin)!, vertex]] : [],
      ),
  );
  const fed = new Set(edges.map(([, to]) => to));
  const ends = timer.endpoints().flatMap(({ pin, slack }) => (slack <= bound ? (vertexBefore.get(pin) ?? []) : []));
  const starts = [...critical.keys()].filter((vertex) => !fed.has(vertex));
  return minVertexCut(critical.map(weightOf), edges, starts, ends).map((vertex) => critical[vertex]);
}
