import { EARLY } from '../../../design/minMax.js';
import { NONE, type PinId } from '../../../design/netlist.js';
import { signalWire } from '../../../design/wires.js';
import { repeaterHomes } from '../../../layout/homes.js';
import { Workspace } from '../../workspace.js';
import type { Permissions } from '../permissions.js';
import { LIMIT_SHARE } from '../tuning.js';
import { CellFacts } from './cellFacts.js';
import { driversInScope } from './driversInScope.js';
import { treeOfStages, type LogicalNet, type StageEnd } from './logicalNet.js';

/** What all sketches of one run are drawn with, in one scene. */
export interface SketchContext {
  work: Workspace;
  facts: CellFacts;
  permissions: Permissions;
  /** Without, a buffer whose delay hold needs is not rebuilt. */
  repairsHold: boolean;
}

/**
 * Every data net in scope with one driver, from inputs to outputs, looking through the repeaters that may be rebuilt. From
 * about `mostSinks` on, a repeater counts as a gate, so that a large tree is improved piece by piece.
 */
export function findLogicalNets(context: SketchContext, mostSinks: number): LogicalNet[] {
  const { work, facts, permissions, repairsHold } = context;
  const { design, netlist, timer } = work;
  const { graph } = timer;
  const graphs = work.scenes.setup.map((view) => view.timer.graph);
  const wire = signalWire(design.wires);
  const isListed = new Uint8Array(netlist.pinCount);
  const absorbed = new Uint8Array(netlist.instanceCount);
  const endAt = (x: number, y: number, sink: number, instance = NONE): StageEnd => ({
    x: x || 0,
    y: y || 0,
    sink,
    cell: instance === NONE ? NONE : netlist.instanceCell[instance],
    instance,
    loads: [],
  });

  /** The output of a repeater that only carries the net on; NONE for any other cell. */
  const passesOn = (input: PinId): PinId => {
    const instance = netlist.pinOwner[input];
    if (instance < 0 || !facts.isTimedRepeater(netlist.instanceCell[instance]) || graph.isLoopCut(input)) return NONE;
    const output = netlist.instanceFirstPin[instance] + facts.repeaterOf[netlist.instanceCell[instance]]!.output;
    if (isListed[output] || !permissions.mayRemove(instance, input, output)) return NONE;
    if (graphs.every((each) => each.arcsInto(output).length === 0)) return NONE;
    const servesHold = ({ timer: early }: Workspace): boolean =>
      early.pinSlack(output, EARLY) < early.arrival(output, EARLY) - early.arrival(input, EARLY);
    return !repairsHold && !facts.inverts[netlist.instanceCell[instance]] && work.scenes.hold.some(servesHold)
      ? NONE
      : output;
  };

  const nets: LogicalNet[] = [];
  /** By instance: the index of its latest net. */
  const latest = new Int32Array(netlist.instanceCount).fill(NONE);
  for (const driver of driversInScope(work, facts)) {
    const [net, instance] = [netlist.pinNet[driver], Math.max(NONE, netlist.pinOwner[driver])];
    if (
      net === NONE ||
      absorbed[instance] ||
      !graph.isOnlyDriver(driver) ||
      graphs.some((each) => each.isClock(driver)) ||
      graphs.every((each) => each.isConstant(driver))
    )
      continue;
    isListed[driver] = 1;
    const root = endAt(netlist.pinX(driver), netlist.pinY(driver), NONE);
    const [sinks, inverted]: number[][] = [[], []];
    const isEditable = permissions.mayRewire(net);
    let isChosen = false;
    // Two ports cannot share a net in a netlist, so a net takes in only one.
    let hasPort = permissions.portsOn(net) > 0;
    const stages = [{ gate: root, output: driver, parity: 0 }];
    for (const { gate, output, parity } of stages) {
      isChosen ||= work.focus?.has(netlist.pinNet[output]) ?? true;
      for (const pin of netlist.pinsOf(netlist.pinNet[output])) {
        if (pin === output) continue;
        const next = isEditable && sinks.length + stages.length < mostSinks ? passesOn(pin) : NONE;
        const ports = next === NONE ? 0 : permissions.portsOn(netlist.pinNet[next]);
        if (next === NONE || (hasPort && ports > 0)) {
          gate.loads.push(endAt(netlist.pinX(pin), netlist.pinY(pin), sinks.push(pin) - 1));
          inverted.push(parity);
          continue;
        }
        const repeater = netlist.pinOwner[pin];
        const { width, height } = netlist.cellOf(repeater);
        gate.loads.push(
          endAt(netlist.instanceX[repeater] + width / 2, netlist.instanceY[repeater] + height / 2, NONE, repeater),
        );
        stages.push({
          gate: gate.loads.at(-1)!,
          output: next,
          parity: parity ^ facts.inverts[netlist.instanceCell[repeater]],
        });
        absorbed[repeater] = 1;
        hasPort ||= ports > 0;
      }
    }
    if (sinks.length === 0) continue;
    const tree = treeOfStages(root, facts);
    const twin = instance === NONE || latest[instance] === NONE ? null : nets[latest[instance]];
    const logical: LogicalNet = {
      index: nets.length,
      driver,
      instance,
      output: instance === NONE ? 0 : driver - netlist.instanceFirstPin[instance],
      sinks: sinks.slice(),
      inverted: inverted.slice(),
      tree,
      built: tree,
      wire,
      homes: repeaterHomes(design, [driver, ...sinks]),
      isEditable: isEditable && isChosen,
      siblings: twin ? [...twin.siblings, twin] : [],
      firstArc: 0,
      endArc: 0,
      portTables: null,
      limitShare: LIMIT_SHARE.first,
      // Any fraction, so that V8 keeps these as floats from the start.
      load: 0.5,
      elmore: 0.5,
    };
    for (const sibling of logical.siblings) sibling.siblings.push(logical);
    if (instance !== NONE) latest[instance] = nets.length;
    nets.push(logical);
  }
  return nets;
}
