import { describe, expect, it } from 'vitest';
import { wholeText } from '../../bench/support/compareTimers.js';
import { factsIn, OPENROAD, PRINT_DATABASE, runTcl } from '../../bench/support/openRoad.js';
import { isOpenSta2, readSlacks, SLACK_COMMANDS } from '../../bench/support/openSta.js';
import { dataFile } from '../../bench/support/realDesigns.js';
import { seeds } from '../../bench/support/statistics.js';
import type { Design } from '../../src/design/design.js';
import { noEdits } from '../../src/design/edits.js';
import { LATE } from '../../src/design/minMax.js';
import { replay } from '../../src/evaluation/evaluate.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { Timer } from '../../src/timing/timer.js';
import { describeWith, isPresent } from '../support/available.js';
import { APPLIED, exportTexts, OPENROADS, randomEdits, runOnDef } from '../support/ecoTools.js';
import { readNangate } from '../support/exportCases.js';
import { connectivityOf, HIERARCHY_SDC, placementOf, randomHierarchy, SMALL_HIER_SDC } from '../support/hierarchies.js';
import { once } from '../support/once.js';
import { lefFor, libertyFor } from '../support/smallNangate.js';

const OPENSTA = [process.env.OPENSTA ?? 'sta', '-no_splash', '-no_init', '-exit'];
const SEEDS = seeds(4);

/** Loads a netlist and times it, so that the timer has to follow the changes. */
function run(program: string[], files: Record<string, string>, link: string, commands: string) {
  const given = Object.values(files).join('');
  const library = { 'a.lib': libertyFor(given).replace(/^\s*default_wire_load\s*:.*$/m, ''), 'a.lef': lefFor(given) };
  const load = `${program === OPENROAD ? 'read_lef a.lef' : ''}\nread_liberty a.lib\nread_verilog a.v\n${link}`;
  const sdc = files['a.sdc'].replace(/^set_wire_rc.*$/m, '');
  const script = `${load}\nsource a.sdc\nsta::worst_slack -max\n${commands}\n${SLACK_COMMANDS}`;
  return runTcl(program, { ...library, ...files, 'a.sdc': sdc }, script);
}

const WRITE = 'write_verilog out.v\nforeach line [split [read [open out.v]] \\n] { puts "LINE $line" }';
const writtenIn = (output: string) => readNangate({ 'a.v': output.match(/(?<=^LINE ).*/gm)!.join('\n') });
const modulePinsOf = ({ hierarchy }: Design) =>
  hierarchy!.scopes
    .flatMap(({ prefix, module }) =>
      hierarchy!.modules[module].ports.map(({ name, direction }) => `${prefix}${name} ${direction}`),
    )
    .sort();

function expectSlacks(output: string, expected: Map<string, number>, tolerance = 0.01) {
  const { setup } = readSlacks(output);
  expect([...setup.keys()].sort()).toEqual([...expected.keys()].sort());
  for (const [name, slack] of setup) expect(Math.abs(slack - expected.get(name)!), name).toBeLessThan(tolerance);
}

const slacksOf = (design: Design) =>
  new Map(new Timer(design).endpoints(LATE).map(({ pin, slack }) => [design.netlist.pinName(pin), slack]));

function optimized(texts: Record<string, string>) {
  const design = readNangate(texts);
  const { edits, evaluation } = optimize(design, { algorithm: 'auto', parameters: { effort: 'low' } });
  expect(edits.addedInstances.length).toBeGreaterThan(3);
  return { top: design.name, texts, files: exportTexts(design, edits), result: evaluation.design };
}

const CASES = Object.entries({
  small_hier_nangate45: once(() => {
    const [verilog, def] = ['v', 'def'].map((extension) =>
      wholeText(dataFile(`designs/small_hier_nangate45/repair_fanout3_hier.${extension}`)),
    );
    return optimized({ 'a.v': verilog, 'a.def': def, 'a.sdc': SMALL_HIER_SDC });
  }),
  'shared modules': once(() => {
    const verilog = randomHierarchy(2, { gates: 20 });
    return optimized({ 'a.v': verilog, 'a.def': placementOf(verilog), 'a.sdc': HIERARCHY_SDC });
  }),
});

/** Random edits, and more on their export, and more on the model that has them, as after `apply`. */
function twoRounds(seed: number, quirks: boolean) {
  const verilog = randomHierarchy(seed, { quirks });
  const design = readNangate({ 'a.v': verilog });
  const edits = randomEdits(design, seed, 20);
  const first = exportTexts(design, edits);
  const [reread, applied] = [readNangate({ 'a.v': first['design.v'] }), replay(design, edits).design].map((next) =>
    exportTexts(next, randomEdits(next, seed + 100, 20)),
  );
  return [
    [verilog, first['eco.tcl'], first['design.v']],
    [first['design.v'], reread['eco.tcl'], reread['design.v']],
    [verilog, first['eco.tcl'] + applied['eco.tcl'], applied['design.v']],
    [first['design.v'], applied['eco.tcl'], applied['design.v']],
  ];
}

describeWith(['data', 'sta'], 'a hierarchical export in OpenSTA', () => {
  it.each(CASES)('has our slacks, from design.v or eco.tcl with design.spef: %s', (_, make) => {
    const { top, texts, files, result } = make();
    const annotated = (given: Record<string, string>, verilog = given['design.v'], commands = '') =>
      run(OPENSTA, { ...texts, ...given, 'a.v': verilog }, `link_design ${top}`, `${commands}\nread_spef design.spef`);
    const [whole, changed] = [annotated(files), annotated(files, texts['a.v'], 'source eco.tcl')];
    expectSlacks(whole, readSlacks(annotated(exportTexts({ ...result, hierarchy: undefined }, noEdits()))).setup);
    expect(whole + changed).not.toMatch(/^Warning.*spef/m);
    expectSlacks(changed, readSlacks(whole).setup);
    const load = isOpenSta2() ? 'effective-sta2' : 'effective';
    expectSlacks(whole, slacksOf({ ...result, delayModel: { ...result.delayModel, load } }), 4);
  });

  it('refuses write_verilog where a module lacks a port', () => {
    const { top, texts, files } = CASES[0][1]();
    const output = run(
      OPENSTA,
      { ...texts, ...files },
      `link_design ${top}`,
      'source eco.tcl\nputs [catch {write_verilog out.v} why]$why',
    );
    expect(output).toMatch(/^1Slackline: .* cannot add \d+ of the module ports/m);
  });

  it.each(SEEDS)('times as design.v does after random edits, and after more on top (seed %i)', (seed) => {
    for (const [verilog, eco, expected] of twoRounds(seed, true)) {
      const sourced = (text: string, commands: string) =>
        run(OPENSTA, { 'a.v': text, 'a.sdc': HIERARCHY_SDC, 'eco.tcl': eco }, 'link_design top', commands);
      const output = sourced(verilog, 'source eco.tcl');
      expect(output).toContain(APPLIED);
      expectSlacks(output, readSlacks(sourced(expected, '')).setup);
    }
  });
});

describeWith(['data', 'tclsh'], 'a hierarchical export in OpenROAD', () => {
  it.each(OPENROADS)('gives design.def in %s', (_, program) => {
    const { texts, files } = CASES[0][1]();
    const output = runOnDef(program, texts['a.def'], `source eco.tcl\n${PRINT_DATABASE}`, files);
    expect(factsIn(output)).toEqual(factsIn(runOnDef(program, files['design.def'], PRINT_DATABASE)));
  });

  it.runIf(isPresent('openroad')).each(CASES)('has our slacks from design.def with def.spef: %s', (_, make) => {
    const { texts, files, result } = make();
    const commands = `${texts['a.sdc']}\nread_spef def.spef\n${SLACK_COMMANDS}`;
    const output = runOnDef(OPENROAD, files['design.def'], commands, files);
    expect(output).not.toMatch(/def\.spef/);
    expectSlacks(output, slacksOf(result), 1);
  });

  it.runIf(isPresent('openroad'))('changes nothing after link_design -hier if Slackline had only the DEF', () => {
    const { top, texts } = CASES[0][1]();
    const flat = readNangate({ 'a.def': texts['a.def'] });
    const files = { ...texts, ...exportTexts(flat, randomEdits(flat, 1)) };
    const load = `link_design -hier ${top}\nread_def -floorplan_initialize a.def`;
    expect(() => run(OPENROAD, files, load, 'source eco.tcl')).toThrow(/was not given its Verilog/);
  });

  describe.runIf(isPresent('openroad')).each(['link_design', 'link_design -hier'])('after %s', (link) => {
    const expectExported = (output: string, expected: string) => {
      const [written, wanted] = [writtenIn(output), readNangate({ 'a.v': expected })];
      // OpenROAD writes no constants.
      const signals = (design: Design, ties = connectivityOf(wanted).filter((line) => line.includes(' tied '))) =>
        connectivityOf(design).filter((line) => !ties.some((tie) => line.split(' ').includes(tie.split(' ')[0])));
      expect(output).toContain(APPLIED);
      expect(signals(written)).toEqual(signals(wanted));
      if (link.endsWith('-hier')) expect(modulePinsOf(written)).toEqual(modulePinsOf(wanted));
    };

    it.each(CASES)('writes design.v, and has our slacks with def.spef: %s', (_, make) => {
      const { top, texts, files, result } = make();
      const load = `${link} ${top}\nread_def -floorplan_initialize a.def`;
      const output = run(OPENROAD, { ...texts, ...files }, load, `source eco.tcl\nread_spef def.spef\n${WRITE}`);
      expectExported(output, files['design.v']);
      expectSlacks(output, slacksOf(result), 1);
    });

    it.each(SEEDS)('writes design.v after random edits, and after more on top (seed %i)', (seed) => {
      for (const [verilog, eco, expected] of twoRounds(seed, seed > 1)) {
        const sourced = (text: string, commands: string) =>
          run(OPENROAD, { 'a.v': text, 'a.sdc': HIERARCHY_SDC, 'eco.tcl': eco }, `${link} top`, commands);
        const output = sourced(verilog, `source eco.tcl\n${WRITE}`);
        expectExported(output, expected);
        expectSlacks(output, readSlacks(sourced(expected, '')).setup);
      }
    });
  });
});
