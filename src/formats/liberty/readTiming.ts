import type { Arc, CellPin, CellTiming, Check, Sense } from '../../design/library.js';
import { FALL, RISE, type PerEdge } from '../../design/minMax.js';
import { linearTable, type Table } from '../../design/table.js';
import { excerpt } from '../../util/excerpt.js';
import type { CellContext } from './cellContext.js';
import { pinAttribute } from './cellPins.js';
import type { Group } from './group.js';
import { oppositeSense, senseOf } from './senseOf.js';

export const MOST_ARCS_OF_A_CELL = 1_000_000;

const EDGE_NAMES = ['rise', 'fall'];
const ZERO: Table = { xs: [0], ys: [0], values: [0] };

const ARC_KINDS = new Map<string, Arc['kind']>([
  ['combinational', 'combinational'],
  ['rising_edge', 'risingEdge'],
  ['falling_edge', 'fallingEdge'],
  ['preset', 'preset'],
  ['clear', 'clear'],
  ['three_state_enable', 'enable'],
  ['three_state_disable', 'disable'],
]);
const CHECK_TYPES = /^(?:non_seq_)?(setup|hold|recovery|removal)_(?:rising|falling)$/;
const SENSES = new Map<string | undefined, Sense>([
  ['positive_unate', 'positive'],
  ['negative_unate', 'negative'],
  ['non_unate', 'both'],
]);
/** Types that are right, but that no slack of ours depends on. */
const UNTIMED_TYPES = /^(min_pulse_width|minimum_period|(skew|nochange)_\w+|m(in|ax)_clock_tree_path|retaining_time)$/;

type Link = [from: number, to: number];

/** The arcs and checks of a cell, whose `pins` are read already. */
export function readTiming(pins: CellPin[], context: CellContext): CellTiming {
  const timing: CellTiming = { arcs: [], checks: [] };
  for (const [group, targets] of timingGroups(context)) {
    const type = group.text('timing_type') ?? 'combinational';
    if (UNTIMED_TYPES.test(type)) continue;
    const room = MOST_ARCS_OF_A_CELL - timing.arcs.length - timing.checks.length;
    const links = linksOf(group, targets, room, context);
    const checkKind = CHECK_TYPES.exec(type)?.[1] as Check['kind'] | undefined;
    const arcKind = ARC_KINDS.get(type.replace(/_(rise|fall)$/, ''));
    if (checkKind) addChecks(timing.checks, group, links, checkKind, context);
    else if (arcKind) addArcs(timing.arcs, group, links, arcKind, pins, context);
    else ignore(group, `its timing_type ${excerpt(type)} is unknown`, context);
  }
  return timing;
}

/** Each `timing` group with the pins that it ends on, in the order of their bits. */
function timingGroups({ pins }: CellContext): Map<Group, number[]> {
  const targets = new Map<Group, number[]>();
  pins.all.forEach((source, pin) => {
    for (const group of source.groups.flatMap((owner) => owner.groupsOf('timing'))) {
      if (!targets.get(group)?.push(pin)) targets.set(group, [pin]);
    }
  });
  for (const list of targets.values()) list.sort((a, b) => pins.all[a].bit - pins.all[b].bit);
  return targets;
}

/** A `related_pin` that is a bus as wide as the target goes bit to bit; anything else goes from each to each. */
function linksOf(group: Group, targets: number[], room: number, context: CellContext): Link[] {
  const links: Link[] = [];
  const named = ['related_pin', 'related_bus_pins'].flatMap((attribute) =>
    (group.text(attribute)?.match(/\S+/g) ?? []).map((name) => ({ name, mayPair: attribute === 'related_pin' })),
  );
  if (named.length === 0) ignore(group, 'it has no related_pin', context);
  for (const { name, mayPair } of named) {
    const sources = context.pins.find(name);
    if (sources.length === 0) ignore(group, `its related pin ${excerpt(name)} does not exist`, context);
    const paired = mayPair && sources.length === targets.length;
    if (links.length + sources.length * (paired ? 1 : targets.length) > room) {
      const cause = `cell ${excerpt(context.cell.name)} has more than the limit of ${MOST_ARCS_OF_A_CELL} timing arcs`;
      throw context.file.error('CELL_TOO_LARGE', cause, group.line);
    }
    targets.forEach((to, bit) => (paired ? [sources[bit]] : sources).forEach((from) => links.push([from, to])));
  }
  return links;
}

function addChecks(checks: Check[], group: Group, links: Link[], kind: Check['kind'], context: CellContext): void {
  const margin = byEdge((edge) => {
    const table = group.group(`${edge}_constraint`);
    const scale = context.scales.get(`${kind}_${edge}`);
    return table ? context.tables.read(table, 'check', scale) : linearModel(group, edge, context);
  });
  if (!margin[RISE] && !margin[FALL]) return ignore(group, 'it has no constraint table', context);
  const type = group.text('timing_type')!;
  const clockEdge = type.endsWith('_rising') ? RISE : FALL;
  for (const [clock, data] of links) {
    const when = context.logic.read(group.attribute('when'), context.pins.all[data].bit);
    checks.push({
      clock,
      data,
      kind,
      clockEdge,
      when,
      margin,
      ...(type.startsWith('non_seq') && { nonSequential: true }),
    });
  }
}

function addArcs(
  arcs: Arc[],
  group: Group,
  links: Link[],
  stated: Arc['kind'],
  pins: CellPin[],
  context: CellContext,
): void {
  const tableOf = (kind: string): Table | null => {
    const table = group.group(kind);
    return table ? context.tables.read(table, 'arc', context.scales.get(kind)) : null;
  };
  const delays = byEdge((edge) => tableOf(`cell_${edge}`) ?? linearModel(group, edge, context));
  const slews = byEdge((edge) => tableOf(`${edge}_transition`) ?? ZERO);
  if (!delays[RISE] && !delays[FALL]) return ignore(group, 'it has no cell_rise or cell_fall table', context);
  for (const [from, to] of links) {
    const when = context.logic.read(group.attribute('when'), context.pins.all[to].bit);
    const stored = storageRole(from, to, context);
    const kind = stated === 'combinational' ? (stored?.kind ?? stated) : stated;
    const sense =
      SENSES.get(group.text('timing_sense')) ?? stored?.sense ?? senseByFunction(kind, from, pins[to], when);
    const only =
      kind === 'preset'
        ? 'rise'
        : kind === 'clear'
          ? 'fall'
          : /_(rise|fall)$/.exec(group.text('timing_type') ?? '')?.[1];
    const delay = byEdge((edge, index) => (only && only !== edge ? null : delays[index]));
    const slew = byEdge((_, index) => delay[index] && slews[index]);
    if (delay[RISE] || delay[FALL]) arcs.push({ from, to, kind, sense: sense ?? 'both', when, delay, slew });
  }
}

/** On a tristate arc, a positive sense means that the rising input enables or disables the output. */
function senseByFunction(kind: Arc['kind'], from: number, to: CellPin, when: Arc['when']): Sense | null {
  if (kind === 'combinational') return to.function && senseOf(to.function, from, when);
  const floats = to.threeState && senseOf(to.threeState, from, when);
  return kind === 'disable' ? floats : kind === 'enable' ? oppositeSense(floats) : null;
}

/** What the `ff` or `latch` behind an output says of an arc, for libraries that leave out its type or sense. */
function storageRole(from: number, to: number, { pins, logic }: CellContext): Pick<Arc, 'kind' | 'sense'> | null {
  const storage = logic.storageOf(pinAttribute(pins.all[to], 'function'));
  if (!storage) return null;
  const senseIn = (role: string): Sense | null => {
    const rule = logic.read(storage.group.attribute(role), pins.all[to].bit);
    return rule && senseOf(rule, from);
  };
  const clock = senseIn('clocked_on') ?? senseIn('enable');
  if (clock) return { kind: clock === 'negative' ? 'fallingEdge' : 'risingEdge', sense: 'both' };
  const [sets, clears] = storage.inverted
    ? [senseIn('clear'), senseIn('preset')]
    : [senseIn('preset'), senseIn('clear')];
  if (sets) return { kind: 'preset', sense: sets };
  if (clears) return { kind: 'clear', sense: oppositeSense(clears) ?? 'both' };
  const data = storage.inverted ? oppositeSense(senseIn('data_in')) : senseIn('data_in');
  return data && { kind: 'combinational', sense: data };
}

/** The `generic_cmos` model: an intrinsic delay, plus a resistance times the load. */
function linearModel(group: Group, edge: string, { file, header: { units } }: CellContext): Table | null {
  const intrinsic = file.number(group, `intrinsic_${edge}`, units.time);
  if (intrinsic === null) return null;
  return linearTable(intrinsic, 0, file.number(group, `${edge}_resistance`, units.time / units.capacitance) ?? 0);
}

function byEdge<T>(of: (edge: string, index: number) => T): PerEdge<T> {
  return [of(EDGE_NAMES[RISE], RISE), of(EDGE_NAMES[FALL], FALL)];
}

function ignore(group: Group, reason: string, { cell, file }: CellContext): void {
  file.warn('TIMING_IGNORED', `a timing group of cell ${excerpt(cell.name)} is ignored: ${reason}`, group.line);
}
