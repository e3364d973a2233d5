import type { Design } from '../../design/design.js';
import { ORIENTATIONS } from '../../design/geometry.js';
import { NONE, PlacementStatus, type Port } from '../../design/netlist.js';
import type { DefNames } from './defNames.js';
import { keptItem, type KeptPin, type Outline } from './keptText.js';
import { pointText, writeSection } from './writeSection.js';

export function writeComponents(
  { netlist, verbatim, floorplan, regionOf }: Design,
  outline: Outline,
  names: DefNames,
  units: number,
): Iterable<string> {
  const covers = new Set(outline.covers);
  const cellNames = netlist.library.cells.map(({ name }) => names.naming.spell(name, false));
  const instances = [...netlist.instanceNames.keys()].filter((instance) => netlist.instanceCell[instance] !== NONE);
  return writeSection('COMPONENTS', instances, (instance) => {
    const name = netlist.instanceNames[instance];
    const region = floorplan.regions?.find((each) => each.name === regionOf.get(name));
    const options =
      keptItem(verbatim.instances, name).options || (region?.group === null ? ` + REGION ${region.name}` : '');
    const start = `${names.instance(name)} ${cellNames[netlist.instanceCell[instance]]}${options}`;
    const status = netlist.instanceStatus[instance];
    if (status === PlacementStatus.unplaced) return `${start} + UNPLACED`;
    const keyword = status === PlacementStatus.placed ? 'PLACED' : covers.has(name) ? 'COVER' : 'FIXED';
    const corner = pointText(netlist.instanceX[instance], netlist.instanceY[instance], units);
    return `${start} + ${keyword} ${corner} ${ORIENTATIONS[netlist.instanceOrientation[instance]]}`;
  });
}

/** The DEF's own pins with their present nets, and then any port that it lacked. */
export function writePins({ netlist }: Design, outline: Outline, names: DefNames, units: number): Iterable<string> {
  const kept = new Set(outline.pins.map(({ spelling }) => names.naming.canonical(spelling)));
  const added = netlist.ports.filter(({ name }) => !kept.has(name)).map((port) => newPin(port, names, units));
  const netOf = ({ port, net, spelling }: KeptPin): string => {
    if (port === null) return names.bare(net);
    const present = netlist.pinNet[netlist.findPort(port)];
    if (present !== NONE) return names.net(netlist.netNames[present]);
    // Every pin must name a net, so an unconnected one names a net that nothing else is on.
    let unused = spelling;
    while (netlist.findNet(names.naming.canonical(unused)) !== NONE) unused += '_unconnected';
    return names.bare(unused);
  };
  return writeSection(
    'PINS',
    outline.pins.concat(added),
    (pin) => `${names.bare(pin.spelling)} + NET ${netOf(pin)}${pin.options}`,
  );
}

function newPin({ name, direction, x, y }: Port, names: DefNames, units: number): KeptPin {
  const placement = Number.isNaN(x) ? '' : ` + FIXED ${pointText(x, y, units)} N`;
  const spelling = names.port(name);
  return {
    spelling,
    port: name,
    net: spelling,
    options: ` + DIRECTION ${direction.toUpperCase()} + USE SIGNAL${placement}`,
  };
}
