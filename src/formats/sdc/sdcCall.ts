import type { Clock, Constraints, PortDelay, PortEnvironment } from '../../design/constraints.js';
import type { Place } from '../../design/diagnostics.js';
import { MIN_MAX_EDGES, FALL, RISE, type PerMinMaxEdge } from '../../design/minMax.js';
import { Netlist } from '../../design/netlist.js';
import type { Wires } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import { someNames } from '../../util/someNames.js';
import { parseDecimalText } from '../input/parseDecimal.js';
import type { SdcUnits } from '../sdcUnits.js';
import { parseList } from '../tcl/lists.js';
import { TclError } from '../tcl/parseScript.js';
import { SdcObjects, type ObjectKind, type SdcObject } from './sdcObjects.js';

/** What the commands of the constraint files build up. */
export interface SdcContext {
  constraints: Constraints;
  wires: Wires;
  dontUse: string[];
  units: SdcUnits;
  objects: SdcObjects;
  netlist: Netlist;
  ports: Map<string, PortEnvironment>;
  /** By port. */
  delays: Record<'inputDelays' | 'outputDelays', Map<string, PortDelay[]>>;
  /** The entries of `clockGroups` that have a name, by which a later one replaces them. */
  namedClockGroups: Map<string, string[][]>;
  /** Where each clock was last defined. */
  clockPlaces: Map<Clock, Place>;
  /** These two are at the line of the running command. */
  place: () => Place;
  warn: (code: string, message: string) => void;
}

export interface SdcCommand {
  /** Its options, with `=` after each that takes a value. */
  options?: string;
  /** Options that are accepted with a warning, and have no effect. */
  ignored?: string;
  /** The least and most other arguments. */
  arity: [number, number];
  run(call: SdcCall, context: SdcContext): string | void;
}

/** Something valid that we do not model. The command is skipped with a warning. */
export class Unsupported extends Error {}

export const MIN_MAX_EDGE_OPTIONS = '-rise -fall -min -max';

/** One use of a command, with its arguments sorted into options and the rest. */
export class SdcCall {
  readonly rest: string[] = [];
  /** In the order given. A flag's value is empty. */
  readonly options: [name: string, value: string][] = [];

  constructor(
    readonly name: string,
    { options = '', ignored = '', arity }: SdcCommand,
    args: string[],
    private readonly context: SdcContext,
  ) {
    const known = new Map(
      `${options} ${ignored} -comment= -quiet`
        .trim()
        .split(/\s+/)
        .map((option) => [option.replace('=', ''), option.endsWith('=')]),
    );
    for (let at = 0; at < args.length; at++) {
      if (!/^-[a-z]/i.test(args[at])) {
        this.rest.push(args[at]);
        continue;
      }
      const meant = known.has(args[at])
        ? [args[at]]
        : [...known.keys()].filter((option) => option.startsWith(args[at]));
      if (meant.length !== 1) throw new Unsupported(`the option ${excerpt(args[at])}`);
      if (known.get(meant[0]) && at + 1 === args.length) throw new TclError(`${name} ${meant[0]} needs a value`);
      this.options.push([meant[0], known.get(meant[0]) ? args[++at] : '']);
    }
    if (this.rest.length < arity[0] || this.rest.length > arity[1])
      throw new TclError(`${name} cannot take ${this.rest.length} arguments beside its options`);
    this.ignore(ignored.replaceAll('=', '').split(' '));
  }

  /** Warns of those of the options that are given. */
  ignore(options: string[], where = ''): void {
    for (const option of options.filter((each) => this.has(each)))
      this.context.warn('SDC_OPTION_IGNORED', `${this.name} ${option} has no effect${where}`);
  }

  /** Warns of the objects that the command names in vain. */
  ignoreOn(what: string, names: string[]): void {
    if (names.length > 0)
      this.context.warn('SDC_IGNORED', `${this.name} has no effect on ${what}: ${someNames(names)}`);
  }

  has(option: string): boolean {
    return this.get(option) !== undefined;
  }

  get(option: string): string | undefined {
    return this.options.findLast(([name]) => name === option)?.[1];
  }

  /** In ps, fF or Ω where it has a unit. */
  number(text: string | undefined, unit?: keyof SdcUnits): number {
    const value = parseDecimalText(text?.trim() ?? '') * (unit ? this.context.units[unit] : 1);
    if (!(Math.abs(value) < 1e18)) throw new TclError(`${this.name} needs a number, but got ${excerpt(text ?? '')}`);
    return value;
  }

  amount(text: string | undefined, unit?: keyof SdcUnits): number {
    const value = this.number(text, unit);
    if (value < 0) throw new TclError(`${this.name} cannot take the negative ${text}`);
    return value;
  }

  /** Of two flags: those that are given, or both if neither is. */
  either(first: string, second: string): [boolean, boolean] {
    return [this.has(first) || !this.has(second), this.has(second) || !this.has(first)];
  }

  /** The edge that only one of `-rise` and `-fall` chooses, else null. */
  onlyEdge(): number | null {
    return this.has('-rise') === this.has('-fall') ? null : this.has('-rise') ? RISE : FALL;
  }

  /** Sets the values that the flags choose. Late paths take `-max -late`, and early ones `-min -early`. */
  setMinMaxEdges<T>(target: PerMinMaxEdge<T>, value: T): PerMinMaxEdge<T> {
    const edges = this.either('-rise', '-fall');
    const sides = this.either('-late', '-early');
    const modes = this.either('-max', '-min').map((chosen, minMax) => chosen && sides[minMax]);
    for (let minMaxEdge = 0; minMaxEdge < MIN_MAX_EDGES; minMaxEdge++)
      if (edges[minMaxEdge & 1] && modes[minMaxEdge >> 1]) target[minMaxEdge] = value;
    return target;
  }

  /** A bare name is tried as each kind in turn. It warns of whatever it cannot use. */
  objects(list: string | undefined, kinds: ObjectKind[], anyLevel = false): SdcObject[] {
    const { objects } = this.context;
    return wordsOf(list ?? '').flatMap((word) => {
      const object = objects.ofHandle(word);
      let found = object && kinds.includes(object.kind) ? [object] : [];
      for (const kind of kinds)
        if (found.length === 0) found = objects.match(kind, object ? objects.nameOf(object) : word, anyLevel);
      if (found.length === 0 && !this.has('-quiet')) {
        this.context.warn(
          'SDC_NO_MATCH',
          `${this.name}: no ${kinds.join(' or ')} matches ${excerpt(object ? objects.nameOf(object) : word)}`,
        );
      }
      return found;
    });
  }

  names(list: string | undefined, kinds: ObjectKind[]): string[] {
    return this.objects(list, kinds).map((object) => this.context.objects.nameOf(object));
  }

  /** The names of ports and of instances' pins. A module's pin stands for the loads behind it. */
  clocks(list: string | undefined): Clock[] {
    return this.objects(list, ['clock']).map((object) => this.context.objects.clockOf(object));
  }
}

/** Lists of lists count as one, so an empty item names nothing. */
function wordsOf(list: string): string[] {
  return parseList(list).flatMap((item) =>
    item === '' || (/\s/.test(item) && /^[{\s]*_\w+#\d/.test(item)) ? item.split(/[\s{}]+/).filter(Boolean) : [item],
  );
}
