import type { Connection } from '../database.js';
import { daysFromNow } from '../tokens.js';

export const UNUSED_FILE = { libraries: { none: {} }, revisions: { none: {} }, solutions: { none: {} } };

/** Deletes what failed imports and broken uploads left: files that nothing refers to and nobody asked for in a day. */
export async function sweepFiles({ prisma }: Connection): Promise<void> {
  await prisma.file.deleteMany({ where: { wantedAt: { lt: daysFromNow(-1) }, ...UNUSED_FILE } });
}
