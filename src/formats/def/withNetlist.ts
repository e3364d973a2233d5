import type { Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { NONE, PlacementStatus, type Netlist } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { keepOutline, keptOutline } from './keptText.js';

/** The design of a DEF without NETS, with the connections of `netlist`, which takes the DEF's placement. */
export function withNetlist(design: Design, netlist: Netlist, file: string, warn: Warn): Design {
  const placed = design.netlist;
  const warnOf = (code: string, names: string[], what: string): void => {
    if (names.length > 0)
      warn({ code, message: `${what}: ${names.length}, such as ${excerpt(names[0])}`, place: { file } });
  };
  const unplaced = netlist.instanceNames.filter((name) => placed.findInstance(name) === NONE);
  if (
    unplaced.length > 0 &&
    unplaced.length === netlist.instanceCount &&
    placed.instanceNames.some((_, id) => placed.cellOf(id).pins.length > 1)
  ) {
    throw new InputError(
      'NETLIST_MISMATCH',
      `no instance of the Verilog netlist, such as ${excerpt(unplaced[0])}, is a component here`,
      { file },
    );
  }
  warnOf('NOT_IN_DEF', unplaced, 'instances of the Verilog netlist that are no components here stay unplaced');
  const unconnected = placed.instanceNames.filter(
    (name, id) => netlist.findInstance(name) === NONE && placed.cellOf(id).pins.length > 0,
  );
  warnOf('NOT_IN_VERILOG', unconnected, 'components that the Verilog netlist lacks stay unconnected');
  copyPlacement(placed, netlist, file);
  copySpecialConnections(placed, netlist);
  keepOutline(design.verbatim, { ...keptOutline(design.verbatim)!, instanceCount: netlist.instanceCount });
  return { ...design, netlist };
}

function copyPlacement(placed: Netlist, netlist: Netlist, file: string): void {
  placed.instanceNames.forEach((name, from) => {
    const cell = placed.instanceCell[from];
    const known = netlist.findInstance(name);
    const to = known === NONE ? netlist.addInstance(name, cell) : known;
    if (netlist.instanceCell[to] !== cell) {
      const cause = `${excerpt(name)} is a ${placed.cellOf(from).name} here, but a ${netlist.cellOf(to).name} in the Verilog netlist`;
      throw new InputError('NETLIST_MISMATCH', cause, { file });
    }
    if (placed.instanceStatus[from] === PlacementStatus.unplaced) return;
    netlist.place(
      to,
      placed.instanceX[from],
      placed.instanceY[from],
      placed.instanceOrientation[from],
      placed.instanceStatus[from],
    );
  });
  for (const port of placed.ports) {
    const { name, direction, x, y, layer } = port;
    const known = netlist.findPort(name);
    const pin = known === NONE ? netlist.addPort(name, direction) : known;
    Object.assign(netlist.portOf(pin), known === NONE ? { ...port, pin } : { x, y, ...(layer && { layer }) });
  }
}

/** Where the two disagree, Verilog's connection holds. */
function copySpecialConnections(placed: Netlist, netlist: Netlist): void {
  placed.netNames.forEach((name, from) => {
    for (const pin of placed.pinsOf(from).map((own) => netlist.findPin(placed.pinName(own)))) {
      if (pin === NONE || netlist.pinNet[pin] !== NONE) continue;
      if (netlist.findNet(name) === NONE) netlist.addNet(name, placed.netUse[from]);
      netlist.connect(pin, netlist.findNet(name));
    }
  });
}
