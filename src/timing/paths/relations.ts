import type { ExceptionRule } from '../../design/constraints.js';
import { EARLY, LATE } from '../../design/minMax.js';
import type { PinCheck } from '../graph/cellGraph.js';
import { UNCLOCKED, type ClockEdge } from './clockEdges.js';
import type { PathContext, PathStep } from './pathContext.js';

/** In ps, before latency and uncertainty; NaN if the paths are not captured. */
interface CaptureTime {
  time: number;
  isPathDelay: boolean;
}

const UNTIMED: CaptureTime = { time: NaN, isPathDelay: false };

/** In which cycle a clock edge captures a path, after exceptions and clock groups. */
export class Relations {
  constructor(private readonly context: PathContext) {}

  /** For an end without a clock: when a path delay is up, else NaN. */
  pathDelayEnd(path: PathStep): number {
    return this.captureTime(path, UNCLOCKED, 'port').time;
  }

  captureTime(path: PathStep, capture: ClockEdge, end: PinCheck['role'] | 'port'): CaptureTime {
    const { edges, exceptions } = this.context;
    const tag = this.context.tagOf(path);
    const exception = exceptions.find(tag, path.pin, path.minMaxEdge, capture);
    const rule = exception?.rule;
    const areUnrelated = capture >= 0 && edges.areUnrelated(tag.launch, capture);
    if (rule?.kind === 'pathDelay') {
      // As in OpenSTA: a path delay replaces a gating check, and holds at a port in spite of clock groups.
      if (end === 'gating' || (areUnrelated && end !== 'port')) return UNTIMED;
      return { time: edges.time(tag.launch) + rule.delay, isPathDelay: true };
    }
    if (rule?.kind === 'falsePath' || areUnrelated || capture < 0 || tag.launch === UNCLOCKED) return UNTIMED;
    // As in OpenSTA, a non-sequential check is made at time 0, for setup as for hold.
    const toTimeZero = end === 'nonSequential' ? -edges.time(tag.launch) : null;
    if (path.minMaxEdge < EARLY) return { time: this.setupEdge(path, capture, rule, toTimeZero), isPathDelay: false };

    // A register holds against the capture before; a gate against the edge that ends that cycle's pulse.
    const reference = end === 'gating' ? capture ^ 1 : capture;
    const separation =
      toTimeZero ?? edges.holdSeparation(tag.launch, reference) + edges.time(capture) - edges.time(reference);
    const setupRule = exceptions.find(tag, path.pin, LATE + (path.minMaxEdge & 1), capture, 'multicycle')?.rule;
    const back = rule && exception.applies === 'hold' ? rule.cycles * this.periodOf(rule, path, capture) : 0;
    const time = edges.time(tag.launch) + separation + this.extraCycles(setupRule, path, capture) - back;
    return { time, isPathDelay: false };
  }

  setupEdge(
    path: PathStep,
    capture: ClockEdge,
    rule: ExceptionRule | undefined,
    separation: number | null = null,
  ): number {
    const { edges } = this.context;
    const { launch } = this.context.tagOf(path);
    return (
      edges.time(launch) + (separation ?? edges.separation(launch, capture)) + this.extraCycles(rule, path, capture)
    );
  }

  private extraCycles(rule: ExceptionRule | undefined, path: PathStep, capture: ClockEdge): number {
    return rule?.kind === 'multicycle' ? (rule.cycles - 1) * this.periodOf(rule, path, capture) : 0;
  }

  private periodOf({ relativeTo }: { relativeTo: 'start' | 'end' }, path: PathStep, capture: ClockEdge): number {
    const { launch } = this.context.tagOf(path);
    return this.context.edges.clockOf(relativeTo === 'start' && launch >= 0 ? launch : capture).period;
  }
}
