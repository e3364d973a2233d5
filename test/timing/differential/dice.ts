import { seededRandom } from '../../../src/util/random.js';

/** Seeded choices. */
export function makeDice(seed: number) {
  const random = seededRandom(seed);
  const int = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
  const pick = <T>(items: readonly T[]) => items[int(0, items.length - 1)];
  const chance = (share: number) => random() < share;
  return {
    int,
    pick,
    chance,
    /** One to `most` different ones. */
    some: <T>(items: readonly T[], most = 2) => [...new Set(Array.from({ length: int(1, most) }, () => pick(items)))],
    /** One of the options, or more often none. */
    option: (...options: string[]) => (chance(0.35) ? pick(options) : ''),
  };
}

export type Dice = ReturnType<typeof makeDice>;
