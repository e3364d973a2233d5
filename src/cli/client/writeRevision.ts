import { basename, resolve } from 'node:path';
import { Command } from 'commander';
import { toEnum } from '../../api/core/names.js';
import { formatWarning } from '../../design/diagnostics.js';
import type { AllMetrics } from '../../evaluation/metrics.js';
import type { Conflict } from '../../service/history/conflicts.js';
import type { ReadFlags } from '../support/options.js';
import { counted, formatNumber, note, printedWarnings, printWarning, table, type Answer } from '../support/output.js';
import { sceneTable } from '../support/sceneTable.js';
import { ApiClient } from './apiClient.js';
import { asFlags, READ_OPTION_FIELDS, readOptionsFrom, type ApiReadOptions } from './readOptionFields.js';
import { METRIC_FIELDS, teamIdOf, WARNING_FIELDS, warningOf, withScene, type ApiWarning } from './remote.js';

export interface WriteFlags {
  branch?: string;
  message?: string;
}

export function withWriteOptions(command: Command): Command {
  return command
    .option('--branch <NAME>', 'the branch to write to, which is made if it is missing')
    .option('-m, --message <TEXT>', 'a note on what changed');
}

interface Written {
  merged: boolean;
  unchanged?: boolean;
  conflicts: Conflict[] | null;
  revision: {
    id: string;
    number: number;
    branch: string;
    changedNetCount: number;
    circuit: { id: string; name: string };
    metrics: AllMetrics;
    readOptions: ApiReadOptions;
    warnings: ApiWarning[];
  };
}

/** Runs one of the mutations that add a revision. `moreFields` are those that only its payload has. */
export async function writeRevision(
  api: ApiClient,
  mutation: string,
  input: object,
  { branch, message }: WriteFlags,
  moreFields = '',
): Promise<Answer> {
  const selection = `merged ${moreFields} conflicts { kind name scene ours theirs } revision { id number branch changedNetCount circuit { id name } metrics ${METRIC_FIELDS} ${READ_OPTION_FIELDS} ${WARNING_FIELDS} }`;
  const {
    revision,
    merged,
    unchanged = false,
  } = await api.mutate<Written>(mutation, { ...input, branch, message }, selection, ({ conflicts }) => {
    if (conflicts)
      note(
        table(
          ['conflict', 'name', 'yours', 'theirs'],
          conflicts.map(({ kind, name, scene, ours, theirs }) => [
            kind.toLowerCase(),
            withScene(name, scene),
            ours,
            theirs,
          ]),
        ),
      );
  });
  const { id, number, circuit, metrics } = revision;
  const changedNets = unchanged ? 0 : revision.changedNetCount;
  const warnings = unchanged ? [] : revision.warnings.map(warningOf);
  const readOptions = readOptionsFrom(revision.readOptions);
  warnings.forEach(printWarning);
  const slack =
    metrics.worstSlack === null ? 'no endpoint is constrained' : `worst slack ${formatNumber(metrics.worstSlack)} ps`;
  const outcome = unchanged
    ? `Nothing to do: ${id}, revision ${number} of ${circuit.name}, has these changes already; ${slack}`
    : `${id} is revision ${number} of ${circuit.name}${merged ? ', merged' : ''} on ${revision.branch}: ${counted(changedNets, 'changed net')}, ${slack}`;
  const sections = [
    outcome,
    asFlags(readOptions) && `Read with ${asFlags(readOptions)}`,
    metrics.scenes.length > 1 && `\n${sceneTable(metrics)}`,
  ];
  return {
    json: {
      revision: id,
      changedNets,
      circuit: circuit.id,
      number,
      merged,
      unchanged,
      metrics,
      readOptions,
      warnings: printedWarnings().map(formatWarning),
    },
    text: sections.filter(Boolean).join('\n'),
  };
}

/** Uploads each file under the `known` name that ends its path, or else its base name, unless two would share one. */
export async function uploadInput(
  api: ApiClient,
  paths: string[],
  flags: ReadFlags,
  known: string[] = [],
): Promise<object> {
  const { files, options } = (await import('../inputs/designInput.js')).designInput(paths, flags);
  const longestFirst = known.filter((name) => name !== basename(name)).sort((a, b) => b.length - a.length);
  const shortName = (path: string): string =>
    longestFirst.find((name) => resolve(path).endsWith(resolve('/', name))) ?? basename(path);
  const hasNamesake = (path: string): boolean =>
    files.some(({ name }) => name !== path && shortName(name) === shortName(path));
  // Only a script's own folder tells which of two namesakes it sources.
  const scripts = options.sourced?.some(hasNamesake) ? (options.scenes ?? []).flatMap(({ sdc }) => sdc ?? []) : [];
  const nameOf = (path: string): string =>
    hasNamesake(path) || scripts.includes(path) ? path.slice(-200) : shortName(path);
  const teamId = await teamIdOf(api);
  const { wireModel, loadModel } = options;
  return {
    teamId,
    files: await Promise.all(files.map((file) => api.upload({ ...file, name: nameOf(file.name) }, teamId))),
    options: {
      ...options,
      minLiberty: options.minLiberty?.map(nameOf),
      sourced: options.sourced?.map(nameOf),
      scenes: options.scenes?.map(({ liberty, sdc, spef, checks, ...scene }) => ({
        ...scene,
        liberty: liberty?.map(nameOf),
        sdc: sdc?.map(nameOf),
        spef: spef?.map(nameOf),
        checks: checks?.map(toEnum),
      })),
      wireModel: wireModel && toEnum(wireModel),
      loadModel: loadModel && toEnum(loadModel),
    },
  };
}
