import type { Clock } from '../../design/constraints.js';
import { isRegisterData, type Cell } from '../../design/library.js';
import { FALL, RISE } from '../../design/minMax.js';
import { NONE, type InstanceId, type Netlist, type PinId } from '../../design/netlist.js';
import type { SdcCall, SdcCommand } from './sdcCall.js';
import { handles } from './sdcObjects.js';

const CLOCK_OPTIONS = { '-clock': [RISE, FALL], '-rise_clock': [RISE], '-fall_clock': [FALL] };

/** Which pins of a register each option lists. */
const PIN_OPTIONS: Record<string, (cell: Cell, pin: number) => boolean> = {
  '-clock_pins': ({ late }, pin) => late.arcs.some(({ from, kind }) => from === pin && kind.endsWith('Edge')),
  '-data_pins': ({ late }, pin) => isRegisterData(late, pin),
  '-async_pins': ({ late }, pin) =>
    late.arcs.some(({ from, kind }) => from === pin && (kind === 'preset' || kind === 'clear')),
  '-output_pins': ({ pins }, pin) => pins[pin].direction === 'output',
};

export const allRegisters: SdcCommand = {
  options: `-cells -edge_triggered -level_sensitive -clock= -rise_clock= -fall_clock= ${Object.keys(PIN_OPTIONS).join(' ')}`,
  ignored: '-no_hierarchy',
  arity: [0, 0],
  run(call, { objects, netlist }) {
    const [flipFlop, latch] = call.either('-edge_triggered', '-level_sensitive');
    const kinds = [flipFlop && 'flipFlop', latch && 'latch'];
    const isClocked = clockFilter(call, netlist);
    const registers = objects
      .all('cell')
      .filter((cell) => !objects.isHierarchical(cell))
      .filter(({ id }) => kinds.includes(netlist.cellOf(id).storage ?? '') && isClocked(id));
    const tests = Object.entries(PIN_OPTIONS).filter(([option]) => call.has(option));
    if (tests.length === 0) return handles(registers);
    return handles(
      registers.flatMap((cell) =>
        objects.ownPinsOf(cell).filter((_, pin) => tests.some(([, lists]) => lists(netlist.cellOf(cell.id), pin))),
      ),
    );
  },
};

/** Whether one of the clock edges that the options name triggers a register. */
function clockFilter(call: SdcCall, netlist: Netlist): (register: InstanceId) => boolean {
  const given = Object.entries(CLOCK_OPTIONS).filter(([option]) => call.has(option));
  if (given.length === 0) return () => true;
  const reached = new Set(
    given.flatMap(([option, edges]) => [...edgesReached(call.clocks(call.get(option)), edges, netlist)]),
  );
  return (register) =>
    netlist
      .cellOf(register)
      .late.arcs.some(
        ({ from, kind }) =>
          kind.endsWith('Edge') &&
          reached.has(2 * (netlist.instanceFirstPin[register] + from) + (kind === 'risingEdge' ? RISE : FALL)),
      );
}

/** Through gates; each is twice a pin, plus the edge that it makes. */
function edgesReached(clocks: Clock[], edges: number[], netlist: Netlist): Set<number> {
  const sources = clocks.flatMap((clock) => clock.sources.map((name) => netlist.findPin(name)));
  const reached = new Set(sources.flatMap((pin) => edges.map((edge) => 2 * pin + edge)));
  for (const item of reached) {
    const [pin, edge]: [PinId, number] = [item >> 1, item & 1];
    if (netlist.canDrive(pin) && netlist.pinNet[pin] !== NONE)
      for (const load of netlist.pinsOf(netlist.pinNet[pin])) reached.add(2 * load + edge);
    if (netlist.isPort(pin)) continue;
    const first = netlist.instanceFirstPin[netlist.pinOwner[pin]];
    for (const { from, to, kind, sense } of netlist.cellOf(netlist.pinOwner[pin]).late.arcs) {
      if (first + from !== pin || kind !== 'combinational') continue;
      if (sense !== 'negative') reached.add(2 * (first + to) + edge);
      if (sense !== 'positive') reached.add(2 * (first + to) + 1 - edge);
    }
  }
  return reached;
}
