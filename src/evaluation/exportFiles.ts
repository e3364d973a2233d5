import { hasAnyRealWires, type Design } from '../design/design.js';
import type { Edits } from '../design/edits.js';
import { writeDef } from '../formats/def/writeDef.js';
import { writeEco } from '../formats/eco/writeEco.js';
import { writeGuide } from '../formats/guide/writeGuide.js';
import type { TextFile } from '../formats/textFile.js';
import { writeVerilog } from '../formats/verilog/writeVerilog.js';
import { listNetsToReroute } from './changeSummary.js';
import { evaluate, type Evaluation } from './evaluate.js';
import { spefFiles } from './spefFiles.js';

/** What a solution's export holds, as far as the design has such data. */
export function exportFiles(
  original: Design,
  edits: Edits,
  evaluation: Evaluation = evaluate(original, edits),
): TextFile[] {
  const { design, metrics } = evaluation;
  const { netlist, floorplan } = design;
  const isPlaced = floorplan.databaseUnits !== null;
  const routed = edits.routes.map(({ net }) => netlist.findNet(net)).filter((net) => design.routes.has(net));
  const files: (TextFile | false)[] = [
    routed.length > 0 && { name: 'design.guide', text: () => writeGuide(design, routed) },
    isPlaced && { name: 'design.def', text: () => writeDef(design) },
    { name: 'design.v', text: () => writeVerilog(design) },
    ...spefFiles(evaluation),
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
