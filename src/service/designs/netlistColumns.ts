import type { Library } from '../../design/library.js';
import { Netlist, NONE, type Port } from '../../design/netlist.js';

/** A netlist as plain data, with every id as it was. */
export interface NetlistColumns {
  ports: Port[];
  instanceNames: string[];
  /** NONE for a removed instance, which still owns its pins. */
  instanceCell: Int32Array;
  instancePinCount: Int32Array;
  instanceX: Float64Array;
  instanceY: Float64Array;
  instanceOrientation: Uint8Array;
  instanceStatus: Uint8Array;
  netNames: string[];
  netUse: Uint8Array;
  netRemoved: Uint8Array;
  /** Net by net, its pins in the order of its list, and then NONE. */
  netPins: Int32Array;
}

export function netlistToColumns(netlist: Netlist): NetlistColumns {
  const { instanceCount, netCount } = netlist;
  const instancePinCount = new Int32Array(instanceCount);
  for (let pin = 0; pin < netlist.pinCount; pin++) if (!netlist.isPort(pin)) instancePinCount[netlist.pinOwner[pin]]++;
  const netPins = new Int32Array(netlist.pinCount + netCount);
  let length = 0;
  for (let net = 0; net < netCount; net++) {
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) netPins[length++] = pin;
    netPins[length++] = NONE;
  }
  return {
    ports: netlist.ports,
    instanceNames: netlist.instanceNames,
    instanceCell: netlist.instanceCell.subarray(0, instanceCount),
    instancePinCount,
    instanceX: netlist.instanceX.subarray(0, instanceCount),
    instanceY: netlist.instanceY.subarray(0, instanceCount),
    instanceOrientation: netlist.instanceOrientation.subarray(0, instanceCount),
    instanceStatus: netlist.instanceStatus.subarray(0, instanceCount),
    netNames: netlist.netNames,
    netUse: netlist.netUse.subarray(0, netCount),
    netRemoved: netlist.netRemoved.subarray(0, netCount),
    netPins: netPins.subarray(0, length),
  };
}

export function netlistFromColumns(columns: NetlistColumns, library: Library): Netlist {
  const netlist = new Netlist(library);
  addPortsAndInstances(netlist, columns);
  addNets(netlist, columns);
  return netlist;
}

/** Ports and instances draw their pin ids from one sequence, so they go in as they first did. */
function addPortsAndInstances(netlist: Netlist, columns: NetlistColumns): void {
  const { ports, instanceCell, instanceX, instanceY, instanceOrientation, instanceStatus } = columns;

  const addDuePorts = (): void => {
    while (ports[netlist.ports.length]?.pin === netlist.pinCount) {
      const port = ports[netlist.ports.length];
      netlist.addPort(port.name, port.direction);
      Object.assign(netlist.portOf(port.pin), port);
    }
  };
  columns.instanceNames.forEach((name, id) => {
    addDuePorts();
    if (instanceCell[id] === NONE) netlist.addRemovedInstance(name, columns.instancePinCount[id]);
    else netlist.addInstance(name, instanceCell[id]);
    netlist.place(id, instanceX[id], instanceY[id], instanceOrientation[id], instanceStatus[id]);
  });
  addDuePorts();
}

function addNets(netlist: Netlist, { netNames, netUse, netRemoved, netPins }: NetlistColumns): void {
  let start = 0;
  netNames.forEach((name, net) => {
    netlist.addNet(name, netUse[net]);
    const end = netPins.indexOf(NONE, start);
    // A pin joins its list at the front.
    for (let at = end - 1; at >= start; at--) netlist.connect(netPins[at], net);
    start = end + 1;
    if (netRemoved[net]) netlist.removeNet(net);
  });
}
