import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { archiveCircuit, deleteCircuit } from '../../src/service/circuits.js';
import { writeToBranch } from '../../src/service/revisions/writeToBranch.js';
import { idOf, useStore } from '../support/store.js';
import { CHIP_TEXTS, moving } from './smallChip.js';

const store = useStore();

/** A circuit, and a write to it that does `meanwhile` each time that it builds. */
async function slowWriter(circuitName: string) {
  const { id, circuitId, authorId } = await store.revision(idOf(await store.push(circuitName, CHIP_TEXTS)));
  const circuit = await store.database().prisma.circuit.findUniqueOrThrow({ where: { id: circuitId } });
  const actor = { teamId: circuit.teamId, authorId, circuitId };
  const request = { ...actor, circuitName, branch: 'main', expectedHeadId: id, message: null, claim: null };
  const builtOn: string[] = [];
  const write = (meanwhile: (round: number) => Promise<unknown>) =>
    writeToBranch(store.database(), request, async ({ head }) => {
      await meanwhile(builtOn.push(head!.id));
      return { design: await store.design(head!.id), origin: 'EDITS', steps: [], warnings: [] };
    });
  return { id, circuit, actor, builtOn, write };
}

const rowsOf = async (text: string) => (await store.database().sql.query(text)).rows;

describe('while a revision is being built', () => {
  it('no transaction is open, and the circuit is not locked', async () => {
    const { write, builtOn } = await slowWriter('open');
    await write(async () => {
      expect(
        await rowsOf(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'`),
      ).toEqual([]);
      expect(await rowsOf(`SELECT FROM "Circuit" WHERE name = 'open' FOR UPDATE NOWAIT`)).toHaveLength(1);
    });
    expect(builtOn).toHaveLength(1);
  });

  it('another writer can overtake it, but only once', async () => {
    const { id, write, builtOn } = await slowWriter('overtaken');
    const edits: Promise<string>[] = [];
    const slow = await write(async (round) => {
      edits.push(store.edit('overtaken', [moving('u12', round)]).then(idOf));
      if (round === 1) return edits[0];
      while (
        (await rowsOf(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'`))
          .length === 0
      )
        await sleep(10);
    });
    const [first, second] = await Promise.all(edits);
    expect(builtOn).toEqual([id, first]);
    expect(slow).toMatchObject({ merged: true });
    expect((await store.revision(idOf(slow))).parentId).toBe(first);
    expect((await store.revision(second)).parentId).toBe(idOf(slow));
  });

  it('the circuit can be archived, and then takes no revision', async () => {
    const { write, actor } = await slowWriter('archived');
    await expect(write(() => archiveCircuit(store.database(), actor, true))).rejects.toMatchObject({
      code: 'CIRCUIT_ARCHIVED',
    });
    expect(await store.database().prisma.revision.count({ where: { circuitId: actor.circuitId } })).toBe(1);
  });

  it('the circuit can be deleted, and stays so', async () => {
    const { write, circuit, actor } = await slowWriter('deleted');
    await expect(write(() => deleteCircuit(store.database(), circuit, actor.authorId))).rejects.toMatchObject({
      code: 'NOT_FOUND',
      field: ['expectedHeadId'],
    });
    expect(await rowsOf(`SELECT FROM "Circuit" WHERE name = 'deleted'`)).toEqual([]);
  });
});

it('keeps every edit of many writers at once', async () => {
  const expectedHeadId = idOf(await store.push('busy', CHIP_TEXTS));
  const names = Array.from({ length: 12 }, (_, at) => `u${at + 5}`);
  const ids = await Promise.all(
    names.map((name, at) => store.edit('busy', [moving(name, at)], { expectedHeadId }).then(idOf)),
  );
  const revisions = (await Promise.all(ids.map(store.revision))).sort((a, b) => a.number - b.number);
  expect(revisions.map(({ parentId }) => parentId)).toEqual([
    expectedHeadId,
    ...revisions.slice(0, -1).map(({ id }) => id),
  ]);
  const { netlist } = await store.design(revisions.at(-1)!.id);
  expect(names.map((name) => netlist.instanceX[netlist.findInstance(name)])).toEqual([...names.keys()]);
});

it('makes one circuit of two first pushes, and one revision of two twins', async () => {
  const ids = await Promise.all([1, 2].map(() => store.push('twins', CHIP_TEXTS).then(idOf)));
  const pushed = await Promise.all(ids.map(store.revision));
  expect(pushed.map(({ number }) => number).sort((a, b) => a - b)).toEqual([1, 2]);
  const claim = { userId: pushed[0].authorId, key: 'once', requestHash: 'same' };
  const [a, b] = await Promise.all([1, 2].map(() => store.edit('twins', [moving('u12', 1)], { claim }).then(idOf)));
  expect(a).toBe(b);
  expect(await store.database().prisma.revision.count({ where: { circuitId: pushed[0].circuitId } })).toBe(3);
});
