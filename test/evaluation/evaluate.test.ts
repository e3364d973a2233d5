import { expect, it } from 'vitest';
import { noEdits, type Edits } from '../../src/design/edits.js';
import { NONE } from '../../src/design/netlist.js';
import { evaluate } from '../../src/evaluation/evaluate.js';
import { readSample } from '../formats/samples.js';

const { design } = readSample();

/** A buffer before the gate's pin D[0]. */
function buffered(change: (edits: Edits) => unknown = () => {}) {
  const edits = {
    ...noEdits(),
    addedNets: ['behind'],
    addedInstances: [
      { name: 'new', cell: 'QUICK', net: 'in[0]', position: { x: 100, y: 0, orientation: 'N' as const } },
    ],
    connections: [
      { pin: 'new/A', net: 'in[0]' },
      { pin: 'new/Z', net: 'behind' },
      { pin: 'gate$1/D[0]', net: 'behind' },
    ],
  };
  change(edits);
  return evaluate(design, edits);
}

it('counts what is added, and keeps the parasitics of the nets that are left alone', () => {
  const { metrics, design: changed } = buffered();
  expect(metrics).toMatchObject({ bufferCount: 1, bufferArea: 3 });
  expect(changed.parasitics).toEqual(design.parasitics);
  expect(design.netlist.findInstance('new')).toBe(NONE);
});

it.each<[string, (edits: Edits) => unknown]>([
  ['blockage', (edits) => (edits.addedInstances[0].position!.x = 55)],
  ['overlaps sub/first', (edits) => (edits.addedInstances[0].position!.x = 10.5)],
  ['not on a row site', (edits) => (edits.addedInstances[0].position!.x = 100.2)],
  ['turned against its row', (edits) => (edits.addedInstances[0].position!.y = 2)],
  ['is placed at', (edits) => (edits.addedInstances[0].position!.x = Infinity)],
  ['open input', (edits) => edits.connections.shift() && edits.connections.pop()],
  ['cut off from its signal', (edits) => (edits.connections[0].net = 'in[-1]')],
  ['no buffer, inverter or filler', (edits) => edits.removedInstances.push('gate$1') && edits.connections.pop()],
])('refuses an edit with: %s', (cause, change) => {
  expect(() => buffered(change)).toThrow(cause);
});
