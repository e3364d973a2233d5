import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { demoFiles } from '../../bench/support/apiSteps.js';
import { seeds } from '../../bench/support/statistics.js';
import { applyEdits } from '../../src/design/applyEdits.js';
import { cloneDesign } from '../../src/design/design.js';
import type { Warning } from '../../src/design/diagnostics.js';
import { diffDesigns } from '../../src/design/diffDesigns.js';
import { Editor } from '../../src/design/editor.js';
import { noEdits } from '../../src/design/edits.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { measure } from '../../src/evaluation/measure.js';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { COMMON_PARAMETERS, type CommonValues } from '../../src/optimizers/commonParameters.js';
import { guardedResult } from '../../src/optimizers/guard/guardedResult.js';
import { independentEdits } from '../../src/optimizers/guard/independentEdits.js';
import { resizeCell } from '../../src/optimizers/net/placeCells.js';
import { optimize, type Report } from '../../src/optimizers/optimize.js';
import { resolveParameters } from '../../src/optimizers/parameters.js';
import { OPTIMIZERS } from '../../src/optimizers/registry.js';
import { RunControl } from '../../src/optimizers/runControl.js';
import { Workspace } from '../../src/optimizers/workspace.js';
import { seededRandom } from '../../src/util/random.js';
import { dataPath, describeWith } from '../support/available.js';
import { readNangate } from '../support/exportCases.js';
import { IS_QUICK } from '../support/quick.js';
import { example } from '../support/server.js';

const generated = (sdc: string) => readDesign([...demoFiles(100), memoryFile('more.sdc', sdc)], {}, () => {});
const unconstrained = (sdc: string) =>
  readDesign([...demoFiles().filter(({ name }) => !name.endsWith('.sdc')), memoryFile('only.sdc', sdc)], {}, () => {});
const messageOf = ({ warnings }: Report, code: string) => warnings.find((each) => each.code === code)?.message;
const isWorse = ({ before, after }: Pick<Report, 'before' | 'after'>) =>
  after.totalNegativeSlack! < before.totalNegativeSlack! - 1e-6 ||
  after.slewViolations > before.slewViolations ||
  after.capacitanceViolations > before.capacitanceViolations ||
  after.fanoutViolations > before.fanoutViolations;

describe('with nothing constrained', () => {
  const design = unconstrained('');

  it.each(OPTIMIZERS.map(({ name }) => name))('%s changes nothing', (algorithm) => {
    const { edits, report } = optimize(design, { algorithm });
    expect([edits, report.stopReason]).toEqual([noEdits(), 'finished']);
    expect(messageOf(report, 'NOTHING_CONSTRAINED')).toBeDefined();
  });

  it('a limit that holds changes nothing, and one that is broken is mended', () => {
    const run = (limit: number) =>
      optimize(unconstrained(`set_max_fanout ${limit} [current_design]`), { algorithm: 'auto' });
    expect(run(1000).edits).toEqual(noEdits());
    const { before, after } = run(8).report;
    expect([before.fanoutViolations > 0, after.fanoutViolations]).toEqual([true, 0]);
    expect(after.cellArea).toBeGreaterThanOrEqual(before.cellArea);
  });
});

it('makes random resizing no worse than its input, or says what it traded', () => {
  const design = generated('create_clock -name clk -period 300 clk\nset_max_transition 120 [current_design]');
  const before = measure(design).metrics;
  const salvaged = seeds(16).map((seed) => {
    const warnings: Warning[] = [];
    const values = resolveParameters(COMMON_PARAMETERS, { seed }) as CommonValues;
    const work = new Workspace(design, values, new RunControl(), (warning) => warnings.push(warning));
    for (const instance of design.netlist.instanceNames.keys()) {
      const sizes = work.rules.mayChange(instance) ? work.sizesOf(work.netlist.instanceCell[instance]) : [];
      if (sizes.length > 1 && work.random() < 0.15)
        work.editor.trial(() => resizeCell(work, instance, sizes[Math.floor(work.random() * sizes.length)]));
    }
    const after = guardedResult(work, work.edits(), before).evaluation.metrics;
    const codes = warnings.map(({ code }) => code);
    expect(codes.includes('TRADED_FOR_WORST_SLACK')).toBe(isWorse({ before, after }));
    if (isWorse({ before, after })) expect(after.worstSlack).toBeGreaterThan(before.worstSlack!);
    return codes.includes('CHANGES_WITHDRAWN') && after.totalNegativeSlack! > before.totalNegativeSlack!;
  });
  expect(salvaged).toContain(true);
});

it('keeps a route around a blockage that the estimate runs through, and says what it costs', () => {
  const design = readDesign([example('maze')], {}, () => {});
  const { report } = optimize(design, { algorithm: 'maze-tradeoff' });
  expect(messageOf(report, 'WORSE_THAN_INPUT')).toMatch(/from -553\.5 to -626\.3 ps, because .* blockage/);
});

it.each(IS_QUICK ? ['global-route'] : ['auto', 'global-route', 'tree-lookahead'])(
  'splits the edits of %s so that any choice is legal',
  (algorithm) => {
    const design = generated('create_clock -name clk -period 300 clk');
    const parameters = algorithm === 'auto' ? { effort: 'low' } : {};
    const { evaluation } = optimize(design, { algorithm, parameters });
    const parts = independentEdits(design, evaluation.design);
    const built = (isChosen: () => boolean) => {
      const editor = new Editor(cloneDesign(design));
      for (const part of parts.filter(isChosen)) applyEdits(editor, part);
      return evaluate(design, diffDesigns(design, editor.design)).metrics;
    };
    expect(parts.length).toBeGreaterThan(3);
    expect(built(() => true).totalNegativeSlack).toBeCloseTo(evaluation.metrics.totalNegativeSlack!, 6);
    const random = seededRandom(1);
    for (const _ of seeds(20)) expect(() => built(() => random() < 0.5)).not.toThrow();
  },
);

describeWith(['data'], 'on Nangate45', () => {
  const run = (name: string, algorithm: string) => {
    const own = ['def', 'sdc'].map((kind) => [
      `a.${kind}`,
      readFileSync(dataPath(`../cases/optimize/${name}.${kind}`), 'utf8'),
    ]);
    return optimize(readNangate(Object.fromEntries(own)), { algorithm });
  };

  it('withdraws the changes that cost total slack, and keeps those that gain', () => {
    const { report, curve } = run('worse-tns', 'min-power');
    expect(messageOf(report, 'CHANGES_WITHDRAWN')).toMatch(/the total negative slack from .* are kept/);
    expect(report.after.totalNegativeSlack).toBeGreaterThan(report.before.totalNegativeSlack! + 25);
    expect([isWorse(report), curve?.chosen ?? null]).toEqual([false, null]);
  });

  it('says that it traded fanout violations for worst slack', () => {
    const { report } = run('worse-fanout', 'max-slack');
    const { before, after } = report;
    expect(after.worstSlack).toBeGreaterThan(before.worstSlack! + 1000);
    expect(messageOf(report, 'TRADED_FOR_WORST_SLACK')).toContain(
      `the fanout violations from ${before.fanoutViolations} to ${after.fanoutViolations}`,
    );
  });
});
