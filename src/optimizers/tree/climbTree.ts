import { NONE } from '../../design/netlist.js';
import type { RepeaterModel } from '../../design/repeaterLibrary.js';
import type { LayerModel } from '../../design/wires.js';
import { buffersOf } from '../net/netProblem.js';
import type { SiteTree } from '../net/siteTree.js';
import { withLayer, type Trace } from './trace.js';

/** The edge from `node` up to its parent, on one layer: µm, ps/fF and fF. */
export interface Segment {
  node: number;
  layer: number;
  length: number;
  resistance: number;
  capacitance: number;
}

/** What makes one dynamic program differ from another: its candidates, and what each step does to a list of them. */
export interface TreeRules<Candidate> {
  /** At a sink, or for NONE at the end of a bare stub. */
  leaf(sink: number): Candidate[];
  /** It may reuse the list and its candidates. */
  wire(list: Candidate[], segment: Segment): Candidate[];
  merge(left: Candidate[], right: Candidate[]): Candidate[];
  /** The candidates with one of these repeaters on `node`, driving the list. */
  repeat(list: Candidate[], node: number, repeaters: number[]): Candidate[];
  /** Those worth keeping, in any order, after a merge, a site or a choice of layers. */
  prune(list: Candidate[], node: number): Candidate[];
}

/**
 * Van Ginneken's walk from the sinks to the driver. Each node has two lists: one for the polarity that the sinks want,
 * and one for its inverse. Returns the first list at the driver. Each edge tries all `layerChoices`.
 */
export function climbTree<Candidate extends { load: unknown; trace?: Trace }>(
  { repeaters, layers }: { repeaters: Pick<RepeaterModel, 'inverting'>[]; layers: LayerModel[] },
  tree: SiteTree,
  rules: TreeRules<Candidate>,
  check: () => void,
  layerChoices: number[] | null = null,
): Candidate[] {
  type List = Candidate[];
  const buffers = buffersOf(repeaters);
  const inverters = [...repeaters.keys()].filter((index) => repeaters[index].inverting);
  const below = new Map<number, [List, List]>();
  const prune = (list: List, node: number): List => (list.length > 0 ? rules.prune(list, node) : list);
  const merge = (a: List, b: List, node: number): List =>
    a.length > 0 && b.length > 0 ? prune(rules.merge(a, b), node) : [];
  const hang = (node: number, same: List, inverse: List): void => {
    const others = below.get(node);
    below.set(node, others ? [merge(others[0], same, node), merge(others[1], inverse, node)] : [same, inverse]);
  };
  const repeat = (list: List, node: number, kinds: number[]): List =>
    list.length > 0 && kinds.length > 0 ? rules.repeat(list, node, kinds) : [];
  const atSite = (same: List, other: List, node: number): List =>
    prune(same.concat(repeat(same, node, buffers), repeat(other, node, inverters)), node);
  const onLayer = (list: List, node: number, layer: number): List => {
    const [{ resistance, capacitance }, length] = [layers[layer], tree.length[node]];
    return rules.wire(list, {
      node,
      layer,
      length,
      resistance: resistance * length,
      capacitance: capacitance * length,
    });
  };
  const wire = (list: List, node: number): List => {
    if (tree.length[node] === 0) return list;
    if (!layerChoices) return onLayer(list, node, tree.layer[node]);
    const copyFor = (layer: number): List =>
      list.map((each) => ({ ...each, trace: withLayer(node, layer, each.trace!) }));
    const moved = layerChoices.flatMap((layer) => onLayer(copyFor(layer), node, layer));
    return prune(moved, node);
  };

  for (let node = tree.size - 1; ; node--) {
    check();
    if (tree.sink[node] !== NONE) hang(node, rules.leaf(tree.sink[node]), []);
    let [same, inverse] = below.get(node) ?? [rules.leaf(NONE), rules.leaf(NONE)];
    below.delete(node);
    if (node === 0) return same;
    if (tree.isSite[node]) [same, inverse] = [atSite(same, inverse, node), atSite(inverse, same, node)];
    hang(tree.parent[node], wire(same, node), wire(inverse, node));
  }
}
