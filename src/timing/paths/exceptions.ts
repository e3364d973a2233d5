import type { Constraints, ExceptionRule, PathException, PathPoint } from '../../design/constraints.js';
import { FALL, LATE, RISE } from '../../design/minMax.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import type { ClockEdge, ClockEdges } from './clockEdges.js';

interface Point {
  pins: Set<PinId>;
  clockEdges: Set<ClockEdge>;
  edge: number | null;
}

interface Exception extends Pick<PathException, 'rule' | 'applies' | 'endEdge'> {
  /** Its place in the constraints, and what another must share to replace it. */
  order: number;
  form: string;
  /** Its place among all exceptions: of those that match a path, the highest rank holds. */
  rank: number;
  from: Point | null;
  through: Point[];
  to: Point | null;
}

/** For each exception that a path has begun to match, by rank: how many of its through points lie behind. */
export type MatchProgress = ReadonlyMap<number, number>;

export const NO_PROGRESS: MatchProgress = new Map();

const KIND_PRIORITY: Record<ExceptionRule['kind'], number> = { falsePath: 3, pathDelay: 2, multicycle: 1 };

/** False paths, multicycle paths and path delays, matched step by step along a path. */
export class Exceptions {
  readonly all: Exception[];
  readonly byFromPin = new Map<PinId, Exception[]>();
  readonly byThroughPin = new Map<PinId, Exception[]>();
  /** Pins within paths, at which a path delay makes paths start or end. */
  readonly innerStarts = new Set<PinId>();
  readonly innerEnds = new Set<PinId>();
  readonly hasPathDelays: boolean;
  private readonly byToPin = new Map<PinId, Exception[]>();
  private readonly toAnyPin: Exception[] = [];

  constructor(constraints: Constraints, netlist: Netlist, edges: ClockEdges) {
    const resolve = ({ pins, clocks, edge }: PathPoint): Point => ({
      pins: new Set(pins.map((name) => netlist.findPin(name)).filter((pin) => pin !== NONE)),
      clockEdges: new Set(
        clocks.flatMap((name) => (edge === null ? [RISE, FALL] : [edge]).map((e) => edges.find(name, e))),
      ),
      edge,
    });
    this.all = constraints.exceptions
      .map((exception, order) => ({ ...exception, order, form: formOf(exception) }))
      .sort((a, b) => priority(a) - priority(b) || looseness(b) - looseness(a) || b.order - a.order)
      .map(({ from, through, to, ...rest }, rank) => ({
        ...rest,
        rank,
        from: from && resolve(from),
        through: through.map(resolve),
        to: to && resolve(to),
      }));
    this.hasPathDelays = this.all.some(({ rule }) => rule.kind === 'pathDelay');
    for (const { from, to } of constraints.exceptions) {
      if (from?.form === 'inside') resolve(from).pins.forEach((pin) => this.innerStarts.add(pin));
      if (to?.form === 'inside') resolve(to).pins.forEach((pin) => this.innerEnds.add(pin));
    }
    for (const exception of this.all) {
      index(this.byFromPin, exception.from?.pins ?? [], exception);
      index(this.byThroughPin, new Set(exception.through.flatMap((point) => [...point.pins])), exception);
      if (exception.to?.clockEdges.size === 0) index(this.byToPin, exception.to.pins, exception);
      else this.toAnyPin.push(exception);
    }
  }

  /** The progress of a path that starts at this pin. */
  start(progress: MatchProgress, pin: PinId, edge: number): MatchProgress {
    const started = (this.byFromPin.get(pin) ?? []).filter(({ from }) => matchesPin(from!, pin, edge));
    return started.length === 0 ? progress : new Map([...progress, ...started.map(({ rank }) => [rank, 0] as const)]);
  }

  /** The progress of a path once it has gone through this pin. */
  pass(progress: MatchProgress, launch: ClockEdge, pin: PinId, edge: number): MatchProgress {
    const next = new Map(progress);
    for (const exception of this.byThroughPin.get(pin) ?? []) {
      const before = pointsPassed(exception, progress, launch);
      if (before === NONE) continue;
      // As in OpenSTA, a pin that begins the match does not go on with it.
      const most = before === 0 && !exception.from ? 1 : exception.through.length;
      let passed = before;
      while (passed < most && matchesPin(exception.through[passed], pin, edge)) passed++;
      if (passed > before) next.set(exception.rank, passed);
    }
    return next;
  }

  /** Whether the path is false wherever it ends. */
  isFalse(progress: MatchProgress): boolean {
    return [...progress].some(([rank, passed]) => {
      const { rule, applies, through, to, endEdge } = this.all[rank];
      return (
        rule.kind === 'falsePath' && applies === 'both' && !to && endEdge === undefined && passed === through.length
      );
    });
  }

  /** The exception that holds for a path that ends here; with `kind`, only among the rules of that kind. */
  find(
    path: { progress: MatchProgress; launch: ClockEdge },
    end: PinId,
    minMaxEdge: number,
    capture: ClockEdge,
    kind?: ExceptionRule['kind'],
  ): Pick<PathException, 'rule' | 'applies'> | undefined {
    if (this.all.length === 0) return undefined;
    const other = (minMaxEdge & 2) === LATE ? 'hold' : 'setup';
    const matches = (exception: Exception): boolean =>
      exception.applies !== other &&
      (kind === undefined || exception.rule.kind === kind) &&
      (exception.endEdge ?? minMaxEdge & 1) === (minMaxEdge & 1) &&
      pointsPassed(exception, path.progress, path.launch) === exception.through.length &&
      (!exception.to || matchesPin(exception.to, end, minMaxEdge & 1) || exception.to.clockEdges.has(capture));
    const matching = [...(this.byToPin.get(end) ?? []).filter(matches), ...this.toAnyPin.filter(matches)];
    return matching
      .sort((a, b) => b.rank - a.rank)
      .find((exception) => !matching.some((later) => replaces(later, exception)));
  }
}

/** Of two that match a path: a later one replaces an earlier one that names the same points in the same way. */
function replaces(later: Exception, earlier: Exception): boolean {
  return (
    later.order > earlier.order &&
    later.form === earlier.form &&
    // As in OpenSTA, -rise or -fall without -to keeps both.
    (later.to !== null || later.endEdge === undefined) &&
    later.through.every((point, at) => [...point.pins].some((pin) => earlier.through[at].pins.has(pin)))
  );
}

function formOf({ rule, applies, from, through, to, endEdge }: PathException): string {
  const points = [from, ...through, to].map((point) => point && [point.edge, point.form, point.clocks.length > 0]);
  return JSON.stringify([rule.kind, applies, endEdge, points]);
}

/** NONE if the path's start does not match. */
function pointsPassed({ rank, from }: Exception, progress: MatchProgress, launch: ClockEdge): number {
  return progress.get(rank) ?? (!from || from.clockEdges.has(launch) ? 0 : NONE);
}

function matchesPin(point: Point, pin: PinId, edge: number): boolean {
  return point.pins.has(pin) && (point.edge === null || point.edge === edge);
}

/** SDC's order: first by kind, then the more specific before the less. */
function priority({ rule, applies, from, through, to }: PathException): number {
  const named = [from?.pins.length, to?.pins.length, through.length, from?.clocks.length, to?.clocks.length];
  const isForOneCheck = rule.kind === 'multicycle' && applies !== 'both';
  return [...named, isForOneCheck].reduce<number>((sum, is) => 2 * sum + (is ? 1 : 0), KIND_PRIORITY[rule.kind]);
}

/** Between equally specific exceptions, the tighter one holds. */
function looseness({ rule, applies }: PathException): number {
  if (rule.kind === 'pathDelay') return applies === 'setup' ? rule.delay : -rule.delay;
  return rule.kind === 'multicycle' ? rule.cycles : 0;
}

function index(byPin: Map<PinId, Exception[]>, pins: Iterable<PinId>, exception: Exception): void {
  for (const pin of pins) {
    const list = byPin.get(pin);
    if (list) list.push(exception);
    else byPin.set(pin, [exception]);
  }
}
