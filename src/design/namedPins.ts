import type { Design } from './design.js';
import { NONE, type PinId } from './netlist.js';

/** The pins of instances that a constraint refers to. */
export function namedPins({ constraints, netlist }: Design): Set<PinId> {
  const names = [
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
  return new Set(names.map((name) => netlist.findPin(name)).filter((pin) => pin !== NONE && !netlist.isPort(pin)));
}
