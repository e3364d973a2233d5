import type { Database } from '../database.js';
import type { Net, NetUse } from '../generated/client.js';
import { inIndexOrder } from '../inIndexOrder.js';
import { likePattern } from '../likePattern.js';

export interface NetFilter {
  name?: string | null;
  nameMatches?: string | null;
  use?: NetUse | null;
  minPinCount?: number | null;
  minSpan?: number | null;
}

/** Each is the tail of an index, and is unique within a revision. */
export const NET_SORT_KEYS = { name: ['name'], pinCount: ['pinCount', 'serial'], span: ['span', 'serial'] } as const;

export interface NetPage {
  sortBy: keyof typeof NET_SORT_KEYS;
  descending: boolean;
  /** The sort keys of the last net of the page before. */
  after: unknown[] | null;
  limit: number;
}

// Joining the bitmap to nothing unpacks it once, instead of once for each net. The pool may have outgrown it.
const MATCHING_NETS = `
  FROM "Net"
  WHERE "poolId" = (SELECT "netPoolId" FROM "Revision" WHERE id = $1)
    AND CASE WHEN serial < (SELECT 8 * length("netBitmap") FROM "Revision" WHERE id = $1)
      THEN get_bit((SELECT "netBitmap" || ''::bytea FROM "Revision" WHERE id = $1), serial) = 1 END
    AND ($2::text IS NULL OR name = $2)
    AND ($3::text IS NULL OR name LIKE $3)
    AND ($4::"NetUse" IS NULL OR use = $4)
    AND ($5::int IS NULL OR "pinCount" >= $5)
    AND ($6::float8 IS NULL OR span >= $6)`;

export function listNets(database: Database, revisionId: string, filter: NetFilter, page: NetPage): Promise<Net[]> {
  const keys = NET_SORT_KEYS[page.sortBy].map((key) => `"${key}"`);
  const lastKeys = keys.map((_, index) => `$${8 + index}`);
  const beyond = page.after ? `AND (${keys.join()}) ${page.descending ? '<' : '>'} (${lastKeys.join()})` : '';
  const order = keys.map((key) => (page.descending ? `${key} DESC` : key));
  return inIndexOrder<Net>(database, `SELECT * ${MATCHING_NETS} ${beyond} ORDER BY ${order.join()} LIMIT $7`, [
    ...filterValues(revisionId, filter),
    page.limit,
    ...(page.after ?? []),
  ]);
}

export async function countNets({ sql }: Database, revisionId: string, filter: NetFilter): Promise<number> {
  const text = `SELECT count(*)::int ${MATCHING_NETS}`;
  return (await sql.query<{ count: number }>(text, filterValues(revisionId, filter))).rows[0].count;
}

function filterValues(revisionId: string, filter: NetFilter): unknown[] {
  const pattern = filter.nameMatches == null ? null : likePattern(filter.nameMatches);
  return [revisionId, filter.name, pattern, filter.use, filter.minPinCount, filter.minSpan];
}
