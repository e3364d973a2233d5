import type { Connection } from '../database.js';
import { daysFromNow } from '../tokens.js';

export interface StoredFile {
  id: number;
  sha256: string;
  size: number;
}

/** A stored file under the name that a library, revision or solution knows it by. */
export interface NamedFile {
  name: string;
  fileId: number;
}

/** Finds a team's file by content, and keeps the sweep off it for another day. */
export async function claimFile({ prisma }: Connection, teamId: string, sha256: string): Promise<StoredFile | null> {
  const [file] = await prisma.file.updateManyAndReturn({ where: { teamId, sha256 }, data: { wantedAt: new Date() } });
  return file ? { id: file.id, sha256, size: Number(file.size) } : null;
}

/** Rows that link files to their owner, in order. */
export function fileLinks(files: NamedFile[]): { createMany: { data: (NamedFile & { position: number })[] } } {
  return { createMany: { data: files.map(({ name, fileId }, position) => ({ name, fileId, position })) } };
}

export const UNUSED_FILE = { libraries: { none: {} }, revisions: { none: {} }, solutions: { none: {} } };

/** Deletes what failed imports and broken uploads left: files that nothing refers to and nobody asked for in a day. */
export async function sweepFiles({ prisma }: Connection): Promise<void> {
  await prisma.file.deleteMany({ where: { wantedAt: { lt: daysFromNow(-1) }, ...UNUSED_FILE } });
}
