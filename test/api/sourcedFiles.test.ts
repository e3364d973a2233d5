import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { memoryFile } from '../../src/formats/input/sourceFile.js';
import { CHIP_TEXTS } from '../service/smallChip.js';
import { describeWith } from '../support/available.js';
import { clockSdc, libreLaneRun, writeTree } from '../support/flowFolders.js';
import { useFolder, useTeam } from '../support/server.js';

const server = useTeam();
const folder = useFolder();

async function push(circuitName: string, texts: Record<string, string>, more = {}) {
  const { teamId, admin } = server;
  const files = await Promise.all(
    Object.entries(texts).map(([name, text]) => admin.upload(memoryFile(name, text), teamId)),
  );
  const { revision } = await admin.mutate(
    'revisionCreate',
    { teamId, circuitName, files, ...more },
    'revision { id metrics { worstSlack } files { name } readOptions { sourced env { name value } } }',
  );
  return { ...revision, slack: revision.metrics.worstSlack, names: revision.files.map(({ name }) => name) };
}

const withPeriod = (period: string) => CHIP_TEXTS['demo.sdc'].replace('-period 600', `-period ${period}`);
const env = (values: Record<string, string>) => Object.entries(values).map(([name, value]) => ({ name, value }));
const SOURCING = {
  ...CHIP_TEXTS,
  'demo.sdc': 'source $::env(DIR)/clock.inc',
  'clock.inc': withPeriod('$::env(PERIOD)'),
};
const options = { sourced: ['clock.inc'], env: env({ DIR: '/flow', PERIOD: '600' }) };

describe('a push with sourced files and values', () => {
  it('keeps them through later pushes, each of which may change one', async () => {
    const { slack } = await push('plain', CHIP_TEXTS);
    expect((await push('kept', SOURCING, { options })).slack).toBe(slack);
    const renamed = await push(
      'kept',
      { 'other.sdc': SOURCING['demo.sdc'] },
      { options: { env: env({ PERIOD: '700' }) } },
    );
    expect(renamed.readOptions).toEqual({ sourced: ['clock.inc'], env: env({ DIR: '/flow', PERIOD: '700' }) });
    expect(renamed.slack).toBeCloseTo(slack + 100);
    const changed = await push('kept', { 'clock.inc': `if 1 {${withPeriod('650')}}` });
    expect([changed.slack, changed.names]).toEqual([expect.closeTo(slack + 50), renamed.names]);
    // No longer sourced, it must not start to run by itself.
    expect((await push('kept', { 'other.sdc': withPeriod('600') }, { resetOptions: true })).slack).toBe(slack);
    expect((await push('kept', CHIP_TEXTS)).readOptions.sourced).toBeNull();
  });

  it('merges with one that has changed a sourced file and a value meanwhile', async () => {
    const first = await push('merged', SOURCING, { options });
    await push('merged', { 'clock.inc': withPeriod('$::env(SLOW)') }, { options: { env: env({ SLOW: '700' }) } });
    const script = {
      'demo.sdc': `${SOURCING['demo.sdc']}\nsource limit.sdc`,
      'limit.sdc': 'set_max_fanout $::env(MOST) [current_design]',
    };
    const merged = await push('merged', script, {
      expectedHeadId: first.id,
      options: { sourced: ['limit.sdc'], env: env({ MOST: '9' }) },
    });
    expect(merged.slack).toBeCloseTo(first.slack + 100);
    expect(merged.readOptions.sourced).toEqual(['clock.inc', 'limit.sdc']);
  });

  it("finds neither the server's files nor its environment", async () => {
    const path = join(writeTree(folder, { 'on-disk.sdc': withPeriod('600') }), 'on-disk.sdc');
    await expect(push('closed', { ...CHIP_TEXTS, 'demo.sdc': `source ${path}` })).rejects.toThrow('no other file');
    await expect(push('closed', { ...CHIP_TEXTS, 'demo.sdc': 'puts $::env(PATH)' })).rejects.toThrow('no variable');
  });
});

it('tells apart the namesakes that the modes of a scenes file source', async () => {
  const scenes = ['function', 'scan'].map((name) => ({ name, sdc: [`${name}/${name}.sdc`] }));
  const { 'demo.sdc': _, ...texts } = CHIP_TEXTS;
  const chip = writeTree(join(folder, 'modes'), {
    ...texts,
    'scenes.json': JSON.stringify({ scenes }),
    'function/function.sdc': 'source clock.inc',
    'function/clock.inc': withPeriod('600'),
    'scan/scan.sdc': 'source [file dirname [info script]]/clock.inc',
    'scan/clock.inc': withPeriod('700'),
  });
  const { metrics } = await server.json('push', 'modes', chip, '--scenes', join(chip, 'scenes.json'));
  expect(metrics.scenes[1].worstSlack - metrics.scenes[0].worstSlack).toBeCloseTo(100);
});

describeWith(['data'], "a push of a flow's folder", () => {
  it("is timed as it is locally, and keeps each corner's wires under another SDC", async () => {
    const LAYERS_RC = { 'nom_*': { metal2: { res: 0.004, cap: 0.08 } }, 'max_*': { metal2: { res: 0.008, cap: 0.2 } } };
    const step = join(libreLaneRun(folder, { LAYERS_RC }), '34-openroad-detailedplacement');
    const tight = join(writeTree(folder, { 'tight.sdc': `${clockSdc(1)}set_propagated_clock clk` }), 'tight.sdc');
    const [local, pushed] = await Promise.all([server.json('timing', step), server.json('push', 'gcd', step)]);
    expect(pushed.metrics.scenes).toEqual(local.scenes);
    expect(pushed.readOptions.sourced).toEqual(['clock.sdc']);
    expect((await server.json('push', 'gcd', tight)).metrics.worstSlack).toBeCloseTo(local.worstSlack - 500, 1);
  });
});
