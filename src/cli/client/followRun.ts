import { fromEnum, toEnum } from '../../api/core/names.js';
import { InputError } from '../../design/diagnostics.js';
import type { AddedBuffer } from '../../evaluation/evaluate.js';
import { CHANGE_NAMES, type AllMetrics } from '../../evaluation/metrics.js';
import type { Unfixed } from '../../evaluation/unfixed.js';
import type { Reuse } from '../../optimizers/carryOver/reuse.js';
import type { Detail, StopReason } from '../../optimizers/optimizer.js';
import { resolveParameters, type Parameter, type ParameterSet } from '../../optimizers/parameters.js';
import type { Progress } from '../../optimizers/runControl.js';
import type { RunRow } from '../../store/rows.js';
import { counted, note, printedWarnings, printWarning, UsageError, type Answer } from '../support/output.js';
import { progressBar } from '../support/progressBar.js';
import { reportAnswer, type ShownReport } from '../support/reportAnswer.js';
import { ApiClient } from './apiClient.js';
import {
  fetchNode,
  METRIC_FIELDS,
  PAGE_FIELDS,
  SOLUTION_WARNING_FIELDS,
  solutionWarnings,
  type WarnedSolution,
} from './remote.js';

interface AlgorithmInfo {
  name: string;
  inputField: string;
  parameters: (Omit<Parameter, 'min' | 'max'> & { name: string; min: number | null; max: number | null })[];
}

/** Turns `--algorithm` and `--set` into typed inputs, by the server's own declarations. */
export async function parameterTyper(
  api: ApiClient,
  algorithm: string,
): Promise<{ inputField: string; has(name: string): boolean; typed(name: string, text: string): unknown }> {
  const { algorithms } = await api.query<{ algorithms: AlgorithmInfo[] }>(
    '{ algorithms { name inputField parameters { name type min max choices } } }',
  );
  const info = algorithms.find(({ name }) => name === algorithm);
  if (!info)
    throw new UsageError(
      `There is no algorithm ${algorithm}. Choose from ${algorithms.map(({ name }) => name).join(', ')}`,
    );
  const declared: ParameterSet = Object.fromEntries(
    info.parameters.map((each) => [
      each.name,
      {
        ...each,
        type: each.type.toLowerCase() as Parameter['type'],
        default: null,
        min: each.min ?? undefined,
        max: each.max ?? undefined,
      },
    ]),
  );
  return {
    inputField: info.inputField,
    has: (name) => Object.hasOwn(declared, name),
    typed(name, text) {
      const value = resolveParameters(declared, { [name]: text })[name];
      return declared[name].type === 'choice' ? toEnum(value as string) : value;
    },
  };
}

export const RUN_EVENTS =
  'subscription ($id: ID!, $after: Int!) { runEvents(runId: $id, after: $after) { sequence phase fraction worstSlack bufferCount } }';

type EndedRun = Pick<RunRow, 'isReused' | 'errorCode' | 'errorMessage'> & { solution: { id: string } | null };

/** Shows a run's progress to its end, and gives its report. */
export async function followRun(api: ApiClient, id: string): Promise<Answer> {
  note(`Following ${id}. Ctrl-C leaves it running.`);
  const bar = progressBar();
  try {
    for await (const event of api.follow<Progress & { sequence: number }>(RUN_EVENTS, { id })) bar.show(event);
  } finally {
    bar.stop();
  }
  const fields = 'isReused errorCode errorMessage solution { id }';
  const { solution, errorCode, errorMessage, isReused } = await fetchNode<EndedRun>(api, 'run', id, fields);
  if (!solution) throw new InputError(errorCode ?? 'CANCELLED', errorMessage ?? 'The run was cancelled');
  if (isReused) note('An identical request has a stored solution, so nothing was computed; --force computes it again.');
  return solutionAnswer(api, solution.id, { run: id, reused: isReused });
}

interface StoredReport
  extends Pick<ShownReport, 'algorithm' | 'seconds' | 'stopReason' | 'before' | 'changes'>, WarnedSolution {
  metrics: AllMetrics;
  reusedNetCount: number;
  reuse: Reuse | null;
  details: Detail[];
}

export async function solutionAnswer(api: ApiClient, id: string, more: object = {}): Promise<Answer> {
  const fields = `algorithm seconds stopReason reusedNetCount reuse { earlierCells keptCells keptNets } before ${METRIC_FIELDS} metrics ${METRIC_FIELDS} changes { ${CHANGE_NAMES.join(' ')} } details { name value unit description } ${SOLUTION_WARNING_FIELDS}`;
  const stored = await fetchNode<StoredReport>(api, 'solution', id, fields);
  solutionWarnings(stored).forEach(printWarning);
  const { algorithm, seconds, stopReason, before, metrics: after, changes, details, reusedNetCount, reuse } = stored;
  const listed = <Item>(list: string, itemFields: string): Promise<Item[]> =>
    api.all<Item>(
      `query ($id: ID!, $after: String) { solution(id: $id) { ${list}(first: 1000, after: $after) { nodes { ${itemFields} } ${PAGE_FIELDS} } } }`,
      { id },
    );
  const buffers = await listed<AddedBuffer>('buffers', 'name net cell x y');
  const unfixed =
    changes &&
    (await listed<Unfixed>('unfixed', 'endpoint check scene slack cause reason')).map(
      (each) => ({ ...each, check: fromEnum(each.check), cause: fromEnum(each.cause) }) as Unfixed,
    );
  const report = {
    algorithm,
    seconds,
    stopReason: fromEnum(stopReason) as StopReason,
    before,
    after,
    buffers,
    changes,
    unfixed,
    warnings: printedWarnings(),
  };
  const { json, text } = reportAnswer(report, details, { ...more, solution: id, reusedNets: reusedNetCount, reuse });
  const kept =
    reuse &&
    `Reused ${reuse.keptCells} of the earlier solution's ${counted(reuse.earlierCells, 'cell change')}, and the buffering of ${counted(reuse.keptNets, 'net')}`;
  return { json, text: [text, kept, `The solution is ${id}`].filter(Boolean).join('\n') };
}
