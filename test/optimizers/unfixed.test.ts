import { describe, expect, it } from 'vitest';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { readDesign } from '../../src/formats/readDesign.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { generated, quickly, TIGHT } from '../support/generated.js';
import { lefFor, libertyFor } from '../support/smallNangate.js';

/** A NAND of the least size, in a row of so many sites, drives a heavy port. A larger size closes timing. */
function weakGate({ sites = 40, sdc = '', dontUse = [] as string[], parameters = {}, delay = 0.11 } = {}) {
  const def = `VERSION 5.8 ; DESIGN top ; UNITS DISTANCE MICRONS 1000 ; DIEAREA ( 0 0 ) ( ${190 * sites} 1400 ) ;
    ROW r FreePDK45_38x28_10R_NP_162NW_34O 0 0 N DO ${sites} BY 1 STEP 190 0 ;
    COMPONENTS 1 ; - g NAND2_X1 + PLACED ( 0 0 ) N ; END COMPONENTS
    PINS 2 ; - a + NET a + DIRECTION INPUT + PLACED ( 0 700 ) N ; - z + NET z + DIRECTION OUTPUT + PLACED ( 500 700 ) N ; END PINS
    NETS 2 ; - a ( PIN a ) ( g A1 ) ( g A2 ) ; - z ( PIN z ) ( g ZN ) ; END NETS END DESIGN`;
  const constraints = `create_clock -name c -period ${delay}
    set_input_delay 0 -clock c a\nset_output_delay 0 -clock c z\nset_load 55 z\n${sdc}`;
  const texts = { 'a.def': def, 'a.sdc': constraints, 'a.lib': libertyFor(def), 'a.lef': lefFor(def) };
  const files = Object.entries(texts).map(([name, text]) => memoryFile(name, text));
  const design = readDesign(files, { dontUse }, () => {});
  return optimize(design, { algorithm: 'auto', parameters: { scope: 'minimal', ...parameters } }).report;
}

describeWith(['data'], 'the reason for a violation that is left', () => {
  it('is needless where nothing is in the way', () => {
    const { before, unfixed } = weakGate();
    expect(before.worstSlack).toBeLessThan(-10);
    expect(unfixed).toEqual([]);
  });

  it.each([
    ['noRoom', { sites: 3 }, /^no room: /],
    ['protected', { sdc: 'set_dont_touch [get_cells g]' }, /^protected: .*set_dont_touch/],
    ['barredCells', { dontUse: ['NAND2_X*', '*BUF*', 'INV*'] }, /^barred cells: .*NAND2_X4/],
    ['budget', { parameters: { maxChanges: 0 } }, /^a budget: .*maxChanges/],
    ['holdConflict', { sdc: 'set_output_delay -min -0.09 -clock c z' }, /^a conflict with hold: /],
    ['logicDepth', { delay: 0.005 }, /^logic depth: .* from a take/],
  ])('is %s', (cause, settings, reason) => {
    expect(weakGate(settings).unfixed).toMatchObject([
      { endpoint: 'z', check: 'setup', cause, reason: expect.stringMatching(reason) },
    ]);
  });
});

describe('unfixed', () => {
  it.each(['auto', 'max-slack'])('lists every failing endpoint of %s, worst first', (algorithm) => {
    const { report, evaluation } = quickly(generated(TIGHT, { cells: 60 }), { maxBuffers: 2 }, algorithm);
    const failing = evaluation.endpoints.filter(({ slack }) => slack < 0);
    const listed = report.unfixed.filter(({ check }) => check === 'setup');
    expect(failing.length).toBeGreaterThan(0);
    expect(listed.map(({ endpoint }) => endpoint)).toEqual(failing.map(({ name }) => name));
  });
});
