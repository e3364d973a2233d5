import { Command } from 'commander';
import { fromEnum, toEnum } from '../../api/core/names.js';
import type { Metrics } from '../../evaluation/metrics.js';
import {
  circuitIdOf,
  commandGroup,
  done,
  listing,
  METRIC_FIELDS,
  PAGE_FIELDS,
  remote,
  REVISION_HELP,
  revisionIdOf,
  teamIdOf,
} from '../client/remote.js';

const aboutCircuit = (name: string, description: string): Command =>
  new Command(name).description(description).argument('<CIRCUIT>', 'its name');

function refCommand(kind: 'branch' | 'tag'): Command {
  return remote(
    new Command(kind)
      .description(`name a revision with a ${kind}`)
      .argument('<REVISION>', REVISION_HELP)
      .argument('<NAME>', 'the name'),
    async (api, revision: string, name: string) => {
      const revisionId = await revisionIdOf(api, revision);
      await api.mutate('refCreate', { revisionId, name, kind: toEnum(kind) });
      return done(`${name} names ${revisionId}`, { name, revision: revisionId });
    },
  );
}

export function circuitCommand(): Command {
  return commandGroup('circuit', 'list, branch, tag, archive and delete circuits', [
    remote(
      new Command('list').description("list the team's circuits").option('--archived', 'the archived ones instead'),
      async (api, { archived = false }: { archived?: boolean }) => {
        const circuits = await api.all<{ id: string; name: string; head: { number: number; metrics: Metrics } | null }>(
          `query ($id: ID, $archived: Boolean!, $after: String) { team(id: $id) { circuits(after: $after, archived: $archived) { nodes { id name head { id number metrics ${METRIC_FIELDS} } } ${PAGE_FIELDS} } } }`,
          { id: await teamIdOf(api), archived },
        );
        return listing(circuits, ['circuit', 'head', 'slack (ps)'], ({ name, head }) => [
          name,
          head?.number,
          head?.metrics.worstSlack,
        ]);
      },
    ),
    remote(aboutCircuit('refs', "list a circuit's branches and tags"), async (api, circuit: string) => {
      const refs = await api.all<{ name: string; kind: string; revision: { id: string; number: number } }>(
        `query ($id: ID!, $after: String) { circuit(id: $id) { refs(after: $after) { nodes { name kind revision { id number } } ${PAGE_FIELDS} } } }`,
        { id: await circuitIdOf(api, circuit) },
      );
      return listing(refs, ['name', 'kind', 'revision'], ({ name, kind, revision }) => [
        name,
        fromEnum(kind),
        revision.number,
      ]);
    }),
    refCommand('branch'),
    refCommand('tag'),
    remote(
      aboutCircuit('delete-ref', 'delete a branch or tag; its revisions stay').argument('<NAME>', 'the name'),
      async (api, circuit: string, name: string) =>
        api
          .mutate('refDelete', { circuitId: await circuitIdOf(api, circuit), name })
          .then(() => done(`${name} is deleted`)),
    ),
    remote(
      aboutCircuit('archive', 'hide a circuit').option('--undo', 'bring it back'),
      async (api, circuit: string, { undo }: { undo?: boolean }) =>
        api
          .mutate('circuitArchive', { circuitId: await circuitIdOf(api, circuit), archived: !undo })
          .then(() => done(`${circuit} is ${undo ? 'back' : 'archived'}`, { archived: !undo })),
    ),
    remote(
      aboutCircuit('delete', 'delete a circuit and all its history, for good').requiredOption(
        '--yes',
        'say that you mean it',
      ),
      async (api, circuit: string) =>
        api
          .mutate('circuitDelete', { circuitId: await circuitIdOf(api, circuit) })
          .then(() => done(`${circuit} is deleted`)),
    ),
  ]);
}
