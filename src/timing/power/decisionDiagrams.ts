import { leavesOf, type Logic } from '../../design/logic.js';

/** A node of `DecisionDiagrams`, which stands for a Boolean function. */
export type Node = number;

export const NEVER: Node = 0;
export const ALWAYS: Node = 1;

/** A diagram can double with each variable. */
const MOST_VARIABLES = 16;

/** Reduced, ordered binary decision diagrams over one cell's pins and states. */
export class DecisionDiagrams {
  /** Each comes after those that it leads to. */
  readonly nodes = [NEVER, ALWAYS].map((node) => ({ variable: Infinity, low: node, high: node }));
  private readonly known = new Map<string, Node>();

  constructor(private readonly variableOf: (leaf: ReturnType<typeof leavesOf>[number]) => number) {}

  variablesOf(logic: Logic | null): number[] {
    return [...new Set(leavesOf(logic).map(this.variableOf))];
  }

  /** Null for a function that is not stated, or is too large. */
  of(logic: Logic | null): Node | null {
    return logic && this.variablesOf(logic).length <= MOST_VARIABLES ? this.build(logic) : null;
  }

  /** The Boolean difference: true where a change of the variable changes the function. */
  difference(node: Node, of: number): Node {
    const { variable, low, high } = this.nodes[node];
    if (variable > of) return NEVER;
    if (variable === of) return this.combine('xor', low, high);
    return this.once(`${node}/${of}`, () => this.branch(variable, this.difference(low, of), this.difference(high, of)));
  }

  private build(logic: Logic): Node {
    if (logic.op === 'constant') return logic.value;
    if (logic.op === 'not') return this.combine('xor', this.build(logic.operand), ALWAYS);
    if (!('operands' in logic)) return this.branch(this.variableOf(logic), NEVER, ALWAYS);
    return logic.operands.map((each) => this.build(each)).reduceRight((a, b) => this.combine(logic.op, a, b));
  }

  private combine(op: 'and' | 'or' | 'xor', a: Node, b: Node): Node {
    if (a > b) return this.combine(op, b, a);
    if (a === b) return op === 'xor' ? NEVER : a;
    if (a === NEVER) return op === 'and' ? NEVER : b;
    if (a === ALWAYS && op !== 'xor') return op === 'and' ? b : ALWAYS;
    return this.once(`${a}${op}${b}`, () => {
      const top = Math.min(this.nodes[a].variable, this.nodes[b].variable);
      const [x, y] = [a, b].map((node) =>
        this.nodes[node].variable === top ? this.nodes[node] : { low: node, high: node },
      );
      return this.branch(top, this.combine(op, x.low, y.low), this.combine(op, x.high, y.high));
    });
  }

  private branch(variable: number, low: Node, high: Node): Node {
    return low === high
      ? low
      : this.once(`${variable}?${high}:${low}`, () => this.nodes.push({ variable, low, high }) - 1);
  }

  private once(key: string, make: () => Node): Node {
    let node = this.known.get(key);
    if (node === undefined) this.known.set(key, (node = make()));
    return node;
  }
}

/** How likely some functions are to be true, where their variables are independent. */
export class Probabilities {
  /** The variable, and the places of the low and the high branch, of each node that the functions need. */
  private readonly steps: Int32Array;
  private readonly places: number[];
  private readonly values: Float64Array;

  constructor({ nodes }: DecisionDiagrams, functions: Node[]) {
    const needed = new Set([NEVER, ALWAYS, ...functions]);
    for (const node of needed) needed.add(nodes[node].low).add(nodes[node].high);
    const sorted = [...needed].sort((a, b) => a - b);
    const place = new Map(sorted.map((node, at) => [node, at]));
    const steps = sorted.slice(2).map((node) => nodes[node]);
    this.steps = Int32Array.from(
      steps.flatMap(({ variable, low, high }) => [variable, place.get(low)!, place.get(high)!]),
    );
    this.places = functions.map((node) => place.get(node)!);
    this.values = new Float64Array(sorted.length).fill(1, ALWAYS);
  }

  /** Takes the probability of each variable. */
  update(duty: Float64Array): void {
    const { steps, values } = this;
    for (let at = 0, place = 2; at < steps.length; at += 3, place++) {
      const low = values[steps[at + 1]];
      values[place] = low + duty[steps[at]] * (values[steps[at + 2]] - low);
    }
  }

  /** Of the function with this index, as of the last `update`. */
  of(index: number): number {
    return this.values[this.places[index]];
  }
}
