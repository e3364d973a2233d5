import { Ctx, Resolver, Root } from 'type-graphql';
import { designJsonSchema } from '../../formats/json/designJsonSchema.js';
import { FieldError } from '../../store/fieldError.js';
import type { LibraryRow } from '../../store/rows.js';
import { claimFor, type Context } from '../core/context.js';
import { optional, optionalArgument, resolved } from '../core/decorators.js';
import { checkText, mutation } from '../core/mutation.js';
import { BY_NAME, PageArgs, paged, pageOfRows, type Page } from '../core/paging.js';
import { warningsOf, WarningType } from '../designs/designTypes.js';
import { describeFiles, FileType, uploadedFiles, WITH_FILES } from '../files/fileTypes.js';
import { parseInput, readOptionsOf } from '../files/readOptionsInput.js';
import { CellKindEnum, LibraryCellConnection, LibraryCreateInput, LibraryType } from './libraryTypes.js';

const buffersSchema = designJsonSchema.shape.buffers
  .min(1)
  .max(1000)
  .refine((buffers) => new Set(buffers.map(({ name }) => name)).size === buffers.length, 'a name is used twice');

@Resolver(() => LibraryType)
export class LibraryResolver {
  @paged(LibraryCellConnection, 'Its cells, by name.')
  cells(
    { id }: LibraryRow,
    page: PageArgs,
    { prisma }: Context,
    @optionalArgument('kinds', () => [CellKindEnum], 'Only cells of these kinds.')
    kinds: ('BUFFER' | 'INVERTER' | 'OTHER')[] | null,
    @optionalArgument('excluded', () => Boolean, 'Only those that optimizers may not use, or only those that they may.')
    excluded: boolean | null,
  ): Promise<Page<object>> {
    const excludedBecause = excluded == null ? undefined : excluded ? { not: null } : null;
    const where = { libraryId: id, kind: kinds ? { in: kinds } : undefined, excludedBecause };
    return pageOfRows(page, prisma.libraryCell, where, BY_NAME);
  }

  @resolved(() => [FileType], 'The files that it was read from.')
  async files(@Root() { id }: LibraryRow, @Ctx() { prisma }: Context): Promise<FileType[]> {
    return describeFiles(await prisma.libraryFile.findMany({ where: { libraryId: id }, ...WITH_FILES }));
  }

  @resolved(() => [WarningType], 'What the readers had to say.')
  warnings(@Root() library: LibraryRow): WarningType[] {
    return warningsOf(library);
  }

  @mutation('Stores the next version of a library.', LibraryCreateInput, {
    library: optional(() => LibraryType, 'The new version.'),
  })
  async libraryCreate(request: LibraryCreateInput, context: Context): Promise<object> {
    const { access, writers, loaders } = context;
    const { id: teamId } = await access.team(request.teamId, 'EDITOR');
    if (!request.files === !request.buffers)
      throw new FieldError('BAD_VALUE', 'Give either files or buffers', ['files']);
    const id = await writers.run('importLibrary', {
      teamId,
      authorId: access.viewer.id,
      name: checkText(request.name, 'name'),
      files: request.files ? await uploadedFiles(context, teamId, request.files) : [],
      buffers: request.buffers ? parseInput(buffersSchema, request.buffers, 'buffers') : null,
      options: readOptionsOf(request.options),
      claim: claimFor(context, 'libraryCreate', request),
    });
    return { library: await loaders.row('library', id) };
  }
}
