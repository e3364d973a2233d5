// The parts of `auto`, each by itself.

import { describe, expect, it } from 'vitest';
import type { Design } from '../../src/design/design.js';
import { EARLY, FALL, RISE } from '../../src/design/minMax.js';
import { NONE } from '../../src/design/netlist.js';
import { asSourceFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { generateDesign } from '../../src/generator/generateDesign.js';
import { MOVES, PASSES } from '../../src/optimizers/auto/auto.js';
import { closeTiming, type Recipe } from '../../src/optimizers/auto/closeTiming.js';
import { area } from '../../src/optimizers/auto/costs/area.js';
import { moveCells } from '../../src/optimizers/auto/moves/moveCells.js';
import { resize } from '../../src/optimizers/auto/moves/resize.js';
import { Permissions } from '../../src/optimizers/auto/permissions.js';
import { CellFacts } from '../../src/optimizers/auto/sketch/cellFacts.js';
import { drawSketches } from '../../src/optimizers/auto/sketch/drawSketches.js';
import { calibrate, checkMargin, timeSketch } from '../../src/optimizers/auto/sketch/timeSketch.js';
import { TreeTimer } from '../../src/optimizers/auto/sketch/treeTimer.js';
import { COMMON_PARAMETERS } from '../../src/optimizers/commonParameters.js';
import { restoreHold } from '../../src/optimizers/hold/repairHold.js';
import { SlackGuard } from '../../src/optimizers/scenes/slackGuard.js';
import { resolveParameters } from '../../src/optimizers/parameters.js';
import { RunControl } from '../../src/optimizers/runControl.js';
import { Workspace } from '../../src/optimizers/workspace.js';
import { tinyDesign } from '../timing/tinyCircuit.js';

const generated = (cells: number) => readDesign(generateDesign({ cells, seed: 1 }).map(asSourceFile), {}, () => {});

const ALL_MOVES = { buffering: true, unbuffering: true, sizing: true, sizeRegisters: true, pinSwaps: true };

const workOn = (design: Design) =>
  new Workspace(design, resolveParameters(COMMON_PARAMETERS, {}) as never, new RunControl(null, {}), () => {});

function close(design: Design, recipe: Partial<Recipe> = {}) {
  const work = workOn(design);
  const usual = { passes: PASSES, moves: MOVES, cost: area, slackMargin: null, holdMargin: null, effort: 0.1 };
  closeTiming(work, { ...usual, permissions: new Permissions(work, ALL_MOVES), ...recipe });
  return work;
}

describe("the sketch's timer", () => {
  const buffered = close(generated(300)).design;
  function timedSketch(absorbsError: boolean) {
    const work = workOn(buffered);
    const context = { work, facts: new CellFacts(work, area), permissions: new Permissions(work, ALL_MOVES) };
    const sketch = drawSketches([context], new Map(), Infinity)[0];
    const timer = new TreeTimer(sketch);
    calibrate(sketch, timer, absorbsError);
    timeSketch(sketch, timer);
    return sketch;
  }

  it("has the real timer's delays and slews through trees of repeaters", () => {
    const sketch = timedSketch(false);
    const { timer } = sketch.work;
    const trees = sketch.nets.filter(({ tree }) => tree.repeaters > 0);
    const errors = trees.flatMap(({ driver, sinks, inverted }) =>
      sinks.flatMap((sink, at) =>
        [RISE, FALL].flatMap((edge) => [
          sketch.treeDelay[2 * sink + edge] - (timer.arrival(sink, edge) - timer.arrival(driver, edge ^ inverted[at])),
          sketch.slew[2 * sink + edge] - timer.slew(sink, edge),
        ]),
      ),
    );
    const sizes = errors.map(Math.abs);
    expect(trees.length).toBeGreaterThan(10);
    expect(Math.max(...sizes)).toBeLessThan(8);
    expect(sizes.reduce((a, b) => a + b) / sizes.length).toBeLessThan(1.5);
  });

  it("has the real timer's slacks once it is calibrated", () => {
    const sketch = timedSketch(true);
    const real = sketch.endpoints.map(({ pin }) => sketch.work.timer.pinSlack(pin));
    const own = sketch.endpoints.map((endpoint) =>
      Math.min(
        ...[RISE, FALL].map((edge) => {
          const at = 2 * endpoint.pin + edge;
          return endpoint.deadline[edge] - checkMargin(endpoint, edge, sketch.slew[at]) - sketch.arrival[at];
        }),
      ),
    );
    expect(real.length).toBeGreaterThan(20);
    expect(own).toEqual(real.map((slack) => expect.closeTo(slack, 1)));
  });
});

describe('a recipe', () => {
  const design = generated(150);
  const usual = close(design);
  const addedCells = ({ netlist }: Workspace) =>
    [...netlist.instanceCell.subarray(design.netlist.instanceCount, netlist.instanceCount)].filter(
      (cell) => cell !== NONE,
    );

  it('makes only its own moves', () => {
    const sized = close(design, { moves: [resize, moveCells] });
    expect(addedCells(usual).length).toBeGreaterThan(0);
    expect(addedCells(sized)).toEqual([]);
    expect(sized.timer.worstSlack()).toBeGreaterThan(workOn(design).timer.worstSlack());
  });

  it('spends its own cost', () => {
    const { cells } = design.netlist.library;
    const countIn = (work: Workspace, cell: number) => addedCells(work).filter((each) => each === cell).length;
    const [favourite] = addedCells(usual).sort((a, b) => countIn(usual, b) - countIn(usual, a));
    const taxed = close(design, { cost: (cell) => cell.area * (cell === cells[favourite] ? 100 : 1) });
    expect(countIn(taxed, favourite)).toBeLessThan(countIn(usual, favourite) / 2);
    expect(taxed.timer.worstSlack()).toBeGreaterThan(workOn(design).timer.worstSlack());
  });
});

describe('the hold guard', () => {
  /** Takes the buffer out of the path between two registers, of which the second is clocked late. */
  function withoutBuffer(skew: number, moreSdc = '') {
    const sdc = `create_clock -name clk -period 900 [get_ports clk]\nset_clock_latency ${skew} [get_pins r2/CK]\n${moreSdc}`;
    const work = workOn(tinyDesign('DFF r1 CK=clk D=in Q=a; BUF g A=a Z=b; DFF r2 CK=clk D=b Q=out', sdc));
    const { netlist, editor, timer } = work;
    const guard = SlackGuard.noWorse(work, EARLY);
    const before = timer.worstSlack(EARLY);
    editor.removeInstance(netlist.findInstance('g'));
    editor.connect(netlist.findPin('r2/D'), netlist.findNet('a'));
    return { work, guard, before };
  }

  it('adds nothing while hold is met', () => {
    const { work, guard } = withoutBuffer(0);
    expect([guard.breaches(), restoreHold(work, guard), work.budget.buffers]).toEqual([[], true, 0]);
  });

  it('delays an endpoint that has become too early', () => {
    const { work, guard, before } = withoutBuffer(50);
    expect(before).toBeGreaterThan(0);
    expect(guard.breaches().map(({ pin }) => pin)).toEqual([work.netlist.findPin('r2/D')]);
    expect(restoreHold(work, guard)).toBe(true);
    expect(work.timer.worstSlack(EARLY)).toBeGreaterThanOrEqual(0);
  });

  it('brings a failing endpoint back to where it was, and no further', () => {
    const { work, guard, before } = withoutBuffer(300);
    expect(restoreHold(work, guard)).toBe(true);
    expect(work.timer.worstSlack(EARLY)).toBeGreaterThanOrEqual(before - 1e-3);
    expect(work.timer.worstSlack(EARLY)).toBeLessThan(0);
  });

  it('gives up where it may not touch the net', () => {
    const { work, guard } = withoutBuffer(50, 'set_dont_touch [get_nets a]');
    expect(restoreHold(work, guard)).toBe(false);
  });
});
