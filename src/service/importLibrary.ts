import type { Warning } from '../design/diagnostics.js';
import { byName } from '../design/library.js';
import { bufferCells } from '../formats/json/bufferCells.js';
import type { DesignJson } from '../formats/json/designJsonSchema.js';
import { readLibrary } from '../formats/readLibrary.js';
import { withDontUse } from '../formats/withDontUse.js';
import { recordActivity } from '../store/activity.js';
import { Database } from '../store/database.js';
import { loadSourceFile } from '../store/files/readStoredFile.js';
import type { Claim } from '../store/idempotency.js';
import { newId } from '../store/ids.js';
import { saveLibrary, type LibraryDraft } from '../store/saveLibrary.js';
import { createOnce } from './transactions.js';

export interface LibraryRequest extends Pick<LibraryDraft, 'teamId' | 'authorId' | 'name' | 'files' | 'options'> {
  /** Typed in, in place of files. */
  buffers: DesignJson['buffers'] | null;
  claim: Claim | null;
}

/** Stores the next version of a library, and returns its id. */
export async function importLibrary(
  database: Database,
  { buffers, claim, ...request }: LibraryRequest,
): Promise<string> {
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => void warnings.push(warning);
  const files = await Promise.all(request.files.map((file) => loadSourceFile(database, file)));
  const library = buffers
    ? withDontUse(
        { cells: buffers.flatMap(bufferCells).sort(byName), voltage: null },
        request.options.dontUse ?? [],
        '--dont-use',
        warn,
      )
    : readLibrary(files, request.options, warn).library;
  return createOnce(database, claim, newId('library'), async (transaction, id) => {
    await saveLibrary(transaction, id, { ...request, library, warnings });
    await recordActivity(transaction, request, 'LIBRARY', id, `added a version of the library ${request.name}`);
  });
}
