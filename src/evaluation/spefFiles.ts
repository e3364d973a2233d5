import { isDeepStrictEqual } from 'node:util';
import type { NetId } from '../design/netlist.js';
import { scenesOf } from '../design/scenes.js';
import { namesOfDef, type SpefNames } from '../formats/spef/spefNames.js';
import { writeSpef } from '../formats/spef/writeSpef.js';
import type { TextFile } from '../formats/textFile.js';
import type { Timer } from '../timing/timer.js';
import type { Evaluation } from './evaluate.js';
import { timerOfScene } from './measure.js';

/** The first scene's wires, unless they are ideal, and those of each scene that has others. */
export function spefFiles(evaluation: Evaluation): TextFile[] {
  const { design, timer: first } = evaluation;
  const { netlist, floorplan } = design;
  // A DEF and a Verilog netlist differ in how they name what lies in modules.
  const needsDefNames = floorplan.databaseUnits !== null && netlist.instanceNames.some((name) => name.includes('/'));
  const filesOf = (scene: string, ending: string): TextFile[] => {
    const spef = (names?: SpefNames): Iterable<string> => {
      const timer = timerOfScene(design, evaluation, scene);
      return writeSpef(design, (net) => timer.netParasitics(net), names);
    };
    const own = { name: `design.${ending}`, text: () => spef() };
    return needsDefNames ? [own, { name: `def.${ending}`, text: () => spef(namesOfDef(design)) }] : [own];
  };

  const [lead, ...others] = scenesOf(design);
  const hasWires = netlist.netNames.some((_, net) => first.netParasitics(net) !== null);
  const differing = others.filter(
    ({ name, wiring, constraints }) =>
      wiring || (constraints && modesChangeWires(first, timerOfScene(design, evaluation, name))),
  );
  return [
    ...(hasWires ? filesOf(lead.name, 'spef') : []),
    ...differing.flatMap(({ name }) => filesOf(name, `${name}.spef`)),
  ];
}

/** A mode decides which nets are a clock's, whether those are ideal, and which nets have a `set_load`. */
function modesChangeWires(a: Timer, b: Timer): boolean {
  const { netlist } = a.design;
  const loaded = new Set(
    [a, b].flatMap(({ design }) => design.constraints.netLoads.map(({ net }) => netlist.findNet(net))),
  );
  const isClock = (net: NetId): boolean =>
    netlist.pinsOf(net).some((pin) => a.graph.isClock(pin) || b.graph.isClock(pin));
  return netlist.netNames.some(
    (_, net) => (loaded.has(net) || isClock(net)) && !isDeepStrictEqual(a.netParasitics(net), b.netParasitics(net)),
  );
}
