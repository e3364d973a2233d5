import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../../design/design.js';
import type { Warn, Warning } from '../../design/diagnostics.js';
import type { NetId } from '../../design/netlist.js';
import type { Wiring } from '../../design/scene.js';
import { type Parasitics, type Wires } from '../../design/wires.js';
import { groupBy } from '../../util/groupBy.js';
import { memoized, withEqualsShared } from '../../util/sharing.js';
import { isIdeal, uniformWires, warnOfMissingFigures, warnOfUnplacedNets, withGapsFilled } from '../chooseWires.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { Technology } from '../lef/technology.js';
import { readSpef } from '../spef/readSpef.js';
import type { SceneFiles } from './filesOfScenes.js';
import type { Mode } from './readModes.js';
import { scenesExample } from './sceneOptions.js';

type ByNet = Map<NetId, Parasitics>;

/** Each scene's, reading no SPEF file twice. A design that brings its own cells has no `technology`. */
export function readWirings(
  design: Design,
  scenes: SceneFiles[],
  modes: Mode[],
  technology: Technology | undefined,
  warn: Warn,
): Wiring[] {
  const read = memoized((file: SourceFile) => readSpef(file, design.netlist, warn));
  const doubts: (Warning & { scene: string })[] = [];
  const wirings = scenes.map(({ name, spef, wireRc }, at) => {
    const parasitics = joinParasitics(design.parasitics, spef, read, warn);
    const { wires, constraints } = modes[at];
    const inScene = { ...design, wires, constraints, parasitics };
    const doubt: Warn = (warning) => doubts.push({ ...warning, scene: name });
    if (technology && !wireRc && isDeepStrictEqual(signalLayerOf(wires), signalLayerOf(design.wires)))
      warnOfMissingFigures(inScene, doubt);
    if (technology && !isIdeal(wireRc)) warnOfUnplacedNets(inScene, doubt);
    const complete = withLayersOfAll(wires, modes);
    if (wireRc) return { wires: uniformWires(complete, wireRc), parasitics };
    return { wires: technology ? withGapsFilled(complete, technology.layers.length) : complete, parasitics };
  });
  for (const [message, group] of groupBy(doubts, (doubt) => doubt.message)) {
    const where = group.length < scenes.length ? `In ${group.map(({ scene }) => scene).join(', ')}: ` : '';
    warn({ code: group[0].code, message: where + message });
  }
  return withEqualsShared(wirings);
}

function signalLayerOf({ layers, signalLayer }: Wires): unknown {
  return layers[signalLayer];
}

function joinParasitics(own: ByNet, files: SourceFile[], read: (file: SourceFile) => ByNet, warn: Warn): ByNet {
  const all = new Map(own);
  for (const [at, file] of files.entries()) {
    const repeated = [...read(file).keys()].filter((net) => all.has(net)).length;
    if (repeated > 0) {
      const advice = at > 0 ? `; if they are two corners, ${scenesExample('spef', [files[0].name, file.name])}` : '';
      const message = `it replaces another file's parasitics on ${repeated} of its nets${advice}`;
      warn({ code: 'PARASITICS_REPLACED', message, place: { file: file.name } });
    }
    for (const [net, parasitics] of read(file)) all.set(net, parasitics);
  }
  return all;
}

/** `set_wire_rc` may add a layer, and a route means the same in all scenes. So the others get it, as their own estimate. */
export function withLayersOfAll(wires: Wires, modes: Mode[]): Wires {
  if (modes.every((mode) => mode.wires === wires)) return wires;
  const names = [...new Set(modes.flatMap((mode) => mode.wires.layers.map(({ name }) => name)))];
  const layers = names.map(
    (name) =>
      wires.layers.find((layer) => layer.name === name) ?? {
        ...wires.layers[name === 'clock_estimate' ? wires.clockLayer : wires.signalLayer],
        name,
      },
  );
  const moved = (layer: number): number => names.indexOf(wires.layers[layer].name);
  return { ...wires, layers, signalLayer: moved(wires.signalLayer), clockLayer: moved(wires.clockLayer) };
}
