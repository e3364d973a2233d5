import { Command } from 'commander';
import { formatWarning } from '../../design/diagnostics.js';
import { EARLY, LATE } from '../../design/minMax.js';
import { SHOWN_METRICS } from '../../evaluation/metrics.js';
import type { CriticalPath } from '../../timing/criticalPaths.js';
import { numberIn, withReadOptions, withStrictOption, type ReadFlags } from '../support/options.js';
import {
  answering,
  formatNumber,
  metricLabel,
  printedWarnings,
  printWarning,
  table,
  verdictAnswer,
} from '../support/output.js';

type Flags = ReadFlags & { paths: number; hold?: boolean };

export function timingCommand(): Command {
  const command = withReadOptions(
    new Command('timing')
      .description('time a design, without a server')
      .argument('<FILE...>', "the design's files in any order, or a flow's folder"),
  )
    .option('--paths <N>', 'show this many critical paths, pin by pin', numberIn(0, 10_000), 0)
    .option('--hold', 'show hold endpoints and paths instead');
  return answering(withStrictOption(command), async (paths: string[], flags: Flags) => {
    const [{ designInput }, { readDesign }, { measure, namedSlacks }, { criticalPaths }] = await Promise.all([
      import('../inputs/designInput.js'),
      import('../../formats/readDesign.js'),
      import('../../evaluation/measure.js'),
      import('../../timing/criticalPaths.js'),
    ]);
    const { files, options } = designInput(paths, flags);
    const design = readDesign(files, options, printWarning);
    const { metrics, endpoints, findings, timer } = measure(design, printWarning);
    const critical = flags.paths > 0 ? criticalPaths(timer, flags.paths, flags.hold ? EARLY : LATE) : [];
    const holdEndpoints = namedSlacks(design, findings.hold);
    const worst = (flags.hold ? holdEndpoints : endpoints).slice(0, 5);
    const verdict = verdictAnswer(metrics);
    const shown = SHOWN_METRICS.filter((name) => metrics[name] !== null && !name.startsWith('buffer'));
    const sections = [
      table(
        ['metric', 'value'],
        shown.map((name) => [metricLabel(name), metrics[name]]),
      ),
      worst.length > 0
        ? table(
            [flags.hold ? 'worst hold endpoints' : 'worst endpoints', 'slack (ps)'],
            worst.map(({ name, slack }) => [name, slack]),
          )
        : `No endpoint is constrained${flags.hold ? ' for hold' : ''}.`,
      ...critical.map(pathText),
      verdict.text,
    ];
    const withoutIds = critical.map((path) => ({
      ...path,
      points: path.points.map((point) => ({ ...point, pin: undefined })),
    }));
    return {
      json: {
        ...metrics,
        ...verdict.json,
        endpoints,
        holdEndpoints,
        ...(flags.paths > 0 && { paths: withoutIds }),
        warnings: printedWarnings().map(formatWarning),
      },
      text: sections.join('\n\n'),
    };
  });
}

function pathText({ points, required, slack }: CriticalPath): string {
  const rows = points.map(({ name, cell, edge, load, slew, delay, arrival }) => [
    name,
    cell,
    edge,
    load,
    slew,
    delay,
    arrival,
  ]);
  return `${table(['pin', 'cell', 'edge', 'load (fF)', 'slew (ps)', 'delay (ps)', 'arrival (ps)'], rows)}\nrequired ${formatNumber(required)} ps, slack ${formatNumber(slack)} ps`;
}
