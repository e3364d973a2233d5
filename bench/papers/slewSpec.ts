import { NONE } from '../../src/design/netlist.js';
import { sinkResponses, specProblem } from '../../src/optimizers/tree/slewSpec/specProblem.js';
import { specSearch } from '../../src/optimizers/tree/slewSpec/specSearch.js';
import { seededRandom } from '../../src/util/random.js';
import { characterize, CMOS_BUFFER, rampSource } from '../support/cmosBuffers.js';
import { edgeMeasures, measureWithNgspice, wireLines } from '../support/ngspice.js';
import { buffers180, designOf, firstNet, randomNet, WIRE_180, type NetRecipe } from '../support/randomNets.js';
import { meanOf, percent, seeds, type PaperRow } from '../support/statistics.js';

const INPUT_SLEW = 100;

/** Solves a seeded net with transistor-level buffers, and gives each sink's relative errors against a simulation of the whole. */
export function slewSpecErrors(seed: number): { delay: number; slew: number }[] {
  const random = seededRandom(seed);
  const recipe: NetRecipe = {
    sinks: 1 + (seed % 6),
    side: 6000 + 6000 * random(),
    spacing: 500,
    layers: [{ ...WIRE_180, resistancePerUm: 0.05 + 0.25 * random() }],
    buffers: buffers180([4, 8, 16, 32]),
    driver: 400,
    load: [10, 60],
    required: [500, 900],
  };
  const design = designOf(randomNet(seed, recipe));
  characterize(design.netlist.library);
  const { work, problem, tree } = firstNet(design);
  const sizeOf = (index: number): string => design.netlist.library.cells[problem.repeaters[index].cell].name.slice(1);
  const plain = specProblem(work, problem, 150 + 250 * random());
  const driver = plain.repeaters[1];
  const spec = {
    ...plain,
    driver: {
      delay: (_: number, load: number) => driver.delay(INPUT_SLEW, load),
      slew: (_: number, load: number) => driver.slew(INPUT_SLEW, load),
    },
  };
  const buffering = specSearch(spec, tree, null, work.repeaters.typicalSlew, () => {})[0].buffering();

  const outputOf = (node: number): string => (buffering.repeater[node] === NONE ? `n${node}` : `z${node}`);
  const deck = [...CMOS_BUFFER, rampSource('a', INPUT_SLEW), `X0 a n0 buffer size=${sizeOf(1)}`, '.tran 1p 5000p'];
  for (let node = 1; node < tree.size; node++) {
    const { resistancePerUm, capacitancePerUm } = recipe.layers[0];
    deck.push(
      ...wireLines(
        `w${node}`,
        outputOf(tree.parent[node]),
        `n${node}`,
        resistancePerUm * tree.length[node],
        capacitancePerUm * tree.length[node],
      ),
    );
    if (buffering.repeater[node] !== NONE)
      deck.push(`X${node} n${node} z${node} buffer size=${sizeOf(buffering.repeater[node])}`);
    if (tree.sink[node] !== NONE)
      deck.push(
        `Cs${node} ${outputOf(node)} 0 ${problem.sinks[tree.sink[node]].capacitance}f`,
        ...edgeMeasures(outputOf(node), 'a'),
      );
  }
  const measured = measureWithNgspice(deck);
  return sinkResponses(spec, buffering)
    .slice(0, problem.sinks.length)
    .map(({ delay, slew }, sink) => {
      const node = outputOf(tree.sink.indexOf(sink));
      return { delay: delay / measured[`delay_${node}`] - 1, slew: slew / measured[`slew_${node}`] - 1 };
    });
}

export function slewSpecRows(): PaperRow[] {
  const errors = seeds(20).flatMap(slewSpecErrors);
  return (['delay', 'slew'] as const).map((kind) => {
    const sizes = errors.map((each) => Math.abs(each[kind]));
    return [
      'slew-spec',
      `Error in ${kind} against ngspice: worst (mean)`,
      `${percent(Math.max(...sizes))} (${percent(meanOf(sizes))})`,
      'under 5%',
    ];
  });
}
