// An invented process. µm, ps, fF and kΩ.
export const SITE = { name: 'core', width: 0.2, height: 1.4 } as const;
export const MEMORY = { name: 'RAM8', bits: 8, width: 80, height: 56 } as const;

export interface DemoCell {
  name: string;
  family: string;
  inputs: string[];
  /** In Liberty's notation; null for a flip-flop. */
  logic: string | null;
  sense: 'positive_unate' | 'negative_unate' | 'non_unate';
  sites: number;
  inputCapacitance: number;
  resistance: number;
  intrinsicDelay: number;
}

/** `effort` is the input's load and `parasitic` the unloaded delay, both in inverters. Two stages hide a large output. */
const FAMILIES = [
  { family: 'INV', logic: '!A', effort: 1, parasitic: 1, stages: 1, sizes: [1, 2, 4, 8, 16] },
  { family: 'BUF', logic: 'A', effort: 1, parasitic: 4, stages: 2, sizes: [1, 2, 4, 8, 16] },
  { family: 'NAND2', logic: '!(A&B)', effort: 1.2, parasitic: 1.8, stages: 1, sizes: [1, 2, 4] },
  { family: 'NAND3', logic: '!(A&B&C)', effort: 1.4, parasitic: 2.6, stages: 1, sizes: [1, 2, 4] },
  { family: 'NOR2', logic: '!(A|B)', effort: 1.5, parasitic: 2.2, stages: 1, sizes: [1, 2, 4] },
  { family: 'NOR3', logic: '!(A|B|C)', effort: 2, parasitic: 3.4, stages: 1, sizes: [1, 2, 4] },
  { family: 'AND2', logic: 'A&B', effort: 1, parasitic: 5.5, stages: 2, sizes: [1, 2, 4] },
  { family: 'OR2', logic: 'A|B', effort: 1, parasitic: 7, stages: 2, sizes: [1, 2, 4] },
  { family: 'XOR2', logic: 'A^B', effort: 2.2, parasitic: 6, stages: 1, sizes: [1, 2] },
  { family: 'DFF', logic: null, effort: 1, parasitic: 16, stages: 2, sizes: [1, 2] },
];

export const DEMO_CELLS: DemoCell[] = FAMILIES.flatMap(({ family, logic, effort, parasitic, stages, sizes }) => {
  const inputs = logic?.match(/[A-C]/g) ?? ['CK', 'D'];
  const sense = logic?.includes('^') ? 'non_unate' : logic?.startsWith('!') ? 'negative_unate' : 'positive_unate';
  return sizes.map((size) => ({
    name: `${family}_X${size}`,
    family,
    inputs,
    logic,
    sense,
    sites:
      logic === null
        ? 16 + size
        : Math.ceil(
            stages === 1
              ? 1 + inputs.length * size * (sense === 'non_unate' ? 2.5 : 1)
              : 1 + inputs.length + 1.25 * size - 0.25,
          ),
    inputCapacitance: 1.4 * effort * (stages === 1 ? size : 0.45 + 0.25 * size),
    resistance: 2.4 / size,
    intrinsicDelay: 4 * parasitic,
  }));
});
