import { existing, type DesignChange } from '../../design/changes.js';
import { emptyConstraints, makePortEnvironment, type Constraints } from '../../design/constraints.js';
import type { Design } from '../../design/design.js';
import { InputError, type Warn, type Warning } from '../../design/diagnostics.js';
import { NONE } from '../../design/netlist.js';
import { inScene } from '../../design/scenes.js';
import { memoryFile } from '../../formats/input/sourceFile.js';
import { withSharedProtections, type Mode } from '../../formats/scenes/readModes.js';
import { withLayersOfAll } from '../../formats/scenes/readWirings.js';
import { readSdc } from '../../formats/sdc/readSdc.js';
import { withDontUse } from '../../formats/withDontUse.js';
import { groupBy } from '../../util/groupBy.js';
import { memoized } from '../../util/sharing.js';
import { changeScenes, chosenScenes, wholeScenesOf, type WholeScene } from '../designs/wholeScenes.js';
import { constraintItems, withItemsFrom } from './constraintItems.js';

const OUR_UNITS = { time: 1, capacitance: 1, resistance: 1 };

/** In the scene that the change names, or else in all. As in files, what one scene bars or protects, all of them do. */
export function changeConstraints(design: Design, change: DesignChange, warn: Warn): void {
  const chosen = chosenScenes(design, change.scene);
  const { removeConstraint: removed } = change;
  if (removed != null && !chosen.some(({ constraints }) => constraintItems(constraints).has(removed)))
    existing(NONE, 'constraint', removed);

  const warnings: (Warning & { scene: string })[] = [];
  const modes = wholeScenesOf(design).map((scene): Mode => {
    const asItIs = { constraints: scene.constraints, wires: scene.wiring.wires, dontUse: [] };
    if (!chosen.some(({ name }) => name === scene.name)) return asItIs;
    try {
      const warnInScene: Warn = (warning) => warnings.push({ ...warning, scene: scene.name });
      return { ...asItIs, ...changedMode(design, scene, change, warnInScene) };
    } catch (error) {
      if (!(error instanceof InputError) || chosen.length === 1) throw error;
      throw new InputError(error.code, `in the scene ${scene.name}, ${error.message}`);
    }
  });
  for (const group of groupBy(warnings, ({ message, place }) => `${place?.line} ${message}`).values()) {
    const [{ scene: _, ...warning }] = group;
    const where = group.length < chosen.length ? `in ${group.map(({ scene }) => scene).join(', ')}: ` : '';
    warn({ ...warning, message: where + warning.message });
  }

  const constraints = withSharedProtections(modes.map((mode) => mode.constraints));
  const barred = [...new Set(modes.flatMap(({ dontUse }) => dontUse))];
  const own = design.netlist.library;
  const bar = memoized((library: typeof own) =>
    withDontUse(library, barred, 'set_dont_use', library === own ? warn : () => {}),
  );
  changeScenes(design, ({ library, wiring }, at) => ({
    library: bar(library),
    constraints: constraints[at],
    wiring: { ...wiring, wires: withLayersOfAll(modes[at].wires, modes) },
  }));
}

function changedMode(design: Design, scene: WholeScene, change: DesignChange, warn: Warn): Partial<Mode> {
  const { setConstraints, removeConstraint, setRequiredTime } = change;
  if (setConstraints != null) {
    const scripts = { files: [memoryFile('setConstraints', setConstraints)], skipsMissingFiles: true };
    return readSdc(scripts, inScene(design, scene), OUR_UNITS, warn, scene.constraints);
  }
  if (removeConstraint != null)
    return { constraints: withItemsFrom(scene.constraints, emptyConstraints(), new Set([removeConstraint])) };
  const { port, time = null } = setRequiredTime!;
  existing(design.netlist.findPort(port), 'port', port);
  return { constraints: withRequiredTime(scene.constraints, port, time) };
}

function withRequiredTime(constraints: Constraints, port: string, time: number | null): Constraints {
  const ports = structuredClone(constraints.ports);
  if (!ports.some((each) => each.port === port)) ports.push(makePortEnvironment(port));
  ports.find((each) => each.port === port)!.required = [time, time, null, null];
  return { ...constraints, ports };
}
