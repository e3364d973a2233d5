import type { PathException } from '../../design/constraints.js';
import type { Cell } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import { TclError } from '../tcl/parseScript.js';
import { addException, POINT_OPTIONS } from './addException.js';
import { Unsupported, type SdcCall, type SdcCommand } from './sdcCall.js';

/** Null stands for any pin. */
function hasArc({ pins, late, early }: Cell, from: string | null, to: string | null): boolean {
  const joins = (start: number, end: number): boolean =>
    (from === null || pins[start].name === from) && (to === null || pins[end].name === to);
  return [late, early ?? late].some(
    ({ arcs, checks }) =>
      arcs.some((arc) => joins(arc.from, arc.to)) || checks.some(({ clock, data }) => joins(clock, data)),
  );
}

function checksOf(call: SdcCall): PathException['applies'] {
  const [setup, hold] = call.either('-setup', '-hold');
  return setup && hold ? 'both' : setup ? 'setup' : 'hold';
}

function pathDelay(applies: 'setup' | 'hold'): SdcCommand {
  return {
    options: `${POINT_OPTIONS} -rise -fall`,
    arity: [1, 1],
    run: (call, context) =>
      addException(call, context, { kind: 'pathDelay', delay: call.number(call.rest[0], 'time') }, applies),
  };
}

export const EXCEPTION_COMMANDS: Record<string, SdcCommand> = {
  set_max_delay: pathDelay('setup'),
  set_min_delay: pathDelay('hold'),
  set_false_path: {
    options: `${POINT_OPTIONS} -setup -hold -rise -fall`,
    arity: [0, 0],
    run(call, context) {
      if (!call.options.some(([option]) => /(from|through|to)$/.test(option)))
        throw new TclError(`${call.name} needs -from, -through or -to`);
      addException(call, context, { kind: 'falsePath' }, checksOf(call));
    },
  },
  set_multicycle_path: {
    options: `${POINT_OPTIONS} -setup -hold -start -end -rise -fall`,
    arity: [1, 1],
    run(call, context) {
      const applies = checksOf(call);
      const relativeTo = call.has('-start') || (applies === 'hold' && !call.has('-end')) ? 'start' : 'end';
      addException(call, context, { kind: 'multicycle', cycles: call.number(call.rest[0]), relativeTo }, applies);
    },
  },
  set_case_analysis: {
    arity: [2, 2],
    run(call, { constraints, objects, netlist }) {
      const level = ['0', '1', 'zero', 'one'].indexOf(call.rest[0]);
      if (level < 0) throw new Unsupported(`the value ${excerpt(call.rest[0])}`);
      for (const object of call.objects(call.rest[1], ['port', 'pin'])) {
        // As in OpenSTA, a module's pin fixes only the cells' pins behind it.
        const pins = objects.pinsOf(object).filter((pin) => object.kind === 'port' || !netlist.isPort(pin));
        for (const pin of pins) constraints.cases.push({ pin: netlist.pinName(pin), value: level % 2 === 0 ? 0 : 1 });
      }
    },
  },
  set_disable_timing: {
    options: '-from= -to=',
    arity: [1, 1],
    run(call, { constraints, objects, netlist }) {
      const [from, to] = [call.get('-from') ?? null, call.get('-to') ?? null];
      const withoutArc = new Set<string>();
      for (const object of call.objects(call.rest[0], ['cell', 'port', 'pin', 'lib_cell'])) {
        if (object.kind === 'pin' || object.kind === 'port') {
          call.ignore(['-from', '-to'], ' on a pin');
          const pins = objects.pinNamesOf(object);
          for (const pin of pins) constraints.disabledPins.push(pin);
          // No path leaves a disabled pin, but none may even reach those behind a module's.
          const through = [{ pins, clocks: [], edge: null }];
          if (objects.isHierarchical(object))
            constraints.exceptions.push({
              rule: { kind: 'falsePath' },
              applies: 'both',
              from: null,
              through,
              to: null,
            });
          continue;
        }
        if (objects.isHierarchical(object)) throw new Unsupported('a whole module');
        const isCell = (instance: number): boolean => netlist.instanceCell[instance] === object.id;
        for (const id of object.kind === 'cell' ? [object.id] : [...netlist.instanceNames.keys()].filter(isCell)) {
          const { name, pins } = netlist.cellOf(id);
          const unknown = [from, to].find((pin) => pin !== null && !pins.some((each) => each.name === pin));
          if (unknown) throw new TclError(`${name} has no pin ${excerpt(unknown)}`);
          if (!hasArc(netlist.cellOf(id), from, to)) withoutArc.add(name);
          constraints.disabledArcs.push({ instance: netlist.instanceNames[id], from, to });
        }
      }
      if (from !== null || to !== null) call.ignoreOn('a cell without such an arc', [...withoutArc]);
    },
  },
};
