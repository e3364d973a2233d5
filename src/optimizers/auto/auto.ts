import { propagatesClocks } from '../../design/scenes.js';
import { declareOptimizer } from '../optimizer.js';
import { resolveParameters } from '../parameters.js';
import { closeInScope, SCOPES } from './closeInScope.js';
import { chooseCost, OBJECTIVES } from './costs/chooseCost.js';
import { displacement } from './displacement.js';
import { warnOfHoldMargin } from './holdPolicy.js';
import { methodForBareNets } from './methodForBareNets.js';
import { moveCells } from './moves/moveCells.js';
import { rebuffer } from './moves/rebuffer/rebuffer.js';
import { resize } from './moves/resize.js';
import { swapPins } from './moves/swapPins.js';
import { commit } from './passes/commit.js';
import { keepBest } from './passes/keepBest.js';
import { refocus } from './passes/refocus.js';
import { relax } from './passes/relax.js';
import { repairHold } from './passes/repairHold.js';
import { tightenLimits } from './passes/tightenLimits.js';
import { Permissions } from './permissions.js';

/** Each iteration of a run goes through these, in this order. */
export const PASSES = [relax, commit, repairHold, tightenLimits, refocus, keepBest];

/** In the order in which they are tried on each net, and committed. `moveCells` places what the others leave pending. */
export const MOVES = [swapPins, resize, rebuffer, moveCells];

const EFFORTS = { low: 0.5, normal: 1, high: 3 } as const;

export const auto = declareOptimizer({
  name: 'auto',
  summary:
    'Closes timing on a whole circuit in all its scenes: rebuilds its repeater trees, sizes its gates, repairs hold and limits, and places it all legally.',
  paper: null,
  whenToUse: 'First. It needs no tuning.',
  parameters: {
    scope: {
      type: 'choice',
      choices: SCOPES,
      default: null,
      description:
        '`minimal` makes the fewest changes that close timing, and `full` optimizes the whole design. By default `minimal` where a design has routes, SPEF or a propagated clock.',
    },
    objective: {
      type: 'choice',
      choices: OBJECTIVES,
      default: null,
      description:
        'What to spend least of. By default `leakage` where the libraries have several threshold voltages, and else `area`.',
    },
    maxChanges: {
      type: 'integer',
      default: null,
      min: 0,
      description: 'The most cells to add, remove, resize, move or swap pins of. Fill does not count.',
    },
    buffering: { type: 'boolean', default: true, description: 'Adds buffers and inverters, also for hold.' },
    unbuffering: { type: 'boolean', default: true, description: "Removes the input's buffers and inverters." },
    sizing: {
      type: 'boolean',
      default: true,
      description: 'Resizes gates. Without, only buffers and inverters get other sizes.',
    },
    sizeRegisters: {
      type: 'boolean',
      default: null,
      description: 'Resizes flip-flops, latches and clock gates. By default as `sizing`.',
    },
    pinSwaps: {
      type: 'boolean',
      default: null,
      description: "Swaps a gate's equivalent inputs. By default as `sizing`.",
    },
    slackMargin: {
      type: 'number',
      default: null,
      unit: 'ps',
      description:
        'The slack to aim for. By default 0.2% of the clock period, which `scope=minimal` asks only of endpoints that fail.',
    },
    holdRepair: {
      type: 'boolean',
      default: null,
      description:
        'Repairs hold violations. By default where a clock is propagated or `holdMargin` is given. Without, hold is only kept from getting worse.',
    },
    holdMargin: {
      type: 'number',
      default: null,
      min: 0,
      unit: 'ps',
      description: 'The hold slack that `holdRepair` gives every endpoint. By default 0.',
    },
    effort: {
      type: 'choice',
      choices: ['low', 'normal', 'high'],
      default: 'normal',
      description: 'Half, once or three times the usual number of rounds.',
    },
  },
  run(work, values) {
    const standIn = methodForBareNets(work);
    if (standIn) {
      const { seed, timeLimit, threads, nets, maxBuffers, areaBudget } = values;
      const target = 'targetSlack' in standIn.parameters ? { targetSlack: values.slackMargin } : {};
      const common = { seed, timeLimit, threads, nets, maxBuffers, areaBudget };
      return standIn.run(work, resolveParameters(standIn.parameters, { ...common, ...target }));
    }
    const holdRepair = values.holdRepair ?? (values.holdMargin !== null || propagatesClocks(work.original));
    const holdMargin = holdRepair ? (values.holdMargin ?? 0) : null;
    const { buffering, unbuffering, sizing } = values;
    const [sizeRegisters, pinSwaps] = [values.sizeRegisters ?? sizing, values.pinSwaps ?? sizing];
    Object.assign(work.tried, { buffering, sizing, sizeRegisters, holdRepair });
    closeInScope(work, values.scope, {
      passes: PASSES,
      moves: MOVES,
      cost: chooseCost(work, values.objective),
      permissions: new Permissions(work, { buffering, unbuffering, sizing, sizeRegisters, pinSwaps }),
      slackMargin: values.slackMargin,
      holdMargin,
      effort: EFFORTS[values.effort],
    });
    if (holdMargin) warnOfHoldMargin(work, holdMargin);
    return { details: displacement(work.original.netlist, work.netlist) };
  },
});
