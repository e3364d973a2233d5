import { makeClock, makePortEnvironment, type DrivingCell } from '../../design/constraints.js';
import { makeDesign, type Design } from '../../design/design.js';
import { InputError } from '../../design/diagnostics.js';
import type { Library } from '../../design/library.js';
import { everyMinMaxEdge, RISE } from '../../design/minMax.js';
import { lookup } from '../../design/table.js';
import { seededRandom } from '../../util/random.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { ReadOptions } from '../readOptions.js';
import { gateCells } from './gateCells.js';
import { mapGates } from './mapGates.js';
import { parseBench, type BenchCircuit, type BenchGate } from './parseBench.js';
import { placeGates } from './placeGates.js';

/** µm between neighbouring gates at scale 1. */
const PITCH = 20;
/** A gate's share of the clock period, in delays of an inverter that drives four. */
const STAGE_DELAYS = 1.5;

/** An ISCAS circuit, mapped, placed and constrained. It has no rows, so a repeater may sit anywhere on the die. */
export function readBench(file: SourceFile, library: Library, { seed = 1, scale = 1 }: ReadOptions): Design {
  const circuit = parseBench(file);
  const { netlist, clock } = mapGates(circuit, library, file.name);
  const inverter = gateCells(library).get('NOT 1');
  if (!inverter) throw new InputError('NO_SUCH_GATE', 'the library has no usable inverter', { file: file.name });
  const design = makeDesign(file.name.replace(/^.*[\\/]/, '').split('.')[0] || 'design', netlist);
  design.floorplan.die = placeGates(netlist, PITCH * scale, seededRandom(seed));
  design.floorplan.databaseUnits = 1000;

  const cell = library.cells[inverter.cell];
  const load = 4 * cell.pins[inverter.inputs[0]].capacitance[RISE];
  const { delay, slew } = cell.late.arcs.at(0) ?? { delay: [], slew: [] };
  const stage = delay[RISE] && slew[RISE] ? lookup(delay[RISE], lookup(slew[RISE], 0, load), load) : 1;
  const { constraints } = design;
  const period = Math.ceil(STAGE_DELAYS * stage * (logicDepth(circuit) + (clock ? 4 : 1)));
  constraints.clocks.push(makeClock('clock', period, { sources: clock ? [clock] : [] }));
  for (const { name: port, direction } of netlist.ports.filter(({ name }) => name !== clock)) {
    constraints[direction === 'input' ? 'inputDelays' : 'outputDelays'].push({
      port,
      clock: 'clock',
      clockEdge: RISE,
      delay: everyMinMaxEdge(0),
    });
    const drivingCell = everyMinMaxEdge<DrivingCell>({ cell: cell.name, pin: null, fromPin: null, inputSlew: [0, 0] });
    constraints.ports.push(
      makePortEnvironment(port, direction === 'input' ? { drivingCell } : { pinLoad: everyMinMaxEdge(load) }),
    );
  }
  return design;
}

/** Gates on a loop are not counted. */
function logicDepth({ inputs, gates }: BenchCircuit): number {
  const depths = new Map(
    [...inputs, ...gates.filter(({ kind }) => kind === 'DFF').map(({ output }) => output)].map((name) => [name, 0]),
  );
  const readers = new Map<string, BenchGate[]>();
  for (const gate of gates)
    for (const name of gate.inputs) if (!readers.get(name)?.push(gate)) readers.set(name, [gate]);
  let deepest = 0;
  for (const [name, depth] of depths) {
    deepest = depth;
    for (const { inputs, output } of readers.get(name) ?? []) {
      if (!depths.has(output) && inputs.every((input) => depths.get(input)! <= depth)) depths.set(output, depth + 1);
    }
  }
  return deepest;
}
