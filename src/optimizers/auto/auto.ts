import { repeaterOf } from '../../design/cellClasses.js';
import { hasMoved } from '../../design/diffDesigns.js';
import { EARLY } from '../../design/minMax.js';
import { Netlist, NONE } from '../../design/netlist.js';
import { legalize } from '../../layout/legalize.js';
import { HoldGuard } from '../circuit/holdGuard.js';
import { declareOptimizer, type Detail, type Optimizer } from '../optimizer.js';
import { resolveParameters } from '../parameters.js';
import { blockPlan } from '../plan/blockPlan/blockPlan.js';
import { maze } from '../route/maze/maze.js';
import { treeFixedSites } from '../route/subsets/treeFixedSites.js';
import { treeLookahead } from '../route/treeLookahead/treeLookahead.js';
import { minCost } from '../tree/minCost/minCost.js';
import { multiSource } from '../tree/multiSource/multiSource.js';
import { Workspace } from '../workspace.js';
import { closeTiming } from './closeTiming.js';

const EFFORTS = { low: 0.5, normal: 1, high: 3 } as const;

export const auto = declareOptimizer({
  name: 'auto',
  summary:
    'Closes timing on a whole circuit: rebuilds its repeater trees, sizes its gates, mends its limits and places it all legally.',
  paper: null,
  whenToUse: 'First. It needs no tuning.',
  parameters: {
    sizing: {
      type: 'boolean',
      default: true,
      description: 'Resizes gates and swaps their equivalent pins. Without, only buffers and inverters change.',
    },
    slackMargin: {
      type: 'number',
      default: null,
      unit: 'ps',
      description: 'The slack to aim for. By default 0.2% of the clock period.',
    },
    effort: {
      type: 'choice',
      choices: ['low', 'normal', 'high'],
      default: 'normal',
      description: 'Half, once or three times the usual number of rounds.',
    },
  },
  run(work, values) {
    const { netlist, original, editor, sites, rules } = work;
    const standIn = methodForWires(work);
    if (standIn) {
      const { seed, timeLimit, threads, nets, maxBuffers, areaBudget } = values;
      const target = 'targetSlack' in standIn.parameters ? { targetSlack: values.slackMargin } : {};
      return standIn.run(
        work,
        resolveParameters(standIn.parameters, { seed, timeLimit, threads, nets, maxBuffers, areaBudget, ...target }),
      );
    }
    const holdFloor = work.timer.worstSlack(EARLY);
    const given = netlist.clone();
    const homeless = legalize(editor, sites, (instance) => rules.mayChange(instance) && rules.isSelected(instance));
    if (given.instanceNames.some((_, instance) => hasMoved(given, netlist, instance)))
      work.oblige("the input's placement was not legal");
    if (homeless.length > 0)
      work.warn({
        code: 'ROWS_FULL',
        message: `${homeless.length} cells find no legal place, such as ${netlist.instanceNames[homeless[0]]}`,
      });
    work.report('legalising', 0.01);
    closeTiming(work, { ...values, effort: EFFORTS[values.effort] }, new HoldGuard(work, holdFloor));
    return { details: displacement(original.netlist, netlist) };
  },
});

/** A design of bare nets has no gates to size, and goes to the exact method for its kind. */
function methodForWires({ original, rules }: Workspace): Optimizer | null {
  const { netlist, floorplan } = original;
  if (floorplan.blockOfPort) return floorplan.bufferSites ? treeFixedSites : blockPlan;
  if (
    floorplan.databaseUnits !== null ||
    original.constraints.clocks.length > 0 ||
    !netlist.instanceCell
      .subarray(0, netlist.instanceCount)
      .every((cell) => cell === NONE || repeaterOf(netlist.library.cells[cell]))
  )
    return null;
  if (netlist.netNames.some((_, net) => rules.reasonToSkip(net) === 'bus')) return multiSource;
  if (floorplan.bufferSites) return treeFixedSites;
  if (!floorplan.grid && !floorplan.graph && floorplan.blockages.every(({ blocks }) => blocks !== 'wires'))
    return minCost;
  return netlist.netNames.every((_, net) => netlist.pinsOf(net).length <= 2) ? maze : treeLookahead;
}

function displacement(before: Netlist, after: Netlist): Detail[] {
  const moves = [...before.instanceNames.keys()]
    .filter((instance) => after.instanceCell[instance] !== NONE && hasMoved(before, after, instance))
    .map(
      (instance) =>
        Math.abs(after.instanceX[instance] - before.instanceX[instance]) +
        Math.abs(after.instanceY[instance] - before.instanceY[instance]),
    );
  return [
    { name: 'movedCells', value: moves.length, unit: null, description: 'Cells that were legalised or pushed aside' },
    {
      name: 'totalDisplacement',
      value: moves.reduce((sum, move) => sum + move, 0),
      unit: 'µm',
      description: 'How far they moved, together',
    },
    {
      name: 'maxDisplacement',
      value: moves.reduce((most, move) => Math.max(most, move), 0),
      unit: 'µm',
      description: 'How far one moved at most',
    },
  ];
}
