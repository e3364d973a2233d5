import type { StartRequest } from '../../service/runs/startRuns.js';
import { checkSameCircuit } from '../circuits/ofCircuit.js';
import { claimFor, type Context } from '../core/context.js';
import { StartInput } from './runTypes.js';

export async function startRequestOf(context: Context, name: string, request: StartInput): Promise<StartRequest> {
  const { access } = context;
  const { fromSolutionId = null, force } = request;
  const revision = await access.need('revision', request.revisionId, 'EDITOR');
  if (fromSolutionId !== null) {
    const from = await access.need('solution', fromSolutionId, 'VIEWER', 'fromSolutionId');
    checkSameCircuit(from, revision.circuitId, 'fromSolutionId');
  }
  const [circuit, claim] = [await access.circuitOf(revision), claimFor(context, name, request)];
  return { revision, circuit, authorId: access.viewer.id, fromSolutionId, force, claim };
}
