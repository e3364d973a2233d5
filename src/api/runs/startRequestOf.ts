import type { StartRequest } from '../../service/runs/startRuns.js';
import { checkSameCircuit } from '../circuits/ofCircuit.js';
import { claimFor, type Context } from '../core/context.js';
import { StartInput } from './runTypes.js';

export async function startRequestOf(context: Context, name: string, request: StartInput): Promise<StartRequest> {
  const { access } = context;
  const { fromSolutionId = null, force } = request;
  const revision = await access.need('revision', request.revisionId, 'EDITOR');
  if (fromSolutionId !== null)
    checkSameCircuit(
      await access.need('solution', fromSolutionId, 'VIEWER', 'fromSolutionId'),
      revision.circuitId,
      'fromSolutionId',
    );
  return {
    revision,
    circuit: await access.circuitOf(revision),
    authorId: access.viewer.id,
    fromSolutionId,
    force,
    claim: claimFor(context, name, request),
  };
}
