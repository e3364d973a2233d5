// Sources `auto`'s change list in the `openroad` on the PATH, and compares the result with `design.def` and our report.
// With --route, it also routes that result and OpenROAD's own. Name cases to run only those.

import { exportFiles } from '../src/evaluation/exportFiles.js';
import { optimize } from '../src/optimizers/optimize.js';
import { wholeText } from './support/compareTimers.js';
import { factsIn, PRINT_DATABASE, runCase } from './support/openRoad.js';
import { printTable } from './support/printTable.js';
import { dataFile, openRoadCases, readCase, type OpenRoadCase } from './support/realDesigns.js';
import { geometricMean, percent } from './support/statistics.js';
import { textsByName } from './support/textsByName.js';

const CASES = ['gcd_nangate45', 'gcd_sky130hd', 'aes_nangate45', 'aes_asap7'];
/** Of the clock period. */
const SLACK_TOLERANCE = 0.005;
/** By library: the signal layers, and the share of their tracks that the router leaves free. */
const ROUTING: Record<string, [layers: string, adjustment: number]> = {
  nangate45: ['metal2-metal10', 0.5],
  sky130hd: ['met1-met5', 0.4],
  asap7: ['M2-M7', 0.25],
};
const PRINT_SLACKS = 'puts "SLACKS [sta::worst_slack -max] [sta::total_negative_slack -max]"';

const textOf = (path: string): string => wholeText(dataFile(path));

/** ps: the worst and the total. */
function slacksIn(output: string): number[] {
  return /^SLACKS (\S+) (\S+)$/m.exec(output)!.slice(1).map(Number);
}

function routedSlacks(entry: OpenRoadCase, def: string): number[] {
  const library = entry.name.split('_').at(-1)!;
  const [layers, adjustment] = ROUTING[library];
  const figures = textOf(`tech/${library}/wire-rc.tsv`).matchAll(/^(layer|via)\t(\S+)\t(\S+)\t(\S+)$/gm);
  const commands = [
    ...Array.from(
      figures,
      ([, kind, name, ohms, femtofarads]) =>
        `set_layer_rc -${kind} ${name} -resistance ${ohms}${kind === 'layer' ? ` -capacitance ${femtofarads}` : ''}`,
    ),
    `set_routing_layers -signal ${layers}`,
    `set_global_routing_layer_adjustment ${layers} ${adjustment}`,
    'global_route -allow_congestion -congestion_iterations 30',
    'estimate_parasitics -global_routing',
    PRINT_SLACKS,
  ];
  return slacksIn(runCase(entry, def, commands.join('\n')));
}

const named = process.argv.slice(2).filter((word) => word !== '--route');
const exported = new Map<OpenRoadCase, string>();
const shown = ([worst, total]: number[]): string => `${worst.toFixed(1)} / ${total.toFixed(0)}`;

function* appliedRows(): Generator<string[]> {
  for (const entry of openRoadCases(named.length > 0 ? named : CASES)) {
    const design = readCase(entry);
    const { edits, evaluation } = optimize(design, { algorithm: 'auto' });
    const files = textsByName(exportFiles(design, edits, evaluation));
    exported.set(entry, files['design.def']);
    // Timing first makes the timer follow the changes, as it does in a flow.
    const commands = `estimate_parasitics -placement
      sta::worst_slack -max
      source eco.tcl
      if {[catch check_placement]} { puts ILLEGAL }
      estimate_parasitics -placement
      ${PRINT_SLACKS}
      ${PRINT_DATABASE}`;
    const output = runCase(entry, textOf(entry.def), commands, { 'eco.tcl': files['eco.tcl'] });
    const wanted = new Set(factsIn(runCase(entry, files['design.def'], PRINT_DATABASE)));
    const facts = wanted.size;
    const differences = factsIn(output).filter((fact) => !wanted.delete(fact)).length + wanted.size;
    const [ours, theirs] = [[evaluation.metrics.worstSlack!, evaluation.metrics.totalNegativeSlack!], slacksIn(output)];
    const [isLegal, gap] = [!/^ILLEGAL$/m.test(output), Math.abs(ours[0] - theirs[0]) / entry.period];
    if (!(differences === 0 && isLegal && gap <= SLACK_TOLERANCE)) process.exitCode = 1;
    yield [
      entry.name,
      `${differences} of ${facts}`,
      isLegal ? 'passes' : 'FAILS',
      shown(ours),
      shown(theirs),
      percent(gap, 2),
    ];
  }
}

const totalRatios: number[] = [];

function* routedRows(): Generator<string[]> {
  for (const [entry, def] of exported) {
    const [ours, theirs] = [def, textOf(`openroad/${entry.name}.both.def.gz`)].map((each) => routedSlacks(entry, each));
    if (theirs[1] < 0) totalRatios.push(Math.min(-1, ours[1]) / theirs[1]);
    yield [entry.name, shown(ours), shown(theirs)];
  }
}

printTable(['Design', 'Differences', '`check_placement`', 'Our report (ps)', 'OpenROAD (ps)', 'Gap'], appliedRows());
if (process.argv.includes('--route')) {
  console.log();
  printTable(['Design', '`auto`, routed (ps)', '`both`, routed (ps)'], routedRows());
  console.log(
    `\nOur total negative slack is ${percent(geometricMean(totalRatios), 0)} of \`both\`'s (geometric mean).`,
  );
}
