import { NONE } from '../../../design/netlist.js';
import { leastBy } from '../../../util/leastBy.js';
import { maxOf, sumOf } from '../../../util/totals.js';
import { unbuffered, type Buffering } from '../../net/buffering.js';
import { buffersOf } from '../../net/netProblem.js';
import { SLACK_NOISE } from '../../net/netQuality.js';
import { wiresOf } from '../../net/siteTree.js';
import { timeBuffering } from '../../net/timeBuffering.js';
import { declareOptimizer } from '../../optimizer.js';
import { ParameterError } from '../../parameters.js';
import { Workspace } from '../../workspace.js';
import { LinearCircuit } from '../linear/linearCircuit.js';
import { linearize } from '../linear/linearize.js';
import { CIRCUIT_PARAMETERS, solveOnCircuit } from '../linear/solveOnCircuit.js';
import { cutCriticalNets } from '../minVertexCut.js';
import { zoomedBuffering } from './zoomedBuffering.js';

/** The zoom ends at this share of the longest wire. Chosen by trial. */
const LAST_ZOOM = 2e-3;

export const minCut = declareOptimizer({
  name: 'min-cut',
  summary: 'Few buffers for a whole circuit, inserted where the fewest nets cut all its critical paths.',
  paper: '"An efficient algorithm for buffer insertion in large networks based on min-cut" (CUTBIN)',
  whenToUse: 'For a circuit of long wires and a loose target, with one kind of buffer.',
  parameters: {
    buffer: {
      type: 'string',
      default: null,
      description: 'The one cell to insert. By default the buffer that is fastest on the long wires of this circuit.',
    },
    zoom: {
      type: 'number',
      default: 1.5,
      min: 1.01,
      description: 'The length threshold falls by this factor whenever nothing is left to insert.',
    },
    slackWindow: {
      type: 'number',
      default: null,
      unit: 'ps',
      min: 0,
      description: 'Failing paths within this of the worst count as critical. By default half of the worst violation.',
    },
    ...CIRCUIT_PARAMETERS,
  },
  run(work, values) {
    const circuit = linearize(work, 'count', values.siteSpacing);
    const buffer = chooseBuffer(work, circuit, values.buffer);
    if (buffer === NONE) return {};
    const longestWire = maxOf(circuit.nets, ({ tree }) => maxOf(wiresOf(tree), ({ length }) => length));
    solveOnCircuit(work, circuit, values, () => {
      for (let longest = longestWire / 2; longest > LAST_ZOOM * longestWire;) {
        const worst = circuit.findArrivals();
        if (worst >= 0) break;
        circuit.findRequired();
        const proposals = new Map<number, Buffering | null>();
        const cutWithin = (bound: number): number[] =>
          cutCriticalNets(circuit, bound, (net) => {
            work.control.check();
            return proposals.set(net, zoomedBuffering(circuit, net, buffer, longest, bound)).get(net) ? 1 : null;
          });
        let cut = cutWithin(Math.min(-SLACK_NOISE, worst + (values.slackWindow ?? -worst / 2)));
        // Branches that are nearly as late cannot be decoupled, until only the worst paths count.
        if (cut.length === 0) cut = cutWithin(worst + SLACK_NOISE);
        for (const net of cut) circuit.set(net, proposals.get(net)!);
        if (cut.length === 0) longest /= values.zoom;
      }
    });
    return {};
  },
});

/** An index into the workspace's repeaters, or NONE. */
function chooseBuffer(
  { repeaters: { models }, netlist, warn }: Workspace,
  { nets }: LinearCircuit,
  name: string | null,
): number {
  const buffers = buffersOf(models);
  if (name !== null) {
    const named = buffers.find((index) => netlist.library.cells[models[index].cell].name === name);
    if (named === undefined) throw new ParameterError('buffer', `${name} is no buffer of the library that may be used`);
    return named;
  }
  if (buffers.length === 0)
    warn({ code: 'NO_REPEATERS', message: 'This method needs a buffer, and the library has none that may be used' });
  if (buffers.length === 0 || nets.length === 0) return NONE;
  // What one buffer right behind the driver would win, over all the nets.
  const loads = nets.map(({ problem, tree }) => timeBuffering(problem, unbuffered(tree)).loads[0]);
  return leastBy(buffers, (index) => {
    const { intrinsic, resistance, inputCapacitance } = models[index];
    const gainOn = (net: number): number =>
      nets[net].problem.drivers[0].resistance * (loads[net] - inputCapacitance) - (intrinsic + resistance * loads[net]);
    return 1e-9 * intrinsic - sumOf(nets.keys(), (net) => Math.max(0, gainOn(net)));
  });
}
