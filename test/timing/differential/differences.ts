import { readSlacks, runOpenSta, SLACK_COMMANDS } from '../../../bench/support/openSta.js';
import { EARLY, LATE } from '../../../src/design/minMax.js';
import { Timer } from '../../../src/timing/timer.js';
import { Violations } from '../../../src/timing/violations.js';
import { TINY_LIBRARY } from '../tinyLibrary.js';
import { readCase, type Case } from './randomCase.js';

/** ps. OpenSTA works in single precision. */
const TOLERANCE = 0.01;

const LIMITS = ['slew', 'capacitance', 'fanout'] as const;

/** What OpenSTA says of a case: slacks by endpoint, and the pins over each kind of limit. */
export interface Answer {
  setup: Record<string, number>;
  hold: Record<string, number>;
  violators: string[][];
}

export function runCase({ verilog, sdc }: Case, commands: string) {
  return runOpenSta({ liberty: [TINY_LIBRARY], verilog, top: 'top', sdc: sdc.join('\n') }, commands);
}

export function askOpenSta(input: Case): Answer {
  const reports = LIMITS.map((kind) => `puts LIMIT\nreport_check_types -max_${kind} -max_count 1000`);
  const output = runCase(input, [SLACK_COMMANDS, ...reports].join('\n'));
  const { setup, hold } = readSlacks(output);
  const rounded = (slacks: Map<string, number>) =>
    Object.fromEntries([...slacks].map(([endpoint, slack]) => [endpoint, Number(slack.toFixed(3))]));
  const violators = output
    .split(/^LIMIT$/m)
    .slice(1)
    .map((report) => [...report.matchAll(/^(\S+).*VIOLATED/gm)].map(([, pin]) => pin));
  return { setup: rounded(setup), hold: rounded(hold), violators };
}

/** Each slack and each count of violations that is not OpenSTA's. */
export function differences(input: Case, answer: Answer) {
  const { design } = readCase(input);
  const { netlist } = design;
  const timer = new Timer(design);
  const found: { what: string; ours?: number; theirs?: number }[] = [];
  for (const check of ['setup', 'hold'] as const) {
    const endpoints = timer.endpoints(check === 'setup' ? LATE : EARLY);
    const slacks = Object.fromEntries(endpoints.map(({ pin, slack }) => [netlist.pinName(pin), slack]));
    for (const endpoint of Object.keys({ ...slacks, ...answer[check] })) {
      const [ours, theirs] = [slacks[endpoint], answer[check][endpoint]];
      if (!(Math.abs(ours - theirs) <= TOLERANCE)) found.push({ what: `${check} slack of ${endpoint}`, ours, theirs });
    }
  }
  const counts = new Violations(timer).count();
  answer.violators.forEach((pins, at) => {
    // A net that never switches has no limit here.
    const switching = pins.filter(
      (pin) => !timer.graph.isConstant(timer.analysis.graph.sourceOf(netlist.findPin(pin))),
    );
    const [ours, theirs] = [counts[LIMITS[at]], switching.length];
    if (ours !== theirs) found.push({ what: `${LIMITS[at]} violations`, ours, theirs });
  });
  return found;
}
