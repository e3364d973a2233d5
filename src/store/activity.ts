import type { Connection } from './database.js';
import type { ActivityRow } from './rows.js';

/** Its payload is the id of a run or team that has something new. It is only a wake-up: the tables hold the truth. */
export const WAKE_CHANNEL = 'slackline';

/** Who acts, in which team, and on which of its circuits if any. */
export interface Actor {
  authorId: string;
  teamId: string;
  circuitId?: string;
}

/** Call it last in a transaction: it locks the team's counter until the commit. */
export async function recordActivity(
  { sql }: Connection,
  { teamId, authorId, circuitId }: Actor,
  kind: ActivityRow['kind'],
  subjectId: string,
  summary: string,
): Promise<void> {
  await sql.query(
    `WITH team AS (UPDATE "Team" SET "lastSequence" = "lastSequence" + 1 WHERE id = $1 RETURNING "lastSequence")
     INSERT INTO "Activity" ("teamId", sequence, kind, "authorId", "circuitId", "subjectId", summary)
     SELECT $1, "lastSequence", $2, $3, $4, $5, $6 FROM team RETURNING pg_notify('${WAKE_CHANNEL}', "teamId")`,
    [teamId, kind, authorId, circuitId, subjectId, summary],
  );
}
