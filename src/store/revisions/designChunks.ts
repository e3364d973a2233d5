import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { copyRows } from '../copyRows.js';
import type { Connection, Transaction } from '../database.js';

export type Manifest = {
  format: number;
  /** For each field of the `Design`, and each part that a scene has of its own, the hashes of the chunks that make up its encoding. */
  parts: Record<string, string[]>;
};

/** A design without its libraries, which are stored for the whole team. */
export interface PackedDesign {
  manifest: Manifest;
  chunks: Map<string, Uint8Array>;
}

/** Stores those chunks that no earlier revision of the circuit has. The circuit must be locked. */
export async function saveChunks(transaction: Transaction, circuitId: string, { chunks }: PackedDesign): Promise<void> {
  const { rows } = await transaction.sql.query<{ hash: string }>(
    'SELECT hash FROM "DesignChunk" WHERE "circuitId" = $1 AND hash = ANY($2)',
    [circuitId, [...chunks.keys()]],
  );
  const stored = new Set(rows.map((row) => row.hash));
  function* newRows(): Generator<{ circuitId: string; hash: string; deflated: Buffer }> {
    for (const [hash, bytes] of chunks) {
      if (!stored.has(hash)) yield { circuitId, hash, deflated: deflateRawSync(bytes, { level: 3 }) };
    }
  }
  await copyRows(transaction, 'DesignChunk', ['circuitId', 'hash', 'deflated'], newRows());
}

export async function loadChunks({ sql }: Connection, circuitId: string, manifest: Manifest): Promise<PackedDesign> {
  const { rows } = await sql.query<{ hash: string; deflated: Buffer }>(
    'SELECT hash, deflated FROM "DesignChunk" WHERE "circuitId" = $1 AND hash = ANY($2)',
    [circuitId, Object.values(manifest.parts).flat()],
  );
  return { manifest, chunks: new Map(rows.map(({ hash, deflated }) => [hash, inflateRawSync(deflated)])) };
}
