// What revisions and solutions both show of a design.

import { Float, Int } from 'type-graphql';
import type { Warning } from '../../design/diagnostics.js';
import type { Rect } from '../../design/geometry.js';
import { castsDoubt } from '../../design/warningKinds.js';
import { CHECKS } from '../../evaluation/failedChecks.js';
import { METRIC_NAMES, METRICS } from '../../evaluation/metrics.js';
import { fromJson } from '../../store/jsonColumn.js';
import type { RevisionRow } from '../../store/rows.js';
import { classWith, enumType, field, objectType, optional } from '../core/decorators.js';
import { connectionType } from '../core/paging.js';

const METRIC_FIELDS = Object.fromEntries(
  Object.entries(METRICS).map(([name, { unit, isCount, isAlwaysKnown, description }]) => [
    name,
    (isAlwaysKnown ? field : optional)(() => (isCount ? Int : Float), `${description}${unit ? `, in ${unit}` : ''}.`),
  ]),
);

export const SceneMetricsType = classWith(
  objectType('SceneMetrics', 'The figures in one scene. Those of a check that it does not make are null.'),
  { name: field(() => String, "The scene's name."), ...METRIC_FIELDS },
);

export const MetricsType = classWith(
  objectType(
    'Metrics',
    "The evaluator's figures for one state of a design, with each endpoint's worst slack over the scenes. " +
      'One that does not apply is null.',
  ),
  {
    ...METRIC_FIELDS,
    scenes: field(() => [SceneMetricsType], "Each scene's own. A design without scenes has one, named `default`."),
  },
);

export const MetricEnum = enumType(
  'Metric',
  'A field of `Metrics`.',
  Object.fromEntries(METRIC_NAMES.map((name) => [name, `${METRICS[name].description}.`])),
);

export const CheckEnum = enumType(
  'TimingCheck',
  'What a design must pass to meet timing.',
  Object.fromEntries(Object.entries(CHECKS).map(([name, failure]) => [name, `${failure}.`])),
);

@objectType('Warning', 'Something that a user should know.')
export class WarningType {
  @field(() => String, 'A stable code.') code!: string;
  @field(() => String, 'What happened.') message!: string;
  @field(() => Boolean, 'Whether the figures may be wrong or incomplete for it. `--strict` fails on these.')
  castsDoubt!: boolean;
  @optional(() => String, 'The file that it is about.') file?: string;
  @optional(() => Int, 'The line in that file.') line?: number;
}

export function shownWarning({ code, message, place }: Warning): WarningType {
  return { code, message, castsDoubt: castsDoubt({ code }), ...place };
}

export function warningsOf({ warnings }: Pick<RevisionRow, 'warnings'>): WarningType[] {
  return fromJson<Warning[]>(warnings).map(shownWarning);
}

@objectType('Endpoint', 'A checked pin or port.')
class EndpointType {
  @field(() => String, '`instance/pin`, or the name of a port.') name!: string;
  @field(() => Float, 'Its setup slack, or among `holdEndpoints` its hold slack, in ps.') slack!: number;
  @field(() => String, 'The scene in which it has that slack.') scene!: string;
}
export const EndpointConnection = connectionType('Endpoint', EndpointType);

@objectType('NetSlack', 'How a net of the revision fares.')
class NetSlackType {
  @field(() => String, 'Its name.') name!: string;
  @optional(() => Float, 'The worst setup slack on it, in ps.') slack!: number | null;
  @field(() => Int, 'Its pins and ports.') pinCount!: number;
  @field(() => Int, 'The repeaters that the solution adds to it.') bufferCount!: number;
}
export const NetSlackConnection = connectionType('NetSlack', NetSlackType);

@objectType('SlackBin', 'A bar of a slack histogram.')
export class SlackBinType {
  @field(() => Float, 'Its lower edge, in ps.') from!: number;
  @field(() => Float, 'Its upper edge, in ps.') to!: number;
  @field(() => Int, 'The endpoints in it.') count!: number;
}

const TransitionEnum = enumType('Transition', 'The direction of a switching signal.', {
  rise: 'From low to high.',
  fall: 'From high to low.',
});

@objectType('PathPoint', 'A pin on a path.')
class PathPointType {
  @field(() => String, 'The pin or port.') name!: string;
  @optional(() => String, 'Its library cell.') cell!: string | null;
  @field(() => TransitionEnum, 'Which way the signal goes.') edge!: string;
  @field(() => Float, 'From the point before, in ps.') delay!: number;
  @field(() => Float, 'When the edge arrives, in ps.') arrival!: number;
  @field(() => Float, 'Its transition time, in ps.') slew!: number;
  @optional(() => Float, 'What a driver drives, in fF.') load!: number | null;
}

@objectType('CriticalPath', 'The worst path to an endpoint.')
export class CriticalPathType {
  @field(() => String, 'Where it starts.') startpoint!: string;
  @field(() => String, 'Where it ends.') endpoint!: string;
  @field(() => String, 'The scene that it is timed in.') scene!: string;
  @optional(() => String, 'The clock that launches it.') clock!: string | null;
  @field(() => Float, 'When it arrives, in ps.') arrival!: number;
  @field(() => Float, 'When it must, in ps.') required!: number;
  @field(() => Float, 'Its slack, in ps.') slack!: number;
  @field(() => [PathPointType], 'Pin by pin.') points!: PathPointType[];
}

/** A rectangle's or a wire's two corners. */
export const CORNER_FIELDS = Object.fromEntries(
  ['x0', 'y0', 'x1', 'y1'].map((name) => [
    name,
    field(() => Float, `The ${name[0]} of its ${name[1] === '0' ? 'first' : 'opposite'} corner, in µm.`),
  ]),
);

const WireType = classWith(objectType('Wire', 'An edge of a routed or estimated tree. It has the Manhattan length.'), {
  ...CORNER_FIELDS,
  layer: field(() => String, 'Its layer.'),
});

const PinRoleEnum = enumType('PinRole', 'What a pin does in a tree.', {
  DRIVER: 'It drives the net.',
  SINK: 'It receives the signal.',
  REPEATER: 'It is the output of an added repeater.',
});

@objectType('TreePin', 'A pin of a buffered tree.')
class TreePinType {
  @field(() => String, 'The pin or port.') name!: string;
  @optional(() => String, 'Its library cell.') cell!: string | null;
  @field(() => PinRoleEnum, 'What it does.') role!: string;
  @optional(() => Float, 'In µm.') x!: number | null;
  @optional(() => Float, 'In µm.') y!: number | null;
  @optional(() => Float, 'Its setup slack, in ps.') slack!: number | null;
}

@objectType('NetTree', 'One net with its repeaters and wires.')
export class NetTreeType {
  @field(() => [WireType], 'Its wires, before and behind its repeaters.') wires!: Rect[];
  @field(() => [TreePinType], 'Its driver, repeaters and sinks.') pins!: TreePinType[];
}
