import { expect, it } from 'vitest';
import { exportSolution } from '../../src/service/solutions/exportSolution.js';
import { streamFile } from '../../src/store/files/readStoredFile.js';
import { describeWith } from '../support/available.js';
import { exportTexts } from '../support/ecoTools.js';
import { readNangate } from '../support/exportCases.js';
import {
  connectivityOf,
  HIERARCHY_SDC,
  isProvedEquivalent,
  placementOf,
  randomHierarchy,
  verilogOf,
} from '../support/hierarchies.js';
import { useFolder } from '../support/server.js';
import { lefFor, libertyFor } from '../support/smallNangate.js';
import { idOf, useStore } from '../support/store.js';

describeWith(['data', 'yosys'], 'a hierarchical netlist in the store', () => {
  const store = useStore();
  const folder = useFolder();
  const verilog = randomHierarchy(2, { gates: 20 });
  const withoutVerilog = () => ({
    'a.lib': libertyFor(verilog),
    'a.lef': lefFor(verilog),
    'a.def': placementOf(verilog),
    'a.sdc': HIERARCHY_SDC,
  });
  const push = async (circuit: string) => idOf(await store.push(circuit, { ...withoutVerilog(), 'a.v': verilog }));

  const expectInModules = async (revisionId: string) => {
    const design = await store.design(revisionId);
    const text = verilogOf(design);
    const written = readNangate({ 'a.v': text });
    expect(written.hierarchy!.scopes).toHaveLength(7);
    expect(connectivityOf(written)).toEqual(connectivityOf(design));
    expect(isProvedEquivalent(folder, 'top', verilog, text)).toBe(true);
    return text;
  };

  async function exported(solutionId: string, name: string) {
    const { prisma } = store.database();
    await exportSolution(store.database(), { solutionId, teamId: (await prisma.team.findFirstOrThrow()).id });
    const { fileId } = await prisma.solutionFile.findFirstOrThrow({ where: { solutionId, name } });
    let text = '';
    for await (const chunk of streamFile(store.database(), fileId)) text += chunk;
    return text;
  }

  it('is exported as without a server, and keeps its modules through apply and a later push of SDC', async () => {
    const solution = await store.solve(await push('chip'), { effort: 'low' }, 'auto');
    expect(solution.edits.addedInstances.filter(({ name }) => name.includes('/'))).not.toEqual([]);
    const local = exportTexts(readNangate({ ...withoutVerilog(), 'a.v': verilog }), solution.edits);
    for (const name of ['design.v', 'eco.tcl']) expect(await exported(solution.id, name)).toBe(local[name]);

    expect(await expectInModules(idOf(await store.apply('chip', solution)))).toBe(local['design.v']);
    const later = await store.push('chip', { 'a.sdc': `${HIERARCHY_SDC}set_false_path -through [get_pins u/a/i*]` });
    expect(await expectInModules(idOf(later))).toBe(local['design.v']);
  });

  it('takes two solutions that give their repeaters the same names', async () => {
    const revision = await push('merged');
    const solutions = [await store.solve(revision, { nets: 'u/*' }), await store.solve(revision, { nets: 'v/*' })];
    const counts = solutions.map(({ edits }) => edits.addedInstances.length);
    expect(Math.min(...counts)).toBeGreaterThan(0);
    idOf(await store.apply('merged', solutions[0]));
    const merged = idOf(await store.apply('merged', solutions[1]));
    await expectInModules(merged);
    const { instanceNames } = (await store.design(merged)).netlist;
    expect(instanceNames.filter((name) => name.includes('sl_buf'))).toHaveLength(counts[0] + counts[1]);
  });

  it('gains its modules when the Verilog is pushed after the DEF', async () => {
    const flat = idOf(await store.push('late', withoutVerilog()));
    expect((await store.design(flat)).hierarchy).toBeUndefined();
    await expectInModules(idOf(await store.push('late', { 'a.v': verilog })));
  });
});
