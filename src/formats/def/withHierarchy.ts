import type { Design } from '../../design/design.js';
import { InputError, type Warn } from '../../design/diagnostics.js';
import { levelOf } from '../../design/hierarchy.js';
import { NONE, type Netlist, type PinId } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import type { Flattened } from '../verilog/flatten.js';
import { withSupplies } from '../verilog/netlistSupplies.js';
import { isDangling, recordHierarchy, twinPins } from '../verilog/recordHierarchy.js';

/** The design of a DEF with its own nets, in the modules of the Verilog. Where the two disagree, the DEF holds. */
export function withHierarchy(design: Design, verilog: Flattened, file: string, warn: Warn): Design {
  const [placed, given] = [design.netlist, verilog.netlist];
  const cells = logicCells(given);
  if (cells.length > 0 && cells.every((name) => placed.findInstance(name) === NONE))
    throw new InputError('NETLIST_MISMATCH', `none of its instances, such as ${excerpt(cells[0])}, is in ${file}`);
  const found = Object.entries(disagreements(given, placed))
    .filter(([, names]) => names.length > 0)
    .map(([what, names]) => `${what}: ${names.length}, such as ${excerpt(names[0])}`);
  if (found.length > 0) {
    const message = `the Verilog netlist differs, and the DEF holds. ${found.join('; ')}`;
    warn({ code: 'VERILOG_DIFFERS', message, place: { file } });
  }
  const hierarchy = recordHierarchy(verilog, placed);
  if (!hierarchy) return design;
  const supplies = verilog.supplies && { ...verilog.supplies, instanceCount: placed.instanceCount };
  return withSupplies({ ...design, hierarchy }, supplies);
}

function logicCells(netlist: Netlist): string[] {
  return netlist.instanceNames.filter((_, instance) => netlist.cellOf(instance).pins.length > 0);
}

function disagreements(verilog: Netlist, def: Netlist): Record<string, string[]> {
  const typeIn = (netlist: Netlist, name: string): string | undefined =>
    netlist.findInstance(name) === NONE ? undefined : netlist.cellOf(netlist.findInstance(name)).name;
  return {
    'Cells that only the DEF has': logicCells(def).filter((name) => !typeIn(verilog, name)),
    'Cells that only the Verilog has': logicCells(verilog).filter((name) => !typeIn(def, name)),
    'Cells of another type': logicCells(def).filter((name) => {
      const type = typeIn(verilog, name);
      return type && type !== typeIn(def, name);
    }),
    'Pins with other connections': rewiredPins(verilog, def).map((pin) => verilog.pinName(pin)),
  };
}

/** The Verilog's pins that are not joined to the same pins, or tied to the same constant, in the DEF. */
function rewiredPins(verilog: Netlist, def: Netlist): PinId[] {
  const twins = twinPins(verilog, def);
  const [ofVerilog, ofDef] = [verilog, def].map((netlist) =>
    netlist.netNames.map((_, net) => (levelOf(netlist, net) === NONE ? net : NONE - 1 - levelOf(netlist, net))),
  );
  const [forth, isPaired] = [new Int32Array(verilog.netCount).fill(NONE), new Uint8Array(def.netCount)];
  return [...twins.keys()].filter((pin) => {
    if (twins[pin] === NONE) return false;
    const [net, other] = [verilog.pinNet[pin], def.pinNet[twins[pin]]];
    if (isDangling(verilog, net) || isDangling(def, other)) return isDangling(verilog, net) !== isDangling(def, other);
    const [a, b] = [ofVerilog[net], ofDef[other]];
    if (a < 0 || b < 0) return a !== b;
    if (forth[a] === NONE && !isPaired[b]) [forth[a], isPaired[b]] = [b, 1];
    return forth[a] !== b;
  });
}
