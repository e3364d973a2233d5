import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The texts that OpenSTA reads. The first library sets the units of the constraints. */
export interface StaInput {
  liberty: string[];
  holdLiberty?: string[];
  verilog: string;
  top: string;
  sdc: string;
  spef?: string;
}

/** ps, by endpoint. */
export interface StaSlacks {
  setup: Map<string, number>;
  hold: Map<string, number>;
}

/** Debian's build, unless `OPENSTA` names another. */
const PROGRAM = process.env.OPENSTA ?? 'sta';

/** Whether it is release 2.0, which Debian ships. */
export function isOpenSta2(): boolean {
  return spawnSync(PROGRAM, ['-version'], { encoding: 'utf8' }).stdout.startsWith('2.0.');
}

/** Loads a design into OpenSTA, without wire load models, runs `commands`, and returns what it printed. */
export function runOpenSta(input: StaInput, commands: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'slackline-sta-'));
  let files = 0;
  const file = (text: string): string => {
    writeFileSync(join(folder, `input${++files}`), text);
    return `input${files}`;
  };
  const library = (text: string): string => file(text.replace(/^\s*default_wire_load(_selection)?\s*:.*$/gm, ''));
  try {
    const script = [
      ...input.liberty.map((text) => `read_liberty ${input.holdLiberty ? '-max ' : ''}${library(text)}`),
      ...(input.holdLiberty ?? []).map((text) => `read_liberty -min ${library(text)}`),
      `read_verilog ${file(input.verilog)}`,
      `link_design ${input.top}`,
      `source ${file(input.sdc)}`,
      // Given once for both, the wires would be reduced with the pins' least capacitance for setup too.
      ...(input.spef === undefined ? [] : ['-min', '-max'].map((mode) => `read_spef ${mode} ${file(input.spef!)}`)),
      // Release 2.0 credits an ideal clock with the delay of its buffers.
      /set_propagated_clock/.test(input.sdc) ? '' : 'set sta_crpr_enabled 0',
      commands,
    ];
    const options = { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30, timeout: 600_000 } as const;
    const run = spawnSync(PROGRAM, ['-no_splash', '-no_init', '-exit', file(script.join('\n'))], options);
    if (run.status !== 0)
      throw new Error(`OpenSTA failed: ${run.error?.message ?? run.signal ?? run.stdout + run.stderr}`);
    return run.stdout + run.stderr;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Prints what `readSlacks` reads. */
export const SLACK_COMMANDS = `foreach mode {max min} {
  foreach end [find_timing_paths -path_delay $mode -group_count 1000000 -endpoint_count 1] {
    puts "SLACK $mode [expr {[$end slack] * 1e12}] [get_full_name [[$end path] pin]]"
  }
}
puts FINISHED`;

export function openStaSlacks(input: StaInput): StaSlacks {
  return readSlacks(runOpenSta(input, SLACK_COMMANDS));
}

export function readSlacks(output: string): StaSlacks {
  if (!output.includes('FINISHED') || /^Error/m.test(output))
    throw new Error(`OpenSTA failed: ${output.slice(0, 2000)}`);
  const slacks: StaSlacks = { setup: new Map(), hold: new Map() };
  for (const [, mode, slack, escaped] of output.matchAll(/^SLACK (max|min) (\S+) (.+)$/gm)) {
    const byName = mode === 'max' ? slacks.setup : slacks.hold;
    const name = escaped.replaceAll('\\', '');
    byName.set(name, Math.min(byName.get(name) ?? Infinity, Number(slack)));
  }
  return slacks;
}
