import { hasAnyRealWires, type Design } from '../design/design.js';
import type { Edits } from '../design/edits.js';
import { writeDef } from '../formats/def/writeDef.js';
import { writeEco } from '../formats/eco/writeEco.js';
import { writeGuide } from '../formats/guide/writeGuide.js';
import { namesOfDef, type SpefNames } from '../formats/spef/spefNames.js';
import { writeSpef } from '../formats/spef/writeSpef.js';
import type { TextFile } from '../formats/textFile.js';
import { writeVerilog } from '../formats/verilog/writeVerilog.js';
import { listNetsToReroute } from './changeSummary.js';
import { evaluate, type Evaluation } from './evaluate.js';

/** What a solution's export holds, as far as the design has such data. */
export function exportFiles(
  original: Design,
  edits: Edits,
  evaluation: Evaluation = evaluate(original, edits),
): TextFile[] {
  const { design, timer, metrics } = evaluation;
  const { netlist, floorplan } = design;
  const isPlaced = floorplan.databaseUnits !== null;
  const hasWires = netlist.netNames.some((_, net) => timer.netParasitics(net) !== null);
  const routed = edits.routes.map(({ net }) => netlist.findNet(net)).filter((net) => design.routes.has(net));
  // A DEF and a Verilog netlist differ in how they name what lies in modules.
  const hasLevels = netlist.instanceNames.some((name) => name.includes('/'));
  const spef = (names?: SpefNames): Iterable<string> => writeSpef(design, (net) => timer.netParasitics(net), names);
  const files: (TextFile | false)[] = [
    routed.length > 0 && { name: 'design.guide', text: () => writeGuide(design, routed) },
    isPlaced && { name: 'design.def', text: () => writeDef(design) },
    { name: 'design.v', text: () => writeVerilog(design) },
    hasWires && { name: 'design.spef', text: () => spef() },
    hasWires && isPlaced && hasLevels && { name: 'def.spef', text: () => spef(namesOfDef(design)) },
    { name: 'eco.tcl', text: () => writeEco(original, design) },
    isPlaced &&
      hasAnyRealWires(original) && {
        name: 'reroute.txt',
        text: () => listNetsToReroute(original, design).map((net) => `${netlist.netNames[net]}\n`),
      },
    { name: 'metrics.json', text: () => [`${JSON.stringify(metrics, null, 2)}\n`] },
  ];
  return files.filter((file) => file !== false);
}
