import type { Design } from '../../design/design.js';
import { NetUse, NONE } from '../../design/netlist.js';
import { cellPorts } from './cellPorts.js';
import { NetlistNames } from './netlistNames.js';
import { netlistHookups } from './netlistSupplies.js';

const KEYWORDS = new Set(
  `always always_comb always_ff and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config deassign
  default defparam design disable edge else end endcase endconfig endfunction endgenerate endmodule endprimitive
  endspecify endtable endtask event for force forever fork function generate genvar highz0 highz1 if ifnone incdir
  include initial inout input instance integer join large liblist library localparam logic macromodule medium module
  nand negedge nmos nor not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1 pulldown pullup rcmos
  real realtime reg release repeat rnmos rpmos rtran rtranif0 rtranif1 scalared signed small specify specparam strong0
  strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1 triand trior trireg unsigned use uwire
  vectored wait wand weak0 weak1 while wire wor xnor xor`.split(/\s+/),
);

/** An escaped name ends at white space, so it cannot hold any. */
function spell(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !KEYWORDS.has(name) ? name : `\\${name.replace(/[\0- ]/g, '_')} `;
}

/** One flat module, in pieces. It has supply pins, and cells without signal pins, where the input's Verilog had them. */
export function* writeVerilog(design: Design): Generator<string> {
  const { name, netlist } = design;
  const names = new NetlistNames(netlist);
  const signal = (name: string): string => {
    const bit = names.asBusBit(name);
    return bit ? `${spell(bit.bus)}[${bit.index}]` : spell(name);
  };
  const netNames = netlist.netNames.map((_, net) => signal(names.net(net)));
  const ports = new Map(netlist.ports.map((port) => [names.asBusBit(port.name)?.bus ?? port.name, port.direction]));

  yield `module ${spell(name)} (${[...ports.keys()].map((port) => `\n  ${spell(port)}`).join(',')}\n);\n`;
  for (const [port, direction] of ports) {
    const bus = names.buses.get(port);
    yield `  ${direction} ${bus ? `[${bus.left}:${bus.right}] ` : ''}${spell(port)};\n`;
  }
  const nets = [...netNames.keys()].filter((net) => netlist.netFirstPin[net] !== NONE);
  for (const net of nets) if (!names.hasPort(net)) yield `  wire ${netNames[net]};\n`;
  const supplyNets = yield* declareSupplies(design, netNames, names);
  for (const net of nets) {
    const use = netlist.netUse[net];
    const isTied =
      (use === NetUse.zero || use === NetUse.one) && !netlist.pinsOf(net).some((pin) => netlist.canDrive(pin));
    if (isTied) yield `  assign ${netNames[net]} = 1'b${use === NetUse.one ? 1 : 0};\n`;
  }
  for (const { name, pin } of netlist.ports) {
    const net = netlist.pinNet[pin];
    if (net !== NONE && names.net(net) !== name) yield `  assign ${signal(name)} = ${netNames[net]};\n`;
  }
  yield* writeInstances(design, netNames, supplyNets, names);
  yield 'endmodule\n';
}

/** Declares the nets that reach supply pins alone, and returns the spelling of every supply net. */
function* declareSupplies(
  { netlist, verbatim: { supplies } }: Design,
  netNames: string[],
  names: NetlistNames,
): Generator<string, Map<string, string>> {
  const spellings = new Map<string, string>();
  for (const name of new Set(supplies?.hookups.flat().map(([, net]) => net))) {
    const [net, level] = [netlist.findNet(name), supplies?.levels.get(name)];
    const isDeclared = net !== NONE && netlist.netFirstPin[net] !== NONE;
    spellings.set(name, isDeclared ? netNames[net] : spell(names.unused(name)));
    if (!isDeclared) yield `  ${level === undefined ? 'wire' : `supply${level}`} ${spellings.get(name)};\n`;
  }
  return spellings;
}

function* writeInstances(
  design: Design,
  netNames: string[],
  supplyNets: Map<string, string>,
  names: NetlistNames,
): Generator<string> {
  const { netlist, verbatim } = design;
  const hookupsOf = netlistHookups(design);
  const portsOfCells: [string, number[]][][] = [];
  for (let instance = 0; instance < netlist.instanceCount; instance++) {
    const id = netlist.instanceCell[instance];
    if (id === NONE) continue;
    if (
      netlist.cellOf(instance).pins.length === 0 &&
      !verbatim.supplies?.hookupsOf.has(netlist.instanceNames[instance])
    )
      continue;
    const first = netlist.instanceFirstPin[instance];
    const connections: string[] = [];
    for (const [port, pins] of (portsOfCells[id] ??= [...cellPorts(netlist.cellOf(instance))])) {
      if (pins.every((pin) => netlist.pinNet[first + pin] === NONE)) continue;
      const bits: string[] = [];
      for (const pin of pins) {
        const net = netlist.pinNet[first + pin];
        // A concatenation can have no gap.
        bits.push(net === NONE ? names.unused(`unconnected_${first + pin}`) : netNames[net]);
        if (net === NONE) yield `  wire ${bits.at(-1)};\n`;
      }
      connections.push(`.${spell(port)}(${bits.length > 1 ? `{${bits.join(', ')}}` : bits[0]})`);
    }
    for (const [pin, net] of hookupsOf(instance)) connections.push(`.${spell(pin)}(${supplyNets.get(net)})`);
    yield `  ${spell(netlist.cellOf(instance).name)} ${spell(netlist.instanceNames[instance])} (${connections.join(', ')});\n`;
  }
}
