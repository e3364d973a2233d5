// The usual steps of a client, for tests and benchmarks.

import { ApiClient } from '../../src/cli/client/apiClient.js';
import { METRIC_FIELDS } from '../../src/cli/client/remote.js';
import type { AllMetrics } from '../../src/evaluation/metrics.js';
import { asSourceFile, type SourceFile } from '../../src/formats/input/sourceFile.js';
import { generateDesign } from '../../src/generator/generateDesign.js';
import { caseOptions, dataFile, type OpenRoadCase } from './realDesigns.js';

export interface Followed {
  sequence: number;
  status: string;
  phase: string;
  attempt: number;
  fraction: number;
  worstSlack: number | null;
  bufferCount: number | null;
}

export function demoFiles(cells = 150, seed = 1): SourceFile[] {
  return generateDesign({ cells, seed }).map(asSourceFile);
}

export async function pushFiles(
  api: ApiClient,
  circuitName: string,
  files: SourceFile[],
  more: { teamId?: string } & Record<string, unknown> = {},
): Promise<{
  id: string;
  changedNetCount: number;
  metrics: AllMetrics;
  circuit: { id: string };
  library: { id: string };
}> {
  const teamId = more.teamId ?? (await api.query<{ team: { id: string } }>('{ team { id } }')).team.id;
  const input = { circuitName, files: await Promise.all(files.map((file) => api.upload(file, teamId))), ...more };
  return (
    await api.mutate<{ revision: never }>(
      'revisionCreate',
      input,
      `revision { id changedNetCount metrics ${METRIC_FIELDS} circuit { id } library { id } }`,
    )
  ).revision;
}

export async function queueRun(
  api: ApiClient,
  revisionId: string,
  optimizer: object = { maxSlack: {} },
  more: object = {},
): Promise<string> {
  return (await api.mutate<{ run: { id: string } }>('runStart', { revisionId, optimizer, ...more }, 'run { id }')).run
    .id;
}

export async function eventsOf(
  api: ApiClient,
  id: string,
  after = 0,
  onEvent?: (event: Followed) => unknown,
): Promise<Followed[]> {
  const events: Followed[] = [];
  const query =
    'subscription ($id: ID!, $after: Int!) { runEvents(runId: $id, after: $after) { sequence status phase attempt fraction worstSlack bufferCount } }';
  for await (const event of api.follow<Followed>(query, { id }, after)) {
    events.push(event);
    await onEvent?.(event);
  }
  return events;
}

export interface Solved {
  id: string;
  seconds: number;
  reusedNetCount: number;
  metrics: AllMetrics;
}

/** Waits for the run to end. */
export async function solutionOfRun(api: ApiClient, id: string): Promise<Solved> {
  await eventsOf(api, id);
  const { run } = await api.query<{ run: { solution: Solved | null; errorMessage: string } }>(
    `query ($id: ID!) { run(id: $id) { errorMessage solution { id seconds reusedNetCount metrics ${METRIC_FIELDS} } } }`,
    { id },
  );
  if (!run.solution) throw new Error(`The run has no solution: ${run.errorMessage}`);
  return run.solution;
}

export async function solve(api: ApiClient, revisionId: string, optimizer?: object, more?: object): Promise<Solved> {
  return solutionOfRun(api, await queueRun(api, revisionId, optimizer, more));
}

export function pushCase(api: ApiClient, entry: OpenRoadCase): ReturnType<typeof pushFiles> {
  return pushFiles(api, entry.name, [...entry.files, entry.sdc, entry.def].map(dataFile), {
    options: caseOptions(entry),
  });
}
