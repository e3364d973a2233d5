import type { Design } from './design.js';
import type { NetId } from './netlist.js';
import type { WireLayer } from './wires.js';

/**
 * The design's layers as one net sees them. A non-default rule divides a wire's resistance by its widening and leaves
 * its capacitance, as OpenROAD does. An estimate is on no layer yet, and takes the widening of the rule's lowest.
 */
export function layersOfNet({ netlist, wires, wireRuleOf, routes }: Design, net: NetId): WireLayer[] {
  const name = wireRuleOf.size > 0 ? wireRuleOf.get(netlist.netNames[net]) : undefined;
  const rule = name === undefined ? undefined : wires.rules?.get(name);
  if (!rule) return wires.layers;
  const lowest = wires.layers.find((layer) => rule.has(layer.name));
  return wires.layers.map((layer) => {
    const widening = rule.get((routes.has(net) ? layer : (lowest ?? layer)).name) ?? 1;
    return { ...layer, resistance: layer.resistance / widening };
  });
}
