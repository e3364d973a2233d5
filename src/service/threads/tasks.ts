import { constants, getPriority, setPriority } from 'node:os';
import { workerData } from 'piscina';
import { InputError } from '../../design/diagnostics.js';
import { Database } from '../../store/database.js';
import { FieldError } from '../../store/fieldError.js';
import { addMissingMetrics } from '../addMissingMetrics.js';
import { changesBetween } from '../comparison/changesBetween.js';
import { countUnfixed } from '../comparison/countUnfixed.js';
import { importLibrary } from '../importLibrary.js';
import { applySolution } from '../revisions/applySolution.js';
import { editRevision } from '../revisions/editRevision.js';
import { importRevision } from '../revisions/importRevision.js';
import { executeRun } from '../runs/executeRun.js';
import { adoptPoint } from '../solutions/adoptPoint.js';
import { exportSolution } from '../solutions/exportSolution.js';
import { sliceOfList } from '../views/computedLists.js';
import { findNetTree } from '../views/findNetTree.js';
import { packLayout } from '../views/packLayout.js';
import { findCriticalPaths, findPowerBreakdown } from '../views/sceneViews.js';
import { slackHistogram } from '../views/slackHistogram.js';

/** All that is too slow for an event loop. This file is what a thread runs. */
const TASKS = {
  executeRun,
  importRevision,
  editRevision,
  applySolution,
  importLibrary,
  adoptPoint,
  exportSolution,
  addMissingMetrics,
  sliceOfList,
  changesBetween,
  countUnfixed,
  findCriticalPaths,
  findPowerBreakdown,
  findNetTree,
  slackHistogram,
  packLayout,
};

export type Tasks = typeof TASKS;

/** An error loses its class on its way out of a thread. */
export type TaskResult = { value: unknown } | { refusal: { code: string; message: string; field: string[] } };

// Requests go before computing. Only Linux gives each thread a priority of its own.
if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

const database = new Database((workerData as { url: string }).url, 2);

export default async function runTask({ name, request }: { name: keyof Tasks; request: never }): Promise<TaskResult> {
  try {
    return { value: await TASKS[name](database, request) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      refusal: { code: error.code, message: error.message, field: error instanceof FieldError ? error.field : [] },
    };
  }
}
