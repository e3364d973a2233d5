import { IllegalEdit } from '../../design/applyEdits.js';
import { interchangeableCells, swappablePins } from '../../design/cellClasses.js';
import { NONE, type InstanceId, type Netlist } from '../../design/netlist.js';
import { SignalSources } from '../../design/signalSources.js';

/**
 * Refuses a change of function. Only repeaters and fillers may come and go, a cell may only become its equal, and
 * every other pin must see the same signal the same way up, though pins that a gate treats alike may trade theirs.
 */
export function checkLogic(before: Netlist, after: Netlist): void {
  const [old, now] = [new SignalSources(before), new SignalSources(after)];
  const equals = interchangeableCells(before.library);
  const refuse = (instance: InstanceId, cause: string): never => {
    throw new IllegalEdit(`${after.instanceNames[instance]} ${cause}`);
  };

  for (let instance = 0; instance < after.instanceCount; instance++) {
    const was = instance < before.instanceCount ? before.instanceCell[instance] : NONE;
    const is = after.instanceCell[instance];
    if (is === NONE) {
      const mayGo = was === NONE || old.repeaters[was] || before.cellOf(instance).placement === 'filler';
      if (!mayGo) refuse(instance, 'is removed, but is no buffer, inverter or filler');
      continue;
    }
    const cell = after.cellOf(instance);
    const first = after.instanceFirstPin[instance];
    if (is !== was && cell.dontUse !== null) refuse(instance, `may not be a ${cell.name}: ${cell.dontUse}`);
    if (is !== was && was !== NONE && !equals[was].includes(is))
      refuse(instance, `would change its function as a ${cell.name}`);
    const repeater = now.repeaters[is];
    if (was === NONE && !repeater) refuse(instance, 'is added, but is no buffer or inverter');
    if (repeater) {
      const [input, output] = [first + repeater.input, first + repeater.output];
      const isNew = (pin: number): boolean => was === NONE || after.pinNet[pin] !== before.pinNet[pin];
      if (isNew(input) && after.pinNet[input] === NONE) refuse(instance, 'has an open input');
      const rivals = isNew(output) && after.pinNet[output] !== NONE ? now.driversOf(after.pinNet[output]) : [];
      if (rivals.some((pin) => pin !== output && !after.isPort(pin)))
        refuse(instance, 'drives a net that has a driver');
      continue;
    }
    const changed = cell.pins.findIndex((_, index) => old.at(first + index) !== now.at(first + index));
    if (changed < 0) continue;
    const groups = swappablePins(cell);
    const signals = (sources: SignalSources, index: number): string =>
      groups[index]
        .map((each) => sources.at(first + each))
        .sort((a, b) => a - b)
        .join();
    const wrong = cell.pins.findIndex((_, index) => signals(old, index) !== signals(now, index));
    if (wrong >= 0)
      throw new IllegalEdit(describe(after.pinName(first + wrong), old.at(first + wrong), now.at(first + wrong)));
  }
  for (const { name, pin } of after.ports) {
    if (old.at(pin) !== now.at(pin)) throw new IllegalEdit(describe(name, old.at(pin), now.at(pin)));
  }
}

function describe(pin: string, was: number, is: number): string {
  if (is === NONE) return `${pin} is left open`;
  return `${pin} ${(was ^ 1) === is ? 'is inverted' : 'is cut off from its signal'}`;
}
