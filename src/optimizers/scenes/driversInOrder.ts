import type { PinId } from '../../design/netlist.js';
import type { SceneView } from './bindingScenes.js';

/** From inputs to outputs in every one of the scenes, though each mode's constants switch other arcs off. */
export function driversInOrder(views: SceneView[], chosen?: Iterable<PinId>): PinId[] {
  const graphs = [...new Map(views.map(({ design, timer }) => [design.constraints, timer.graph])).values()];
  const drivers = graphs[0].driversInOrder(chosen);
  if (graphs.length === 1) return drivers;
  const waiting = new Set(drivers);
  const ordered: PinId[] = [];
  for (const root of drivers) {
    for (const stack = waiting.delete(root) ? [root] : []; stack.length > 0;) {
      const sources = graphs.flatMap((graph) => graph.gateInputs(stack.at(-1)!).map((pin) => graph.driverOf(pin)));
      const next = sources.find((source) => waiting.delete(source));
      if (next === undefined) ordered.push(stack.pop()!);
      else stack.push(next);
    }
  }
  return ordered;
}
