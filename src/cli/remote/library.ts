import { Command } from 'commander';
import { fromEnum } from '../../api/core/names.js';
import { diskFile } from '../../formats/input/diskFile.js';
import type { DesignJson } from '../../formats/json/designJsonSchema.js';
import type { LibraryRow } from '../../store/rows.js';
import {
  commandGroup,
  done,
  listing,
  PAGE_FIELDS,
  remote,
  teamIdOf,
  WARNING_FIELDS,
  warningOf,
  type ApiWarning,
} from '../client/remote.js';
import { uploadInput } from '../client/writeRevision.js';
import { collect, withStrictOption, type ReadFlags } from '../support/options.js';
import { printWarning } from '../support/output.js';

export function libraryCommand(): Command {
  const push = new Command('push')
    .description('store the next version of a library')
    .argument('<NAME>', "the library's name")
    .argument('<FILE...>', 'Liberty and LEF files, or one JSON list of buffers as in the design JSON')
    .option('--dont-use <GLOB>', 'cells that optimizers may not use; repeatable', collect)
    .option('--min-liberty <FILE>', 'a Liberty file for hold analysis; repeatable', collect);
  return commandGroup('library', "store and list the team's cell libraries", [
    remote(withStrictOption(push), async (api, name: string, paths: string[], flags: ReadFlags) => {
      const input =
        paths.length === 1 && /\.json$/i.test(paths[0])
          ? { teamId: await teamIdOf(api), buffers: await readBuffers(paths[0]), options: { dontUse: flags.dontUse } }
          : await uploadInput(api, paths, flags);
      const { library } = await api.mutate<{ library: { id: string; version: number; warnings: ApiWarning[] } }>(
        'libraryCreate',
        { ...input, name },
        `library { id version ${WARNING_FIELDS} }`,
      );
      library.warnings.map(warningOf).forEach(printWarning);
      return done(`${library.id} is version ${library.version} of ${name}`, {
        library: library.id,
        version: library.version,
      });
    }),
    remote(new Command('list').description("list the team's libraries"), async (api) => {
      const libraries = await api.all<Pick<LibraryRow, 'id' | 'name' | 'version'>>(
        `query ($id: ID, $after: String) { team(id: $id) { libraries(after: $after) { nodes { id name version } ${PAGE_FIELDS} } } }`,
        { id: await teamIdOf(api) },
      );
      return listing(libraries, ['library', 'name', 'version'], ({ id, name, version }) => [id, name, version]);
    }),
    remote(
      new Command('show')
        .description("list a library's cells, and why any is not used")
        .argument('<LIBRARY>', 'its id'),
      async (api, id: string) => {
        const cells = await api.all<{ name: string; kind: string; area: number; excludedBecause: string | null }>(
          `query ($id: ID!, $after: String) { library(id: $id) { cells(first: 1000, after: $after) { nodes { name kind area inputCapacitance excludedBecause } ${PAGE_FIELDS} } } }`,
          { id },
        );
        return listing(
          cells,
          ['cell', 'kind', 'area (µm²)', 'not used because'],
          ({ name, kind, area, excludedBecause }) => [name, fromEnum(kind), area, excludedBecause ?? ''],
        );
      },
    ),
  ]);
}

async function readBuffers(path: string): Promise<DesignJson['buffers']> {
  const [{ JsonDocument }, { designJsonSchema }] = await Promise.all([
    import('../../formats/json/jsonDocument.js'),
    import('../../formats/json/designJsonSchema.js'),
  ]);
  return new JsonDocument(diskFile(path)).parse(designJsonSchema.shape.buffers);
}
