import { Command } from 'commander';
import { fromEnum } from '../../api/core/names.js';
import type { Difference } from '../../service/history/differences.js';
import { done, listing, PAGE_FIELDS, remote, REVISION_HELP, revisionIdOf, withScene } from '../client/remote.js';

export function diffCommand(): Command {
  const command = new Command('diff')
    .description('list the cells, nets and constraints that differ between two revisions')
    .argument('<REVISION>', REVISION_HELP)
    .argument('[LATER]', 'another; without it, REVISION is set against its parent');
  return remote(command, async (api, first: string, later: string | undefined) => {
    const differences = await api.all<Difference>(
      `query ($id: ID!, $against: ID, $after: String) { revision(id: $id) { diff(first: 1000, after: $after, against: $against) { nodes { kind name scene before after } ${PAGE_FIELDS} } } }`,
      { id: await revisionIdOf(api, later ?? first), against: later && (await revisionIdOf(api, first)) },
    );
    const json = differences.map((each) => ({ ...each, kind: fromEnum(each.kind), scene: each.scene ?? undefined }));
    if (json.length === 0) return done('Nothing differs', json);
    return listing(json, ['', 'name', 'before', 'after'], ({ kind, name, scene, before, after }) => [
      kind,
      withScene(name, scene),
      before,
      after,
    ]);
  });
}
