import type { Constraints } from './constraints.js';
import type { Design } from './design.js';
import { NONE, type Netlist, type PinId } from './netlist.js';
import { modesOf } from './scenes.js';

/** The pins of instances that a constraint of any mode refers to. */
export function namedPins(design: Design): Set<PinId> {
  const { netlist } = design;
  const pins = modesOf(design).flatMap((mode) => namesIn(mode, netlist).map((name) => netlist.findPin(name)));
  return new Set(pins.filter((pin) => pin !== NONE && !netlist.isPort(pin)));
}

function namesIn(constraints: Constraints, netlist: Netlist): string[] {
  return [
    ...constraints.clocks.flatMap(({ sources, generated }) => [...sources, ...(generated?.derivation?.source ?? [])]),
    ...constraints.exceptions.flatMap(({ from, through, to }) =>
      [from, ...through, to].flatMap((point) => point?.pins ?? []),
    ),
    ...[
      ...constraints.pinLatencies,
      ...constraints.pinUncertainties,
      ...constraints.cases,
      ...constraints.idealNetworks,
      ...constraints.limits,
    ].flatMap(({ pin }) => pin ?? []),
    ...constraints.propagatedPins,
    ...constraints.disabledPins,
    ...constraints.disabledArcs.flatMap(({ instance }) => {
      const id = netlist.findInstance(instance);
      return id === NONE ? [] : netlist.cellOf(id).pins.map(({ name }) => `${instance}/${name}`);
    }),
  ];
}
