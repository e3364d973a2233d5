import type { Derates, ObjectDerate } from '../../design/constraints.js';
import { EARLY, LATE } from '../../design/minMax.js';
import { TclError } from '../tcl/parseScript.js';
import { Unsupported, type SdcCall, type SdcCommand } from './sdcCall.js';

const TARGETS: Record<string, ObjectDerate['on']> = { cell: 'instance', lib_cell: 'cell', net: 'net' };

export const setTimingDerate: SdcCommand = {
  options: '-early -late -clock -data -cell_delay -net_delay -cell_check',
  arity: [1, 2],
  run(call, { constraints, objects }) {
    const factor = call.amount(call.rest[0]);
    if (factor === 0) throw new TclError('a derate must be above 0');
    const modes = [LATE, EARLY].filter((_, at) => call.either('-late', '-early')[at]);
    const targets = call.rest.length > 1 ? call.objects(call.rest[1], ['cell', 'lib_cell', 'net', 'design']) : [null];
    if (targets.some((object) => object && objects.isHierarchical(object)))
      throw new Unsupported('a derate on a module');
    for (const object of targets) {
      const on = object && TARGETS[object.kind];
      if (on) call.ignore(on === 'net' ? ['-cell_delay', '-cell_check'] : ['-net_delay'], ` on a ${object.kind}`);
      for (const kind of kindsOf(call, on)) {
        for (const minMax of modes) {
          if (on) constraints.objectDerates.push({ on, name: objects.nameOf(object), kind, minMax, factor });
          else constraints.derates[kind][minMax >> 1] = factor;
        }
      }
    }
  },
};

/** Without a choice, cells' delays and wires' are derated, and checks are not. */
function kindsOf(call: SdcCall, on: ObjectDerate['on'] | null): (keyof Derates)[] {
  const [clock, data] = call.either('-clock', '-data');
  const isChosen = call.has('-cell_delay') || call.has('-cell_check') || (!on && call.has('-net_delay'));
  const cell = on !== 'net' && (!isChosen || call.has('-cell_delay'));
  const wire = on ? on === 'net' : !isChosen || call.has('-net_delay');
  const chosen = {
    clockCell: clock && cell,
    clockWire: clock && wire,
    dataCell: data && cell,
    dataWire: data && wire,
    check: data && on !== 'net' && call.has('-cell_check'),
  };
  return (Object.keys(chosen) as (keyof Derates)[]).filter((kind) => chosen[kind]);
}
