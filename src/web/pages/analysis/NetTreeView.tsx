import { useCallback, type ReactNode } from 'react';
import { asBoxes, layerOf, type Layer } from '../../chip/layer.js';
import { LoadedChip } from '../../chip/LoadedChip.js';
import { ask } from '../../client/client.js';
import { graphql } from '../../generated/gql.js';
import type { PinRole } from '../../generated/graphql.js';
import { figure } from '../../ui/format.js';
import { useScene } from '../../ui/ScenePicker.js';

graphql(`
  fragment Tree on NetTree {
    wires {
      x0
      y0
      x1
      y1
      layer
    }
    pins {
      name
      cell
      role
      x
      y
      slack
    }
  }
`);
const TREE = graphql(`
  query NetTree($id: ID!, $name: String!, $scene: String) {
    revision(id: $id) {
      netTree(name: $name, scene: $scene) {
        ...Tree
      }
    }
    solution(id: $id) {
      netTree(name: $name, scene: $scene) {
        ...Tree
      }
    }
  }
`);

const PIN_LOOKS: Record<PinRole, Pick<Layer, 'name' | 'colour' | 'style'>> = {
  SINK: { name: 'Sinks', colour: 'series-1', style: 'circle' },
  REPEATER: { name: 'New buffers', colour: 'added', style: 'triangle' },
  DRIVER: { name: 'Driver', colour: 'late-3', style: 'square' },
};

export function NetTreeView({ id, name }: { id: string; name: string }): ReactNode {
  const scene = useScene();
  const load = useCallback(async (): Promise<Layer[]> => {
    const { revision, solution } = await ask(TREE, { id, name, scene });
    const tree = (revision ?? solution)?.netTree;
    if (!tree) throw new Error(`The design has no net ${name}.`);
    // An estimated wire has no bend of its own.
    const wires = tree.wires.flatMap((wire) =>
      wire.x0 === wire.x1 || wire.y0 === wire.y1
        ? wire
        : [
            { ...wire, y1: wire.y0 },
            { ...wire, x0: wire.x1 },
          ],
    );
    const metals = [...new Set(tree.wires.map(({ layer }) => layer))];
    return [
      ...metals.map((metal, at) =>
        layerOf(
          { name: `Wires on ${metal}`, colour: `series-${(at * 3) % 4}`, style: 'line' },
          wires.filter(({ layer }) => layer === metal),
        ),
      ),
      ...Object.entries(PIN_LOOKS).map(([role, look]) =>
        layerOf(
          look,
          asBoxes(tree.pins.filter((pin) => pin.role === role)),
          (pin) => `${pin.name} (${pin.cell ?? 'port'}), slack ${figure(pin.slack, 'ps')}`,
        ),
      ),
    ];
  }, [id, name, scene]);
  return <LoadedChip isSmall load={load} />;
}
