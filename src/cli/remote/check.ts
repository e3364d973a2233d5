import { Command } from 'commander';
import { toEnum } from '../../api/core/names.js';
import { formatWarning } from '../../design/diagnostics.js';
import { castsDoubt } from '../../design/warningKinds.js';
import { METRIC_NAMES, type MetricName, type Metrics } from '../../evaluation/metrics.js';
import { parseDecimalText } from '../../formats/input/parseDecimal.js';
import type { RuleResult } from '../../service/comparison/judgeMetrics.js';
import {
  found,
  METRIC_FIELDS,
  remote,
  SOLUTION_WARNING_FIELDS,
  solutionWarnings,
  WARNING_FIELDS,
  warningOf,
  type ApiWarning,
  type WarnedSolution,
} from '../client/remote.js';
import { collect, withStrictOption } from '../support/options.js';
import { metricLabel, printedWarnings, printWarning, table, UsageError, verdictAnswer } from '../support/output.js';

interface Checked extends WarnedSolution {
  check: { passed: boolean; baseline: { id: string }; results: RuleResult[]; warnings: ApiWarning[] };
  metrics: Metrics;
}

const QUERY = `query ($id: ID!, $rules: [RegressionRuleInput!], $baselineId: ID) { solution(id: $id) {
  check(rules: $rules, baselineId: $baselineId) {
    passed baseline { id } results { metric baseline value allowed passed } ${WARNING_FIELDS}
  }
  metrics ${METRIC_FIELDS}
  ${SOLUTION_WARNING_FIELDS}
} }`;

export function checkCommand(): Command {
  const command = new Command('check')
    .description("exit 1 if a solution is worse than the circuit's baseline")
    .argument('<SOLUTION>', 'its id')
    .option('--baseline <SOLUTION>', 'another baseline than the pinned one')
    .option(
      '--allow <METRIC=AMOUNT>',
      'a rule, such as worstSlack=5 or logicArea=2%; repeatable (default: no worse setup, hold or limits)',
      collect,
    );
  return remote(withStrictOption(command), async (api, id: string, flags: { baseline?: string; allow?: string[] }) => {
    const variables = { id, baselineId: flags.baseline, rules: flags.allow?.map(ruleOf) };
    const answer = await api.query<{ solution: Checked | null }>(QUERY, variables);
    const solution = found(answer.solution, `solution ${id}`);
    const { passed, baseline, results: byEnum } = solution.check;
    const warnings = solution.check.warnings.map(warningOf);
    [...solutionWarnings(solution).filter(castsDoubt), ...warnings].forEach(printWarning);
    const verdict = verdictAnswer(solution.metrics);
    const results = byEnum.map((each) => ({
      ...each,
      metric: METRIC_NAMES.find((name) => toEnum(name) === each.metric)!,
    }));
    if (!passed) process.exitCode = 1;
    const rows = results.map((each) => [
      metricLabel(each.metric),
      each.baseline,
      each.value,
      each.allowed,
      each.passed ? 'passed' : 'FAILED',
    ]);
    return {
      json: { passed, baseline: baseline.id, results, ...verdict.json, warnings: printedWarnings().map(formatWarning) },
      text: `${table(['', baseline.id, id, 'may lose', ''], rows)}\n\n${verdict.text}`,
    };
  });
}

function ruleOf(text: string): object {
  const [, metric, amount = '', percent] = /^(\w+)=([^%]+)(%?)$/.exec(text) ?? [];
  if (!METRIC_NAMES.includes(metric as MetricName) || Number.isNaN(parseDecimalText(amount)))
    throw new UsageError(`--allow takes METRIC=AMOUNT or METRIC=PERCENT%, with one of ${METRIC_NAMES.join(', ')}`);
  return { metric: toEnum(metric), [percent ? 'percent' : 'tolerance']: Number(amount) };
}
