import { seeds } from '../../bench/support/statistics.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { seededRandom } from '../../src/util/random.js';

/** A few NAND gates with reconvergence, on long wires. */
export function smallCircuit(seed: number, gates = 5, scale = 12) {
  const random = seededRandom(seed);
  const names = ['a', 'b', 'c'];
  const lines = seeds(gates).map((gate) => {
    const line = `g${gate} = NAND(${names.at(-1 - Math.floor(2 * random()))}, ${names[Math.floor(random() * (names.length - 2))]})`;
    names.push(`g${gate}`);
    return line;
  });
  const text = ['INPUT(a)', 'INPUT(b)', 'INPUT(c)', `OUTPUT(g${gates})`, `OUTPUT(g${gates - 1})`, ...lines, ''].join(
    '\n',
  );
  return readDesign([memoryFile('small.bench', text)], { scale, seed }, () => {});
}
