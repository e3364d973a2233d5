import type { Design } from '../../design/design.js';
import { levelOf, TOP } from '../../design/hierarchy.js';
import { NONE, type InstanceId, type NetId } from '../../design/netlist.js';
import { DefNames } from '../def/defNames.js';
import { emptyOutline, keptOutline } from '../def/keptText.js';
import { NetlistNames } from '../verilog/netlistNames.js';

/** A timer finds a net's parasitics by name, so a SPEF file fits only the netlist whose names it has. */
export interface SpefNames {
  /** Null where that netlist has no such net. */
  net(net: NetId): string | null;
  instance(instance: InstanceId): string;
  port(name: string): string;
}

export const escape = (name: string): string => name.replace(/[\0- ]/g, '_').replace(/[^\w\u0080-\uffff]/g, '\\$&');

export function namesOfVerilog(design: Design): SpefNames {
  const names = new NetlistNames(design);
  return {
    // Each module ties its own constants, so they are no one net.
    net: (net) => (names.tree.isFlat || levelOf(design.netlist, net) === NONE ? names.netPath(net, escape) : null),
    instance: (instance) => names.instancePath(instance, escape),
    port: (name) => names.local(TOP, name, escape),
  };
}

export function namesOfDef(design: Design): SpefNames {
  const { netNames, instanceNames } = design.netlist;
  const names = new DefNames(design, keptOutline(design.verbatim) ?? emptyOutline());
  const { divider, busBits } = names.naming;
  // The DEF's dividers and bus bits stay bare, unless it escapes them.
  const respell = (spelling: string): string =>
    spelling.replace(/\\.|\W/gs, (part) => '/[]'[(divider + busBits).indexOf(part)] ?? escape(part.at(-1)!));
  return {
    net: (net) => respell(names.net(netNames[net])),
    instance: (instance) => respell(names.instance(instanceNames[instance])),
    port: (name) => respell(names.port(name)),
  };
}
