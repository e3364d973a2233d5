import type { Design } from '../../design/design.js';
import type { OptimizeResult } from '../../optimizers/optimize.js';
import type { TradeOffCurve } from '../../optimizers/tradeOffCurve.js';
import { copyRows } from '../copyRows.js';
import type { Transaction } from '../database.js';
import { figuresOnly } from '../figuresOnly.js';
import { asJson } from '../jsonColumn.js';
import { PACKAGE_VERSION } from '../packageRoot.js';
import { packValue } from '../packing/packedValue.js';
import type { SolutionRow } from '../rows.js';
import { netChanges } from './netChanges.js';

export type SolutionOrigin = Pick<SolutionRow, 'id' | 'circuitId' | 'revisionId' | 'authorId' | 'adoptedFromId'> & {
  parameters: object;
};

/** A curve as the API shows it. */
export type CurveSummary = Pick<TradeOffCurve, 'net' | 'axes' | 'chosen'> & { points: number[][] };

/** Does all the computing at once, and returns the writing, so that no transaction waits on it. */
export function prepareSolution(
  origin: SolutionOrigin,
  original: Design,
  result: OptimizeResult,
): (transaction: Transaction) => Promise<void> {
  const { report, edits, evaluation, curve, plan } = result;
  const summary: CurveSummary | null = curve && {
    net: curve.net,
    axes: curve.axes,
    chosen: curve.chosen,
    points: curve.points.map(({ values }) => values),
  };
  const scenes = report.after.scenes.map((scene, position) => ({
    position,
    name: scene.name,
    before: figuresOnly(report.before.scenes[position]),
    metrics: figuresOnly(scene),
  }));
  const data = {
    ...origin,
    ...figuresOnly(report.after),
    scenes: { createMany: { data: scenes } },
    parameters: asJson(origin.parameters),
    algorithm: report.algorithm,
    engineVersion: PACKAGE_VERSION,
    seconds: report.seconds,
    stopReason: report.stopReason,
    reusedNetCount: result.reusedNets,
    reuse: result.reuse ? asJson(result.reuse) : undefined,
    labels: [],
    before: figuresOnly(report.before),
    changes: asJson(report.changes),
    unfixed: packValue(report.unfixed),
    warnings: asJson(report.warnings),
    details: asJson(result.details),
    curve: summary ? asJson(summary) : undefined,
    edits: packValue(edits),
    endpoints: packValue(evaluation.endpoints),
    packedCurve: curve && packValue(curve),
    packedPlan: plan && packValue(plan),
  };
  const solutionId = origin.id;
  const buffers = report.buffers.map((buffer, serial) => ({ solutionId, serial, ...buffer }));
  const nets = netChanges(original.netlist, edits).map((net) => ({ solutionId, ...net }));
  return async (transaction) => {
    await transaction.prisma.solution.create({ data, select: { id: true } });
    await copyRows(transaction, 'Buffer', ['solutionId', 'serial', 'name', 'net', 'cell', 'x', 'y'], buffers);
    await copyRows(transaction, 'SolutionNet', ['solutionId', 'name', 'hash', 'bufferCount'], nets);
  };
}
