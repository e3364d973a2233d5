import { Command } from 'commander';
import type { ApiClient } from '../client/apiClient.js';
import { remote, revisionIdOf, teamIdOf } from '../client/remote.js';
import { uploadInput, withWriteOptions, writeRevision, type WriteFlags } from '../client/writeRevision.js';
import { withReadOptions, withStrictOption, type ReadFlags } from '../support/options.js';
import { UsageError } from '../support/output.js';

interface Flags extends ReadFlags, WriteFlags {
  expect?: string;
  resetOptions?: boolean;
  overrideEdits?: boolean;
}

export function pushCommand(): Command {
  const command = new Command('push')
    .description('store a new revision of a circuit, and create the circuit if needed')
    .argument('<CIRCUIT>', "the circuit's name")
    .argument('[FILE...]', "the design's files in any order, a flow's folder, or only the files that changed")
    .option('--expect <REVISION>', 'the head that you started from; later changes are merged in')
    .option('--library <ID>', "a library of the team's, in place of Liberty and LEF files")
    .option(
      '--reset-options',
      'forget how earlier pushes were read; otherwise their options stay until you change them',
    )
    .option('--override-edits', 'drop the earlier edits that conflict with these files');
  return remote(
    withStrictOption(withReadOptions(withWriteOptions(command))),
    async (api, circuitName: string, paths: string[], flags: Flags) => {
      if (paths.length === 0 && flags.scenes === undefined) throw new UsageError('Give a file, or --scenes');
      const input = {
        ...(await uploadInput(api, paths, flags, await filesOfScenes(api, circuitName, flags.branch))),
        circuitName,
        libraryId: flags.library,
        resetOptions: flags.resetOptions,
        overrideEdits: flags.overrideEdits,
        expectedHeadId: flags.expect && (await revisionIdOf(api, flags.expect)),
      };
      return writeRevision(api, 'revisionCreate', input, flags);
    },
  );
}

type Head = { readOptions: { scenes: Record<string, string[] | null>[] | null } } | null;

/** Corners often have files of one name in different folders. Pushed alone, one must get the name that its scene knows. */
async function filesOfScenes(api: ApiClient, name: string, branch = 'main'): Promise<string[]> {
  const { team } = await api.query<{ team: { circuit: Record<'own' | 'head', Head> | null } }>(
    `query ($id: ID, $name: String!, $branch: String!) {
       team(id: $id) { circuit(name: $name) { own: head(ref: $branch) { ...Files } head { ...Files } } } }
     fragment Files on Revision { readOptions { scenes { liberty sdc spef } } }`,
    { id: await teamIdOf(api), name, branch },
  );
  const scenes = (team.circuit?.own ?? team.circuit?.head)?.readOptions.scenes ?? [];
  return scenes.flatMap((scene) => Object.values(scene).flatMap((names) => names ?? []));
}
