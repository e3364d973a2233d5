import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../src/formats/input/readText.js';
import { writeVerilog } from '../../src/formats/verilog/writeVerilog.js';
import { dataFile, readCase, type OpenRoadCase } from '../support/realDesigns.js';
import { bestOf } from '../support/statistics.js';
import { inScratchFolder, measuredProcess, type Usage } from './measuredProcess.js';

/** Writes the case's Liberty, Verilog and SDC as plain files, and gives their paths in that order. */
export function writeNetlistFiles(entry: OpenRoadCase, folder: string): { paths: string[]; top: string } {
  const design = readCase(entry);
  const texts = [
    ...entry.files
      .filter((path) => path.includes('.lib'))
      .map((path, at) => [`cells${at}.lib`, readText(dataFile(path))]),
    ['design.v', [...writeVerilog(design)].join('')],
    ['design.sdc', readText(dataFile(entry.sdc))],
  ];
  for (const [name, text] of texts) writeFileSync(join(folder, name), text);
  return { paths: texts.map(([name]) => join(folder, name)), top: design.name };
}

const measured = new Map<string, Usage>();

/** What Debian's OpenSTA takes to read a design's Liberty, Verilog and SDC, and report its slack. */
export function openStaUsage(entry: OpenRoadCase): Usage {
  if (!measured.has(entry.name))
    measured.set(
      entry.name,
      inScratchFolder((folder) => runOpenStaOn(entry, folder)),
    );
  return measured.get(entry.name)!;
}

function runOpenStaOn(entry: OpenRoadCase, folder: string): Usage {
  const { paths, top } = writeNetlistFiles(entry, folder);
  const script = [
    ...paths.slice(0, -2).map((path) => `read_liberty {${path}}`),
    `read_verilog {${paths.at(-2)}}`,
    `link_design ${top}`,
    `source {${paths.at(-1)}}`,
    'report_wns',
    'report_tns',
    'regexp {VmHWM:\\s*(\\d+)} [read [open /proc/self/status]] line kib',
    'puts "PEAK_KIB $kib"',
  ];
  writeFileSync(join(folder, 'run.tcl'), script.join('\n'));
  const usage = bestOf(2, () => measuredProcess('sta', ['-no_splash', '-no_init', '-exit', join(folder, 'run.tcl')]));
  if (!/^wns /m.test(usage.output)) throw new Error(`OpenSTA reported no slack: ${usage.output.slice(0, 2000)}`);
  return usage;
}
