import { Command } from 'commander';
import { toEnum } from '../../api/core/names.js';
import { formatWarning } from '../../design/diagnostics.js';
import { DEFAULT_SCENE } from '../../design/scene.js';
import { castsDoubt } from '../../design/warningKinds.js';
import { METRIC_NAMES, type MetricName, type AllMetrics } from '../../evaluation/metrics.js';
import { parseDecimalText } from '../../formats/input/parseDecimal.js';
import type { LimitResult, RuleResult, SceneResult } from '../../service/comparison/judgeMetrics.js';
import {
  METRIC_FIELDS,
  remote,
  SOLUTION_WARNING_FIELDS,
  SUBJECT_HELP,
  subjectIdOf,
  WARNING_FIELDS,
  warningOf,
  withScene,
  type ApiWarning,
} from '../client/remote.js';
import { collect, withStrictOption } from '../support/options.js';
import { metricLabel, printedWarnings, printWarning, table, UsageError, verdictAnswer } from '../support/output.js';

interface Checked {
  passed: boolean;
  subject: { metrics: AllMetrics; warnings: ApiWarning[]; revision?: { warnings: ApiWarning[] } };
  baseline: { id: string } | null;
  results: RuleResult[];
  scenes: SceneResult[];
  limits: LimitResult[];
  warnings: ApiWarning[];
}

const QUERY = `query ($id: ID!, $baselineId: ID, $rules: [RegressionRuleInput!], $limits: [LimitInput!]!) {
  check(id: $id, baselineId: $baselineId, rules: $rules, limits: $limits) {
    passed
    subject {
      ... on Revision { metrics ${METRIC_FIELDS} ${WARNING_FIELDS} }
      ... on Solution { metrics ${METRIC_FIELDS} ${SOLUTION_WARNING_FIELDS} }
    }
    baseline { ... on Node { id } }
    results { metric baseline value allowed passed }
    scenes { name passed results { metric baseline value allowed passed } }
    limits { metric min max value passed }
    ${WARNING_FIELDS}
  }
}`;

type Flags = { baseline?: string } & Partial<Record<'allow' | 'min' | 'max', string[]>>;

export function checkCommand(): Command {
  const command = new Command('check')
    .description(
      "exit 1 if a solution or a revision is worse than the circuit's baseline in any scene, or breaks a limit",
    )
    .argument('<SUBJECT>', SUBJECT_HELP)
    .option('--baseline <SUBJECT>', 'a solution or a revision, in place of the pinned baseline')
    .option(
      '--allow <METRIC=AMOUNT>',
      'a rule, such as worstSlack=5 or logicArea=2%; repeatable (default: no worse setup, hold or limits)',
      collect,
    )
    .option('--min <METRIC=VALUE>', 'a limit, such as worstSlack=0; repeatable; limits alone use no baseline', collect)
    .option('--max <METRIC=VALUE>', 'a limit, such as logicArea=500; repeatable', collect);
  return remote(withStrictOption(command), async (api, reference: string, flags: Flags) => {
    const criteria = {
      rules: flags.allow?.map(ruleOf),
      limits: (['min', 'max'] as const).flatMap((end) => flags[end]?.map((text) => limitOf(end, text)) ?? []),
    };
    const id = await subjectIdOf(api, reference);
    const baselineId = flags.baseline && (await subjectIdOf(api, flags.baseline));
    const { check } = await api.query<{ check: Checked }>(QUERY, { id, baselineId, ...criteria });
    const { passed, subject } = check;
    const doubts = [...(subject.revision?.warnings ?? []), ...subject.warnings].filter(castsDoubt);
    [...doubts, ...check.warnings].map(warningOf).forEach(printWarning);
    if (!passed) process.exitCode = 1;

    const baseline = check.baseline?.id ?? null;
    const [results, limits] = [check.results.map(withMetricName), check.limits.map(withMetricName)];
    const scenes = check.scenes.map((scene) => ({ ...scene, results: scene.results.map(withMetricName) }));
    const named = scenes.filter(({ name }) => name !== DEFAULT_SCENE || scenes.length > 1);
    // Many scenes would bury the verdict, so the text has only what fails in them.
    const rows = [
      ...results.map((each) => ({ ...each, label: metricLabel(each.metric) })),
      ...named.flatMap((scene) =>
        scene.results
          .filter((each) => !each.passed)
          .map((each) => ({ ...each, label: withScene(metricLabel(each.metric), scene.name) })),
      ),
    ];
    const verdict = verdictAnswer(subject.metrics);
    const outcome = (each: { passed: boolean }): string => (each.passed ? 'passed' : 'FAILED');
    const sections = [
      baseline &&
        table(
          ['', flags.baseline ?? baseline, reference, 'may lose', ''],
          rows.map((each) => [each.label, each.baseline, each.value, each.allowed, outcome(each)]),
        ),
      named.length > 0 && `Scenes: ${named.map((scene) => `${scene.name} ${outcome(scene)}`).join(', ')}`,
      limits.length > 0 &&
        table(
          ['', reference, 'at least', 'at most', ''],
          limits.map((each) => [metricLabel(each.metric), each.value, each.min, each.max, outcome(each)]),
        ),
      verdict.text,
    ];
    return {
      json: {
        passed,
        baseline,
        results,
        scenes,
        limits,
        ...verdict.json,
        warnings: printedWarnings().map(formatWarning),
      },
      text: sections.filter(Boolean).join('\n\n'),
    };
  });
}

function withMetricName<Result extends { metric: MetricName }>(result: Result): Result {
  return { ...result, metric: METRIC_NAMES.find((name) => toEnum(name) === result.metric) };
}

function ruleOf(text: string): object {
  const usage = '--allow takes METRIC=AMOUNT or METRIC=PERCENT%';
  const isPercent = text.endsWith('%');
  return metricInput(isPercent ? text.slice(0, -1) : text, isPercent ? 'percent' : 'tolerance', usage);
}

function limitOf(end: 'min' | 'max', text: string): object {
  return metricInput(text, end, `--${end} takes METRIC=VALUE`);
}

/** `METRIC=NUMBER` as an input of the API, with the number in the named field. */
function metricInput(text: string, field: string, usage: string): object {
  const [, metric, amount = ''] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if (!METRIC_NAMES.includes(metric as MetricName) || !Number.isFinite(parseDecimalText(amount)))
    throw new UsageError(`${usage}, with one of ${METRIC_NAMES.join(', ')}`);
  return { metric: toEnum(metric), [field]: Number(amount) };
}
