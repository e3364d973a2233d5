import { InputError } from '../design/diagnostics.js';
import { auto } from './auto/auto.js';
import { criticalPath } from './circuit/criticalPath/criticalPath.js';
import { lagrangian } from './circuit/lagrangian/lagrangian.js';
import { minCut } from './circuit/minCut/minCut.js';
import type { Optimizer } from './optimizer.js';
import { blockPlan } from './plan/blockPlan/blockPlan.js';
import { globalRoute } from './plan/globalRoute/globalRoute.js';
import { treeLayers } from './plan/treeLayers/treeLayers.js';
import { maze } from './route/maze/maze.js';
import { mazeSlew } from './route/mazeSlew/mazeSlew.js';
import { mazeTradeoff } from './route/mazeTradeoff/mazeTradeoff.js';
import { treeBlockages } from './route/subsets/treeBlockages.js';
import { treeFixedSites } from './route/subsets/treeFixedSites.js';
import { treeLookahead } from './route/treeLookahead/treeLookahead.js';
import { layerAssign } from './tree/layerAssign/layerAssign.js';
import { maxSlack } from './tree/maxSlack/maxSlack.js';
import { maxYield } from './tree/maxYield/maxYield.js';
import { minCost } from './tree/minCost/minCost.js';
import { minPower } from './tree/minPower/minPower.js';
import { multiSource } from './tree/multiSource/multiSource.js';
import { powerSurface } from './tree/powerSurface/powerSurface.js';
import { slewSpec } from './tree/slewSpec/slewSpec.js';

export const OPTIMIZERS: Optimizer[] = [
  auto,
  maxSlack,
  minCost,
  slewSpec,
  minPower,
  powerSurface,
  layerAssign,
  multiSource,
  maxYield,
  maze,
  mazeSlew,
  mazeTradeoff,
  treeLookahead,
  treeFixedSites,
  treeBlockages,
  lagrangian,
  minCut,
  criticalPath,
  blockPlan,
  globalRoute,
  treeLayers,
];

export function findOptimizer(name: string): Optimizer {
  const optimizer = OPTIMIZERS.find((each) => each.name === name);
  if (optimizer) return optimizer;
  const names = OPTIMIZERS.map((each) => each.name).join(', ');
  throw new InputError('UNKNOWN_ALGORITHM', `There is no algorithm ${name}. Choose from ${names}`);
}
