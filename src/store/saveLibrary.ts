import { repeaterOf } from '../design/cellClasses.js';
import type { Warning } from '../design/diagnostics.js';
import type { Cell, Library } from '../design/library.js';
import { repeaterLibrary } from '../design/repeaterLibrary.js';
import type { ReadOptions } from '../formats/readOptions.js';
import { copyRows } from './copyRows.js';
import type { Transaction } from './database.js';
import { fileLinks, type NamedFile } from './files/storedFile.js';
import type { LibraryCell } from './generated/client.js';
import { sha256 } from './hashes.js';
import { newId } from './ids.js';
import { asJson } from './jsonColumn.js';
import { packEncoded } from './packing/packedValue.js';
import { encodePlainData } from './packing/plainData.js';

export interface LibraryDraft {
  teamId: string;
  authorId: string;
  name: string;
  library: Library;
  files: NamedFile[];
  options: ReadOptions;
  warnings: Warning[];
}

const CELL_COLUMNS = ['libraryId', 'name', 'kind', 'area', 'inputCapacitance', 'leakage', 'excludedBecause'] as const;

/** Stores the next version of the team's library of that name. */
export async function saveLibrary(
  transaction: Transaction,
  id: string,
  draft: LibraryDraft,
  encoded = encodePlainData(draft.library),
): Promise<void> {
  const { prisma } = transaction;
  const { teamId, authorId, name, library } = draft;
  await lockLibraryName(transaction, draft);
  const { _max: newest } = await prisma.bufferLibrary.aggregate({ where: { teamId, name }, _max: { version: true } });
  await prisma.bufferLibrary.create({
    data: {
      id,
      teamId,
      authorId,
      name,
      version: (newest.version ?? 0) + 1,
      hash: sha256(encoded),
      packed: packEncoded(encoded),
      options: draft.options,
      warnings: asJson(draft.warnings),
      hasPowerByState: library.cells.some(({ power }) => power),
      files: fileLinks(draft.files),
    },
    select: { id: true },
  });
  const { excluded } = repeaterLibrary(library);
  const cells = library.cells.map((cell, index) => ({
    ...cellRow(id, cell),
    excludedBecause: cell.dontUse ?? excluded.get(index) ?? null,
  }));
  await copyRows(transaction, 'LibraryCell', CELL_COLUMNS, cells);
}

/** The team's library with exactly these cells, `preferredIds` before others; else a new one. */
export async function findOrSaveLibrary(
  transaction: Transaction,
  draft: LibraryDraft,
  preferredIds: string[],
): Promise<{ id: string; hash: string }> {
  const encoded = encodePlainData(draft.library);
  const hash = sha256(encoded);
  const findEqual = async (): Promise<string | undefined> => {
    const equal = await transaction.prisma.bufferLibrary.findMany({
      where: { teamId: draft.teamId, hash },
      orderBy: { createdAt: 'asc' },
      select: { id: true },
    });
    return preferredIds.find((preferred) => equal.some(({ id }) => id === preferred)) ?? equal.at(0)?.id;
  };
  // The lock lasts until the revision is stored, so it is taken only for a library that looks new.
  const found = (await findEqual()) ?? (await lockLibraryName(transaction, draft).then(findEqual));
  if (found) return { id: found, hash };
  const id = newId('library');
  await saveLibrary(transaction, id, draft, encoded);
  return { id, hash };
}

/** Until the transaction ends, nobody else adds a version under this name. */
async function lockLibraryName({ sql }: Transaction, { teamId, name }: LibraryDraft): Promise<void> {
  await sql.query('SELECT pg_advisory_xact_lock(hashtext($1), hashtext($2))', [teamId, name]);
}

function cellRow(libraryId: string, cell: Cell): Omit<LibraryCell, 'excludedBecause'> {
  const repeater = repeaterOf(cell);
  return {
    libraryId,
    name: cell.name,
    kind: !repeater ? 'OTHER' : repeater.inverting ? 'INVERTER' : 'BUFFER',
    area: cell.area,
    inputCapacitance: repeater ? Math.max(...cell.pins[repeater.input].capacitance) : null,
    leakage: cell.leakage,
  };
}
