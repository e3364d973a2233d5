import type { Design } from '../../design/design.js';
import { detectFormat } from '../../formats/detectFormat.js';
import { readDesign } from '../../formats/readDesign.js';
import type { ReadOptions } from '../../formats/readOptions.js';
import type { Connection } from '../../store/database.js';
import { loadSourceFile } from '../../store/files/readStoredFile.js';
import type { NamedFile } from '../../store/files/storedFile.js';
import { fromJson } from '../../store/jsonColumn.js';
import { stepsOf, type Step } from '../../store/revisions/steps.js';
import type { Input, InputFile } from '../history/nextInput.js';
import { readableOptions } from '../history/sceneFiles.js';

/** All that a revision is made of. */
export interface Source extends Input {
  revisionId: string;
  steps: Step[];
}

export async function sourceOf(connection: Connection, revisionId: string): Promise<Source> {
  const { files, options } = await storedInputOf(connection, revisionId);
  const steps = await stepsOf(connection, revisionId);
  return { revisionId, files: await loadFiles(connection, files, options.sourced), options, steps };
}

export async function storedInputOf(
  { prisma }: Connection,
  id: string,
): Promise<{ files: NamedFile[]; options: ReadOptions }> {
  const { files, options } = await prisma.revision.findUniqueOrThrow({
    where: { id },
    select: { options: true, files: { orderBy: { position: 'asc' }, select: { name: true, fileId: true } } },
  });
  return { files, options: fromJson<ReadOptions>(options) };
}

/** A sourced file is a script, whatever its name and its first words. */
export async function loadFiles(
  connection: Connection,
  files: NamedFile[],
  sourced: string[] = [],
): Promise<InputFile[]> {
  const loaded: InputFile[] = [];
  for (const { name, fileId } of files) {
    const file = await loadSourceFile(connection, { name, fileId });
    loaded.push({ ...file, format: sourced.includes(name) ? 'sdc' : detectFormat(file) });
  }
  return loaded;
}

/** The design before any step. */
export function readSource(source: Source): Design {
  return readDesign(
    source.files,
    readableOptions(source, () => {}),
    () => {},
    { skipsMissingFiles: true },
  );
}
