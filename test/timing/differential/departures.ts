// What today's OpenSTA does and we do not, with the signs that a case can show it. docs/timing.md lists them.

import { LATE } from '../../../src/design/minMax.js';
import { Timer } from '../../../src/timing/timer.js';
import { runCase, type differences } from './differences.js';
import { readCase, type Case } from './randomCase.js';

interface Evidence extends Case {
  timer: Timer;
  warnings: string[];
  /** Whether each slack that differs is better here. */
  isOnlyBetter: boolean;
}

const ARCS_WITHOUT_DELAY = `report_worst_slack
foreach cell [get_cells -hierarchical *] {
  foreach edge [concat {*}[get_timing_edges -of_objects $cell]] {
    if {[lindex [$edge arc_delays [lindex [$edge timing_arcs] 0]] 0] == 0} {
      puts "ARC [get_full_name [$edge from_pin]] [get_full_name [$edge to_pin]]"
    }
  }
}`;

const DEPARTURES: Record<string, (evidence: Evidence) => boolean> = {
  'a gate behind a disabled or constant pin has no delay': ({ timer, verilog, sdc }) => {
    const { graph } = timer.analysis;
    return [...runCase({ verilog, sdc }, ARCS_WITHOUT_DELAY).matchAll(/^ARC (\S+) (\S+)$/gm)].some(([, ...names]) => {
      const [from, to] = names.map((name) => graph.netlist.findPin(name));
      return graph.fanout(from).some((edge) => graph.firstPinOf(from) + edge.to === to);
    });
  },
  'an edge that lies beyond its period is a cycle off': ({ timer }) =>
    timer.design.constraints.clocks.some(
      ({ waveform, period, generated }) => waveform[1] > period || (generated && waveform[1] === period),
    ),
  'no path delay ends at a port whose output delay went with its clock': ({ sdc, warnings }) =>
    warnings.includes('CLOCK_REDEFINED') && sdc.some((line) => /^set_m.._delay/.test(line)),
  'a path delay with -rise or -fall alone ends at the clock pin of a divider': ({ sdc }) =>
    sdc.some((line) => /^set_m.._delay(?!.*to ).*get_clocks.*-(rise|fall)$/.test(line)),
  "a tie cell overrides a case value on a module's pin": ({ timer, sdc }) =>
    timer.design.netlist.instanceNames.some((name) => name.includes('tie')) &&
    sdc.some((line) => /^set_case_analysis.*\/(clk|in|out|n)\d+\}/.test(line)),
  "a generated clock is credited with a master's way that its latency does not hold": ({ timer }) =>
    timer.design.constraints.clocks.some(
      ({ generated, propagated, sourceLatency }, index) =>
        generated &&
        propagated &&
        (sourceLatency.some((value) => value !== null) || !timer.analysis.context.clocks.feeds.has(index)),
    ),
  'a multicycle path to a latch moves the paths behind it too': ({ timer, sdc }) =>
    timer.design.netlist.instanceNames.some((name) => name.includes('latch')) &&
    sdc.some((line) => line.startsWith('set_multicycle_path')),
  "a clock's slew limit holds at the pin where a false path is complete": ({ sdc }) =>
    sdc.some((line) => line.startsWith('set_false_path')) &&
    sdc.some((line) => /^set_max_transition.*get_clocks/.test(line)),
  "no credit where a master's early and late ways to a generated clock part": ({ timer, isOnlyBetter }) =>
    isOnlyBetter && timer.analysis.context.clocks.feeds.size > 0,
  'a disabled module pin has no slew, and a disabled clock source no latency': ({ timer, sdc }) => {
    const { disabledPins, clocks } = timer.design.constraints;
    return (
      sdc.some((line) => /^set_disable_timing.*\/(clk|in|out|n)\d+\}/.test(line)) ||
      clocks.some(({ generated, sources }) => generated && disabledPins.includes(sources[0]))
    );
  },
  'an input port matches two -through points at once': ({ sdc }) =>
    sdc.some((line) => /through \[get_ports \{[^}]*(in\d).*through \[get_ports \{[^}]*\1/.test(line)),
  'a latch lends time to only one of its clocks': ({ timer }) => {
    const { graph, context } = timer.analysis;
    return graph.netlist.instanceNames.some(
      (name) => /latchn?\d+$/.test(name) && context.clocksAt(graph.netlist.findPin(`${name}/G`), LATE).length > 1,
    );
  },
  "an ideal clock on a module's pin changes the slews outside the module": ({ sdc }) =>
    sdc.some((line) => /^create_clock.*get_pins \{\S*\/(clk|n)\d+\}/.test(line)) &&
    sdc.some((line) => /^set_(propagated_clock|clock_transition|max_)/.test(line)),
};

/** The first that can explain a difference. */
export function knownDeparture(input: Case, found: ReturnType<typeof differences>) {
  const { design, warnings } = readCase(input);
  const isOnlyBetter = found.every(({ what, ours, theirs }) => what.includes('slack') && ours! > theirs!);
  const evidence = { ...input, timer: new Timer(design), warnings, isOnlyBetter };
  return Object.keys(DEPARTURES).find((name) => DEPARTURES[name](evidence));
}
