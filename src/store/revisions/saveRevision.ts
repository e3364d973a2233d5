import type { Design } from '../../design/design.js';
import type { Warning } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import { NONE } from '../../design/netlist.js';
import { scenesOf } from '../../design/scenes.js';
import type { AllMetrics, EndpointSlack } from '../../evaluation/metrics.js';
import type { ReadOptions } from '../../formats/readOptions.js';
import type { Transaction } from '../database.js';
import { figuresOnly } from '../figuresOnly.js';
import { fileLinks, type NamedFile } from '../files/storedFile.js';
import { sha256 } from '../hashes.js';
import { asJson } from '../jsonColumn.js';
import { saveNets } from '../nets/saveNets.js';
import { packValue } from '../packing/packedValue.js';
import type { RevisionRow } from '../rows.js';
import { findOrSaveLibrary, type LibraryDraft } from '../saveLibrary.js';
import { saveChunks, type PackedDesign } from './designChunks.js';
import type { Step } from './steps.js';

export interface RevisionDraft {
  row: Pick<RevisionRow, 'parentId' | 'branch' | 'origin' | 'authorId' | 'message' | 'appliedSolutionId'> & {
    options: ReadOptions;
  };
  /** One for each scene. It is stored only if the team has none with equal cells. */
  libraries: LibraryDraft[];
  /** Where the team has several with equal cells, the first of these is taken. */
  preferredLibraryIds: string[];
  design: Design;
  packed: PackedDesign;
  files: NamedFile[];
  steps: Step[];
  metrics: AllMetrics;
  endpoints: EndpointSlack[];
  warnings: Warning[];
}

/** Stores a design as the new head of its branch, and returns its number. The circuit must be locked. */
export async function saveRevision(
  transaction: Transaction,
  id: string,
  circuitId: string,
  draft: RevisionDraft,
): Promise<number> {
  const { prisma } = transaction;
  const { row, design, packed, files, steps, metrics, endpoints, warnings } = draft;
  const saved = new Map<Library, { id: string; hash: string }>();
  for (const each of draft.libraries) {
    if (!saved.has(each.library))
      saved.set(each.library, await findOrSaveLibrary(transaction, each, draft.preferredLibraryIds));
  }
  const libraries = draft.libraries.map(({ library }) => saved.get(library)!);
  const scenes = scenesOf(design).map(({ name, checks }, position) => ({
    position,
    name,
    checks,
    libraryId: libraries[position].id,
    metrics: figuresOnly(metrics.scenes[position]),
  }));
  const select = { netPoolId: true, netBitmap: true } as const;
  const parent =
    row.parentId === null ? null : await prisma.revision.findUnique({ where: { id: row.parentId }, select });
  const { _max: newest } = await prisma.revision.aggregate({ where: { circuitId }, _max: { number: true } });
  const number = (newest.number ?? 0) + 1;
  await saveChunks(transaction, circuitId, packed);
  await prisma.revision.create({
    data: {
      ...row,
      id,
      circuitId,
      number,
      libraryId: libraries[0].id,
      hash: sha256(JSON.stringify([...libraries.map(({ hash }) => hash), packed.manifest])),
      manifest: packed.manifest,
      ...(await saveNets(transaction, circuitId, parent, design)),
      designName: design.name,
      instanceCount: design.netlist.instanceCell
        .subarray(0, design.netlist.instanceCount)
        .filter((cell) => cell !== NONE).length,
      steps: asJson(steps),
      metrics: figuresOnly(metrics),
      scenes: { createMany: { data: scenes } },
      endpoints: packValue(endpoints),
      warnings: asJson(warnings),
      files: fileLinks(files),
    },
    select: { id: true },
  });
  await moveBranch(transaction, circuitId, row.branch, id);
  return number;
}

/** It makes a branch that is missing. */
export async function moveBranch(
  { prisma }: Transaction,
  circuitId: string,
  name: string,
  revisionId: string,
): Promise<void> {
  await prisma.ref.upsert({
    where: { circuitId_name: { circuitId, name } },
    create: { circuitId, name, kind: 'BRANCH', revisionId },
    update: { revisionId },
  });
}
