import type { Transaction } from '../database.js';
import { sha256 } from '../hashes.js';
import { newId } from '../ids.js';
import { encodePlainData } from '../packing/plainData.js';
import { lockLibraryName, saveLibrary, type LibraryDraft } from '../saveLibrary.js';

/** The team's library with exactly these cells, `preferredId` before others; else a new one. */
export async function findOrSaveLibrary(
  transaction: Transaction,
  draft: LibraryDraft,
  preferredId: string | null,
): Promise<{ id: string; hash: string }> {
  const encoded = encodePlainData(draft.library);
  const hash = sha256(encoded);
  const findEqual = async (): Promise<string | undefined> => {
    const equal = await transaction.prisma.bufferLibrary.findMany({
      where: { teamId: draft.teamId, hash },
      orderBy: { createdAt: 'asc' },
      select: { id: true },
    });
    return (equal.find(({ id }) => id === preferredId) ?? equal.at(0))?.id;
  };
  // The lock lasts as long as the whole import, so it is taken only for a library that looks new.
  const found = (await findEqual()) ?? (await lockLibraryName(transaction, draft).then(findEqual));
  if (found) return { id: found, hash };
  const id = newId('library');
  await saveLibrary(transaction, id, draft, encoded);
  return { id, hash };
}
