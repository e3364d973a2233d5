import type { Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import type { Connection } from '../../store/database.js';
import { loadPacked } from '../../store/packing/loadPacked.js';
import { loadChunks, type Manifest } from '../../store/revisions/designChunks.js';
import { unpackDesign } from './packDesign.js';

/** The design exactly as it was saved, ids included. No source file is read. */
export async function loadDesign(connection: Connection, revisionId: string): Promise<Design> {
  const { rows } = await connection.sql.query<{ circuitId: string; manifest: Manifest; libraryIds: string[] }>(
    `SELECT "circuitId", manifest, "libraryId" || ARRAY(
       SELECT "libraryId" FROM "Scene" WHERE "revisionId" = $1 AND position > 0 ORDER BY position) AS "libraryIds"
     FROM "Revision" WHERE id = $1`,
    [revisionId],
  );
  if (rows.length === 0) throw new InputError('NOT_FOUND', `${revisionId} was deleted`);
  const [{ circuitId, manifest, libraryIds }] = rows;
  const libraries = new Map<string, Library>();
  for (const id of new Set(libraryIds)) libraries.set(id, await loadPacked(connection, 'BufferLibrary', 'packed', id));
  return unpackDesign(await loadChunks(connection, circuitId, manifest), ...libraryIds.map((id) => libraries.get(id)!));
}
