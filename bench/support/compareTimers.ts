import { makeDesign, type Design } from '../../src/design/design.js';
import { EARLY, LATE } from '../../src/design/minMax.js';
import { detectFormat } from '../../src/formats/detectFormat.js';
import { readText } from '../../src/formats/input/readText.js';
import type { SourceFile } from '../../src/formats/input/sourceFile.js';
import { textChunks } from '../../src/formats/input/textChunks.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { writeSpef } from '../../src/formats/spef/writeSpef.js';
import { writeVerilog } from '../../src/formats/verilog/writeVerilog.js';
import { criticalPaths } from '../../src/timing/criticalPaths.js';
import { Timer } from '../../src/timing/timer.js';
import { openStaSlacks, type StaInput, type StaSlacks } from './openSta.js';
import type { TimerCase } from './timerCases.js';

/** Differences from OpenSTA, as shares of the critical path's delay. */
export interface Agreement {
  endpoints: number;
  /** Endpoints that only one of the timers constrains. */
  unmatched: string[];
  worstSlack: number;
  /** The difference that 99% of the endpoints stay within. */
  percentile99: number;
  holdPercentile99: number;
}

/** Release 2.0 has no `all_inputs -no_clocks`. OpenROAD's test flow defines the second for the constraints in `flow/`. */
const FLOW_COMMANDS = `proc data_inputs {} {
  set source [get_full_name [lindex [[lindex [all_clocks] 0] sources] 0]]
  set inputs {}
  foreach port [all_inputs] { if {[get_full_name $port] ne $source} { lappend inputs $port } }
  return $inputs
}
proc set_all_input_output_delays {} {
  set clock [lindex [all_clocks] 0]
  set delay [expr {0.2 * [get_property $clock period]}]
  set_input_delay $delay -clock $clock [data_inputs]
  set_output_delay $delay -clock $clock [all_outputs]
}\n`;

/** Only a design with extracted or estimated wires is compared with SPEF: with the default load model, and OpenSTA 2's. */
export interface Agreements {
  ideal: Agreement;
  spef?: Agreement;
  spefAsSta2?: Agreement;
}

export function compareTimers(entry: TimerCase): Agreements {
  const files = entry.files();
  return compareWithOpenSta(
    readDesign(files, entry.options ?? {}, () => {}),
    files,
    entry.options?.minLiberty,
  );
}

/** Our timer on a design of one scene, against OpenSTA on these files. */
export function compareWithOpenSta(design: Design, files: SourceFile[], holdLibraries: string[] = []): Agreements {
  const input = staInputFor(design, files, holdLibraries);
  const { constraints, delayModel } = design;
  const ideal = agreement(
    new Timer(makeDesign(design.name, design.netlist, { constraints, delayModel })),
    openStaSlacks(input),
  );

  const timer = new Timer(design);
  const extracted = files.find((file) => detectFormat(file) === 'spef');
  if (!extracted && design.floorplan.die === null) return { ideal };
  const spef = extracted ? wholeText(extracted) : [...writeSpef(design, (net) => timer.netParasitics(net))].join('');
  const theirs = openStaSlacks({ ...input, spef });
  const asSta2 = new Timer({ ...design, delayModel: { ...delayModel, load: 'effective-sta2' } });
  return { ideal, spef: agreement(timer, theirs), spefAsSta2: agreement(asSta2, theirs) };
}

export function staInputFor(design: Design, files: SourceFile[], holdLibraries: string[] = []): StaInput {
  const ofFormat = (format: string): SourceFile[] => files.filter((file) => detectFormat(file) === format);
  const isForHold = (file: SourceFile): boolean => holdLibraries.includes(file.name);
  const [verilog] = ofFormat('verilog');
  return {
    liberty: ofFormat('liberty')
      .filter((file) => !isForHold(file))
      .map(wholeText),
    holdLiberty: holdLibraries.length > 0 ? files.filter(isForHold).map(wholeText) : undefined,
    verilog: verilog ? wholeText(verilog) : [...writeVerilog(design)].join(''),
    top: design.name,
    sdc: FLOW_COMMANDS + ofFormat('sdc').map(readText).join('\n').replaceAll('all_inputs -no_clocks', 'data_inputs'),
  };
}

export function wholeText(file: SourceFile): string {
  return Buffer.concat([...textChunks(file)]).toString();
}

function agreement(timer: Timer, theirs: StaSlacks): Agreement {
  const [critical] = criticalPaths(timer, 1);
  const criticalDelay = critical.arrival;
  const unmatched = new Set<string>();
  const percentile = (minMax: number, expected: Map<string, number>): number => {
    const ours = new Map(timer.endpoints(minMax).map(({ pin, slack }) => [timer.design.netlist.pinName(pin), slack]));
    const differences = [...new Set([...ours.keys(), ...expected.keys()])].map((name) => {
      if (ours.has(name) && expected.has(name)) return Math.abs(ours.get(name)! - expected.get(name)!);
      unmatched.add(name);
      return Infinity;
    });
    return (differences.sort((a, b) => a - b).at(Math.ceil(0.99 * differences.length) - 1) ?? 0) / criticalDelay;
  };
  const theirWorst = [...theirs.setup.values()].reduce((a, b) => Math.min(a, b), Infinity);
  return {
    endpoints: theirs.setup.size,
    worstSlack: Math.abs(critical.slack - theirWorst) / criticalDelay,
    percentile99: percentile(LATE, theirs.setup),
    holdPercentile99: percentile(EARLY, theirs.hold),
    unmatched: [...unmatched],
  };
}
