import { Command } from 'commander';
import type { Design } from '../../design/design.js';
import { formatWarning } from '../../design/diagnostics.js';
import { inScene, scenesOf } from '../../design/scenes.js';
import { SHOWN_METRICS } from '../../evaluation/metrics.js';
import type { ScenePath } from '../../evaluation/worstPaths.js';
import { excerpt } from '../../util/excerpt.js';
import { numberIn, withReadOptions, withStrictOption, type ReadFlags } from '../support/options.js';
import {
  answering,
  formatNumber,
  metricLabel,
  printedWarnings,
  printWarning,
  table,
  UsageError,
  verdictAnswer,
} from '../support/output.js';
import { powerText } from '../support/powerText.js';
import { sceneTable } from '../support/sceneTable.js';

type Flags = ReadFlags & { paths: number; hold?: boolean; power?: boolean; scene?: string };

export function timingCommand(): Command {
  const command = withReadOptions(
    new Command('timing')
      .description('time a design, without a server')
      .argument('<FILE...>', "the design's files in any order, or a flow's folder"),
  )
    .option('--paths <N>', 'show this many critical paths, pin by pin', numberIn(0, 10_000), 0)
    .option('--hold', 'show hold endpoints and paths instead')
    .option('--power', 'break the power down by group and by threshold voltage')
    .option('--scene <NAME>', 'time only this scene');
  return answering(withStrictOption(command), async (paths: string[], flags: Flags) => {
    const [{ designInput }, { readDesign }, { measure, namedSlacks, timerOfScene }, { worstPaths }, power] =
      await Promise.all([
        import('../inputs/designInput.js'),
        import('../../formats/readDesign.js'),
        import('../../evaluation/measure.js'),
        import('../../evaluation/worstPaths.js'),
        import('../../evaluation/powerBreakdown.js'),
      ]);
    const { files, options } = designInput(paths, flags);
    const design = withOnlyScene(readDesign(files, options, printWarning), flags.scene);
    const measured = measure(design, printWarning);
    const { metrics, endpoints, findings } = measured;
    const critical = worstPaths(design, measured, flags.paths, flags.hold ? 'hold' : 'setup');
    const powerScene = power.sceneOfMostPower(metrics);
    const powerBreakdown = flags.power
      ? power.powerBreakdown(timerOfScene(design, measured, powerScene), powerScene)
      : undefined;
    const hasScenes = metrics.scenes.length > 1;
    const holdEndpoints = namedSlacks(design, findings.hold);
    const worst = (flags.hold ? holdEndpoints : endpoints).slice(0, 5);
    const verdict = verdictAnswer(metrics);
    const shown = SHOWN_METRICS.filter((name) => metrics[name] !== null && !name.startsWith('buffer'));
    const sections = [
      table(
        ['metric', 'value'],
        shown.map((name) => [metricLabel(name), metrics[name]]),
      ),
      ...(hasScenes ? [sceneTable(metrics)] : []),
      ...(powerBreakdown === undefined ? [] : [powerText(powerBreakdown, hasScenes)]),
      worst.length > 0
        ? table(
            [flags.hold ? 'worst hold endpoints' : 'worst endpoints', 'slack (ps)', ...(hasScenes ? ['scene'] : [])],
            worst.map(({ name, slack, scene }) => [name, slack, ...(hasScenes ? [scene] : [])]),
          )
        : `No endpoint is constrained${flags.hold ? ' for hold' : ''}.`,
      ...critical.map((path) => pathText(path, hasScenes)),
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
        powerBreakdown,
        warnings: printedWarnings().map(formatWarning),
      },
      text: sections.join('\n\n'),
    };
  });
}

function withOnlyScene(design: Design, name: string | undefined): Design {
  if (name === undefined) return design;
  const scenes = scenesOf(design);
  const scene = scenes.find((each) => each.name === name);
  if (scene) return { ...inScene(design, scene), scenes: [{ name, checks: scene.checks }] };
  throw new UsageError(`There is no scene ${excerpt(name)}, but ${scenes.map((each) => each.name).join(', ')}`);
}

function pathText({ points, required, slack, scene }: ScenePath, hasScenes: boolean): string {
  const rows = points.map(({ name, cell, edge, load, slew, delay, arrival }) => [
    name,
    cell,
    edge,
    load,
    slew,
    delay,
    arrival,
  ]);
  return `${table(['pin', 'cell', 'edge', 'load (fF)', 'slew (ps)', 'delay (ps)', 'arrival (ps)'], rows)}\nrequired ${formatNumber(required)} ps, slack ${formatNumber(slack)} ps${hasScenes ? ` in ${scene}` : ''}`;
}
