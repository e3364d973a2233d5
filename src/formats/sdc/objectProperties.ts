import type { ModulePin } from '../../design/hierarchyWiring.js';
import { Netlist, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { globMatcher } from '../../util/glob.js';
import { formatValue } from '../tcl/arithmetic.js';
import { Unsupported, type SdcContext } from './sdcCall.js';
import { handles, type SdcObject } from './sdcObjects.js';

/** A property as `get_property` and `-filter` see it. */
export function propertyOf(object: SdcObject, property: string, { objects, netlist, units }: SdcContext): string {
  const { kind, id } = object;
  const name = objects.nameOf(object);
  const isPin = kind === 'pin' || kind === 'port';
  if (property === 'full_name') return name;
  if (property === 'is_hierarchical') return `${objects.isHierarchical(object)}`;
  if (objects.isHierarchical(object)) return moduleProperty(name, objects.modulePinOf(object), property);
  if (property === 'name' || property === 'lib_pin_name') return kind === 'pin' ? netlist.cellPinOf(id).name : name;
  if (/^(pin_|port_)?direction$/.test(property) && isPin)
    return (kind === 'pin' ? netlist.cellPinOf(id) : netlist.portOf(id)).direction;
  if (/^is_(register_)?clock(_pin)?$/.test(property) && kind === 'pin') return `${netlist.cellPinOf(id).isClock}`;
  if (property === 'ref_name' && kind === 'cell') return netlist.cellOf(id).name;
  if (property === 'is_sequential' && kind === 'cell') return `${netlist.cellOf(id).storage !== null}`;
  if (property === 'period' && kind === 'clock') return formatValue(objects.clockOf(object).period / units.time);
  if (property === 'sources' && kind === 'clock')
    return handles(objects.clockOf(object).sources.map((source) => pinObject(netlist, netlist.findPin(source))));
  throw new Unsupported(`the property ${excerpt(property)} of a ${kind}`);
}

function moduleProperty(name: string, pin: ModulePin | null, property: string): string {
  if (property === 'name' || property === 'lib_pin_name') return pin ? name.slice(name.lastIndexOf('/') + 1) : name;
  if (property.endsWith('direction') && pin) return pin.direction;
  return property.startsWith('is_') ? 'false' : '';
}

export function pinObject(netlist: Netlist, pin: PinId): SdcObject {
  return { kind: netlist.isPort(pin) ? 'port' : 'pin', id: pin };
}

/** Comparisons by `==`, `!=`, `=~` or `!~`, joined by `&&` and `||`. */
export function filterOf(expression: string, context: SdcContext): (object: SdcObject) => boolean {
  const choices = expression.split('||').map((choice) =>
    choice.split('&&').map((term) => {
      const [, property, operator = '==', value = 'true'] =
        /^@?(\w+)(?:\s*(==|!=|=~|!~)\s*"?([^\s"()]+)"?)?$/.exec(term.trim()) ?? [];
      if (property === undefined) throw new Unsupported(`the filter ${excerpt(expression)}`);
      const wanted = property.endsWith('direction') ? value.replace(/^(in|out)$/, '$1put') : value;
      const matches = operator[1] === '~' ? globMatcher(wanted) : (text: string): boolean => text === wanted;
      return (object: SdcObject): boolean => matches(propertyOf(object, property, context)) === (operator[0] === '=');
    }),
  );
  return (object) => choices.some((terms) => terms.every((holds) => holds(object)));
}
