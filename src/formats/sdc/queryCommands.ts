import { NONE } from '../../design/netlist.js';
import { formatList } from '../tcl/lists.js';
import { allRegisters } from './allRegisters.js';
import { filterOf, pinObject, propertyOf } from './objectProperties.js';
import { Unsupported, type SdcCommand, type SdcContext } from './sdcCall.js';
import { handles, OBJECT_KINDS, type ObjectKind, type SdcObject } from './sdcObjects.js';

const ANY_KIND = [...OBJECT_KINDS];

function query(kind: ObjectKind): SdcCommand {
  return {
    options: '-hierarchical -filter= -of_objects= -leaf -hsc=',
    arity: [0, Infinity],
    run(call, context) {
      if ((call.get('-hsc') ?? '/') !== '/') throw new Unsupported('a separator other than /');
      const found = call.has('-of_objects')
        ? call
            .objects(call.get('-of_objects'), ['cell', 'net', 'pin', 'port', 'lib_cell'])
            .flatMap((object) => related(object, kind, context))
        : call.objects(call.rest.length > 0 ? call.rest.join(' ') : '*', [kind], call.has('-hierarchical'));
      const filter = call.get('-filter');
      return handles(distinct(filter === undefined ? found : found.filter(filterOf(filter, context))));
    },
  };
}

function distinct(objects: SdcObject[]): SdcObject[] {
  return [...new Map(objects.map((object) => [handles([object]), object])).values()];
}

function related(object: SdcObject, kind: ObjectKind, { objects, netlist }: SdcContext): SdcObject[] {
  if (kind === 'pin' && object.kind === 'cell') return objects.ownPinsOf(object);
  const pins = objects.pinsOf(object);
  if (kind === 'pin' || kind === 'port')
    return pins.map((pin) => pinObject(netlist, pin)).filter((each) => each.kind === kind);
  const instances = pins.map((pin) => netlist.pinOwner[pin]).filter((owner) => owner >= 0);
  if (kind === 'cell') return instances.map((id) => ({ kind, id }));
  if (kind === 'lib_cell') return instances.map((id) => ({ kind, id: netlist.instanceCell[id] }));
  if (kind === 'net') return pins.map((pin) => ({ kind, id: netlist.pinNet[pin] })).filter(({ id }) => id !== NONE);
  throw new Unsupported('this use of -of_objects');
}

export function portsOf(
  { netlist, constraints }: SdcContext,
  direction: 'input' | 'output',
  withClocks = true,
): SdcObject[] {
  const excluded = new Set(withClocks ? [] : constraints.clocks.flatMap(({ sources }) => sources));
  return netlist.ports
    .filter((port) => (port.direction === direction || port.direction === 'inout') && !excluded.has(port.name))
    .map(({ pin }) => ({ kind: 'port', id: pin }));
}

function property(fixed?: string): SdcCommand {
  return {
    arity: fixed ? [1, 1] : [2, 2],
    run(call, context) {
      const values = call
        .objects(call.rest[0], ANY_KIND)
        .map((object) => propertyOf(object, fixed ?? call.rest[1], context));
      return values.length === 1 ? values[0] : formatList(values);
    },
  };
}

const without: SdcCommand = {
  arity: [2, 2],
  run(call) {
    const [all, removed] = call.rest.map((list) => call.objects(list, ['port', ...ANY_KIND]));
    const gone = new Set(handles(removed).split(' '));
    return handles(all.filter((object) => !gone.has(handles([object]))));
  },
};

/** Commands that find objects and read their properties. */
export const QUERY_COMMANDS: Record<string, SdcCommand> = {
  ...Object.fromEntries(
    OBJECT_KINDS.flatMap((kind) => [`get_${kind}`, `get_${kind}s`].map((name) => [name, query(kind)])),
  ),
  all_inputs: {
    options: '-no_clocks',
    arity: [0, 0],
    run: (call, context) => handles(portsOf(context, 'input', !call.has('-no_clocks'))),
  },
  all_outputs: { arity: [0, 0], run: (_, context) => handles(portsOf(context, 'output')) },
  all_clocks: { arity: [0, 0], run: (_, { objects }) => handles(objects.all('clock')) },
  all_registers: allRegisters,
  current_design: { arity: [0, 1], run: (_, { objects }) => handles(objects.all('design')) },
  get_property: property(),
  get_attribute: property(),
  get_name: property('name'),
  get_full_name: property('full_name'),
  get_object_name: property('full_name'),
  remove_from_collection: without,
  delete_from_list: without,
  add_to_collection: {
    options: '-unique',
    arity: [2, 2],
    run: (call) => handles(distinct(call.objects(call.rest.join(' '), ANY_KIND))),
  },
  filter_collection: {
    arity: [2, 2],
    run: (call, context) => handles(call.objects(call.rest[0], ANY_KIND).filter(filterOf(call.rest[1], context))),
  },
  sizeof_collection: { arity: [1, 1], run: (call) => `${call.objects(call.rest[0], ANY_KIND).length}` },
};
