import { Router } from 'express';
import { kindOfId } from '../../store/ids.js';
import { Gate } from './gate.js';

/** The placement of a revision or a solution is too large for a GraphQL list, so it comes packed. */
export function layoutRoute(gate: Gate): Router {
  return Router().get('/layouts/:id', async (request, response) => {
    const { access, inspector } = await gate.admit(gate.callerOf(request));
    const { id } = request.params;
    await access.need(kindOfId(id) === 'solution' ? 'solution' : 'revision', id, 'VIEWER');
    const { scene } = request.query;
    const packed = await inspector.run('packLayout', { id, scene: typeof scene === 'string' ? scene : null });
    response
      .set({ 'Content-Encoding': 'gzip', 'Cache-Control': 'private, max-age=600' })
      .type('application/msgpack')
      .end(packed);
  });
}
