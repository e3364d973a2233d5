import { Database } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import type { SolutionRow } from '../../store/rows.js';
import { announce, type CircuitActor } from '../transactions.js';

const MOST_LABELS = 20;

export function labelSolution(
  database: Database,
  actor: CircuitActor,
  id: string,
  add: string[],
  remove: string[],
): Promise<SolutionRow> {
  return announce(database, actor, 'SOLUTION', id, "changed a solution's labels", async ({ prisma, sql }) => {
    const text = 'SELECT labels FROM "Solution" WHERE id = $1 FOR NO KEY UPDATE';
    const { rows } = await sql.query<{ labels: string[] | null }>(text, [id]);
    const labels = [...new Set([...(rows[0].labels ?? []), ...add])].filter((label) => !remove.includes(label)).sort();
    if (labels.length > MOST_LABELS)
      throw new FieldError('BAD_VALUE', `A solution takes at most ${MOST_LABELS} labels`, ['add']);
    return prisma.solution.update({ where: { id }, data: { labels } });
  });
}

export function approveSolution(
  database: Database,
  actor: CircuitActor,
  id: string,
  isApproved: boolean,
): Promise<SolutionRow> {
  const data = { approverId: isApproved ? actor.authorId : null, approvedAt: isApproved ? new Date() : null };
  const summary = isApproved ? 'approved a solution' : 'withdrew the approval of a solution';
  return announce(database, actor, 'SOLUTION', id, summary, ({ prisma }) =>
    prisma.solution.update({ where: { id }, data }),
  );
}
