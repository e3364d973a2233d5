import { replay } from '../../evaluation/evaluate.js';
import { exportFiles } from '../../evaluation/exportFiles.js';
import { asSourceFile } from '../../formats/input/sourceFile.js';
import { Database } from '../../store/database.js';
import { storeFile } from '../../store/files/storeFile.js';
import { loadEdits } from '../../store/packing/loadPacked.js';
import { loadDesign } from '../designs/loadDesign.js';
import { allMetricsOf } from '../storedMetrics.js';

/** Writes a solution's files into the team's store. Equal content is kept once, so two at a time do no harm. */
export async function exportSolution(
  database: Database,
  { solutionId, teamId }: { solutionId: string; teamId: string },
): Promise<void> {
  const solution = await database.prisma.solution.findUniqueOrThrow({ where: { id: solutionId } });
  const [design, edits] = [await loadDesign(database, solution.revisionId), await loadEdits(database, solutionId)];
  const files = exportFiles(design, edits, {
    ...replay(design, edits),
    metrics: await allMetricsOf(database, solution),
  });
  const data = [];
  for (const [position, file] of files.entries()) {
    const { id: fileId } = await storeFile(database, teamId, asSourceFile(file).chunks());
    data.push({ solutionId, position, name: file.name, fileId });
  }
  await database.prisma.solutionFile.createMany({ data, skipDuplicates: true });
}
