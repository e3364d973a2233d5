import { describe, expect, it } from 'vitest';
import { wholeText } from '../../bench/support/compareTimers.js';
import { factsIn, PRINT_DATABASE } from '../../bench/support/openRoad.js';
import { dataFile, openRoadCases, readCase } from '../../bench/support/realDesigns.js';
import { seeds } from '../../bench/support/statistics.js';
import { noEdits, type Edits } from '../../src/design/edits.js';
import { optimize } from '../../src/optimizers/optimize.js';
import { describeWith } from '../support/available.js';
import { APPLIED, exportTexts, OPENROADS, randomEdits, runOnDef } from '../support/ecoTools.js';
import { FENCE_DEF, FENCE_SDC, readFence, readNangate } from '../support/exportCases.js';
import { once } from '../support/once.js';
import { lefFor } from '../support/smallNangate.js';

/** OpenROAD takes no pattern but `*` in a special net, and no rule without all layers. One net has wires, and one pin is tied. */
const DEF = FENCE_DEF.replace('( in/* VDD )', '( in/first VDD ) ( in/last VDD )')
  .replace(
    '+ LAYER metal3 WIDTH 560',
    seeds(10)
      .map((level) => `+ LAYER metal${level} WIDTH 1600`)
      .join(' '),
  )
  .replace('( u\\[0\\] A ) + USE SIGNAL', '$& + ROUTED metal3 ( 70 1400 ) ( 600 * )')
  .replace(' ( v\\[0\\] A2 )', '')
  .replace('NETS 6 ;', 'NETS 7 ;\n- one_ ( v\\[0\\] A2 ) + USE POWER ;');
const fence = once(() => readFence(DEF));
const RESIZE: Edits = { ...noEdits(), resized: [{ instance: 'u[0]', cell: 'INV_X2' }] };

describeWith(['data', 'tclsh'], 'eco.tcl in OpenROAD', () => {
  describe.each(OPENROADS)('%s', (_, program) => {
    const factsOf = (def: string) => factsIn(runOnDef(program, def, PRINT_DATABASE));
    const sourced = (def: string, eco: string, before = '') =>
      runOnDef(program, def, `${before}\ncatch {source eco.tcl} message\nputs $message\n${PRINT_DATABASE}`, {
        'eco.tcl': eco,
      });
    const expectExported = (def: string, files: Record<string, string>) => {
      const output = sourced(def, files['eco.tcl']);
      expect(output.replace(/^FACT.*\n/gm, '')).toContain(APPLIED);
      expect(factsIn(output)).toEqual(factsOf(files['design.def']));
      return factsIn(output);
    };
    const buffered = once(() => exportTexts(fence(), optimize(fence(), { algorithm: 'max-slack' }).edits));

    it('has the quirks that a plain list of commands falls for', () => {
      const commands = `make_net sl_net7\nreplace_cell in/first NAND2_X4\nconnect_pin nosuchnet tap/VDD
        odb::dbInst_create [ord::get_db_block] [[ord::get_db] findMaster BUF_X1] new
        puts "found [[ord::get_db_block] findInst {u[0]}]"\n${PRINT_DATABASE}`;
      const output = runOnDef(program, DEF, commands);
      expect(output).toContain('found NULL');
      expect(output).toMatch(/FACT net sl_net7\d/);
      expect(output).toContain('FACT pin new VSS - 0');
      expect(output).toContain('FACT cell in/first NAND2_X4 35720 5600 MY');
    });

    it("gives auto's design.def of gcd", () => {
      const [entry] = openRoadCases(['gcd_nangate45']);
      const design = readCase(entry);
      const { edits } = optimize(design, { algorithm: 'auto', parameters: { effort: 'low' } });
      for (const list of [edits.addedInstances, edits.removedInstances, edits.resized, edits.moved])
        expect(list.length).toBeGreaterThan(5);
      expectExported(wholeText(dataFile(entry.def)), exportTexts(design, edits));
    });

    it('gives new cells their supplies and their group, and new nets their rule', () => {
      const facts = expectExported(DEF, buffered()).join('\n');
      expect(facts).toMatch(/^cell (sl_buf\d+) .* g -$[^]*^pin \1 VDD VDDL 1$/m);
      expect(facts).toMatch(/^cell (sl_buf\d+) .* - -$[^]*^pin \1 VDD VDD 1$/m);
      expect(facts).toMatch(/^net sl_net\d+ SIGNAL wide 0$/m);
    });

    it('passes over a supply pin that Liberty has and the LEF lacks', () => {
      const lef = lefFor(DEF).replaceAll(/^ *PIN VSS$[^]*?END VSS$/gm, '');
      const design = readNangate({ 'a.lef': lef, 'a.def': DEF, 'a.sdc': FENCE_SDC });
      const files = exportTexts(design, optimize(design, { algorithm: 'max-slack' }).edits);
      expect(files['eco.tcl']).toContain('VSS VSS');
      expect(runOnDef(program, DEF, 'source eco.tcl', { ...files, 'a.lef': lef })).toContain(APPLIED);
    });

    it('keeps the corner of a mirrored cell that grows, even of a fixed one', () => {
      const def = DEF.replace('PLACED ( 380 0 )', 'FIXED ( 380 0 )');
      const facts = expectExported(def, exportTexts(readFence(def), RESIZE));
      expect(facts).toContain('cell u\\[0\\] INV_X2 380 0 MY FIRM - -');
      expect(facts).toContain('net a SIGNAL - 0');
    });

    it('takes the wires off the net of a cell that moves', () => {
      const edits: Edits = { ...noEdits(), moved: [{ instance: 'u[0]', x: 9.5, y: 1.4, orientation: 'FS' }] };
      expect(expectExported(DEF, exportTexts(fence(), edits))).toContain('net a SIGNAL - 0');
    });

    it('applies to a DEF in coarser units than its LEF', () => {
      const def = DEF.replace('MICRONS 2000', 'MICRONS 1000');
      expectExported(def, exportTexts(readFence(def), randomEdits(readFence(def), 1)));
    });

    it('applies to a DEF with its own divider and brackets', () => {
      const def = DEF.replaceAll('/', '|')
        .replaceAll('[', '<')
        .replaceAll(']', '>')
        .replaceAll(/v\\<0\\>/g, 'v<0>');
      expectExported(def, exportTexts(readFence(def), randomEdits(readFence(def), 2)));
    });

    it.each(seeds(8))('gives design.def after random edits, and after more on top (seed %i)', (seed) => {
      const first = exportTexts(fence(), randomEdits(fence(), seed));
      const next = readFence(first['design.def']);
      const second = exportTexts(next, randomEdits(next, seed + 100));
      expectExported(DEF, first);
      expectExported(DEF, { ...second, 'eco.tcl': first['eco.tcl'] + second['eco.tcl'] });
    });

    it.each([
      ['another type', '- u\\[0\\] INV_X1', '- u\\[0\\] INV_X4', 'u[0] is (INV_X4 380 0 MY placed) instead of (INV_X1'],
      ['another type elsewhere', '- nb\\[0\\] INV_X1', '- nb\\[0\\] INV_X2', 'a cell has another name or type'],
      ['a cell moved', '( 1140 0 ) N', '( 1520 0 ) N', 'a cell has another place'],
      ['a cell mirrored', '( 1140 0 ) N', '( 1140 0 ) FN', 'a cell has another place'],
      [
        'a filler more',
        'COMPONENTS 7 ;',
        'COMPONENTS 8 ;\n- more FILLCELL_X1 ;',
        'there are 8 components instead of 7',
      ],
      ['a pin more', '( in/last ZN )', '( in/last ZN ) ( nb\\[0\\] A )', 'a net joins other pins'],
    ])('changes nothing in a design with %s', (_, from, to, cause) => {
      const other = DEF.replace(from, to);
      const output = sourced(other, exportTexts(fence(), RESIZE)['eco.tcl']);
      expect(output).toContain('this is not the design that the script was made for, so nothing was changed');
      expect(output).toContain(cause);
      expect(factsIn(output)).toEqual(factsOf(other));
    });

    it('changes nothing where a cell is dont_touch, or a supply is missing', () => {
      const eco = buffered()['eco.tcl'];
      const kept = sourced(DEF, eco, '[[ord::get_db_block] findNet in/n] setDoNotTouch 1');
      expect(kept).toContain('nothing was changed: in/n is dont_touch.');
      expect(factsIn(kept)).toEqual(factsOf(DEF));
      expect(sourced(DEF.replace('VDDL', 'OTHER'), eco)).toContain('nothing was changed: there is no supply net VDDL.');
    });

    it('says so when it is sourced twice', () => {
      const files = buffered();
      const output = sourced(DEF, files['eco.tcl'], 'source eco.tcl');
      expect(output).toContain('the design has these changes already');
      expect(factsIn(output)).toEqual(factsOf(files['design.def']));
    });

    it.each([
      ['connect', 'does not join'],
      ['place', 'unplaced) instead of'],
      ['connect_supply', '/VDD is not on VDD'],
      ['add_member', 'is not in the group g'],
      ['set_rule', 'lacks the rule wide'],
      ['drop_cell', 'fill is still there'],
    ])('notices when %s silently does nothing', (step, cause) => {
      const edits = { ...optimize(fence(), { algorithm: 'max-slack' }).edits, removedInstances: ['fill'] };
      const eco = exportTexts(fence(), edits)['eco.tcl'];
      const output = sourced(DEF, eco.replace(/^slackline::apply/m, `proc slackline::openroad::${step} args {}\n$&`));
      expect(output).toContain('so do not keep it');
      expect(output).toContain(cause);
    });
  });
});
