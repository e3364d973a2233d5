import type { Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import type { Connection } from '../../store/database.js';
import { unpackValue } from '../../store/packing/packedValue.js';
import { loadChunks, type Manifest } from '../../store/revisions/designChunks.js';
import { unpackDesign } from './packDesign.js';

/** The design exactly as it was saved, ids included. No source file is read. */
export async function loadDesign(connection: Connection, revisionId: string): Promise<Design> {
  const { rows } = await connection.sql.query<{ circuitId: string; manifest: Manifest; packed: Buffer }>(
    `SELECT r."circuitId", r.manifest, l.packed
     FROM "Revision" r JOIN "BufferLibrary" l ON l.id = r."libraryId" WHERE r.id = $1`,
    [revisionId],
  );
  if (rows.length === 0) throw new InputError('NOT_FOUND', `${revisionId} was deleted`);
  const [{ circuitId, manifest, packed }] = rows;
  return unpackDesign(await loadChunks(connection, circuitId, manifest), unpackValue<Library>(packed));
}
