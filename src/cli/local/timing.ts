import { Command } from 'commander';
import { EARLY, LATE } from '../../design/corners.js';
import { METRIC_NAMES } from '../../design/metrics.js';
import type { CriticalPath } from '../../timing/criticalPaths.js';
import { designInput, numberIn, withReadOptions, withStrictOption, type ReadFlags } from '../support/options.js';
import { answering, formatNumber, metricLabel, printWarning, table } from '../support/output.js';

type Flags = ReadFlags & { paths: number; hold?: boolean };

export function timingCommand(): Command {
  const command = withReadOptions(
    new Command('timing')
      .description('time a design, without a server')
      .argument('<FILE...>', "the design's files, in any order"),
  )
    .option('--paths <N>', 'show this many critical paths, pin by pin', numberIn(0, 10_000), 0)
    .option('--hold', 'show hold paths instead');
  return answering(withStrictOption(command), async (paths: string[], flags: Flags) => {
    const [{ readDesign }, { measure }, { criticalPaths }] = await Promise.all([
      import('../../formats/readDesign.js'),
      import('../../timing/measure.js'),
      import('../../timing/criticalPaths.js'),
    ]);
    const { files, options } = designInput(paths, flags);
    const { metrics, endpoints, timer } = measure(readDesign(files, options, printWarning), printWarning);
    const critical = flags.paths > 0 ? criticalPaths(timer, flags.paths, flags.hold ? EARLY : LATE) : [];
    const shown = METRIC_NAMES.filter((name) => metrics[name] !== null && !name.startsWith('buffer'));
    const sections = [
      table(
        ['metric', 'value'],
        shown.map((name) => [metricLabel(name), metrics[name]]),
      ),
      endpoints.length > 0
        ? table(
            ['worst endpoints', 'slack (ps)'],
            endpoints.slice(0, 5).map(({ name, slack }) => [name, slack]),
          )
        : 'No endpoint is constrained.',
      ...critical.map(pathText),
    ];
    const withoutIds = critical.map((path) => ({
      ...path,
      points: path.points.map((point) => ({ ...point, pin: undefined })),
    }));
    return {
      json: { ...metrics, endpoints, ...(flags.paths > 0 && { paths: withoutIds }) },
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
