import type { Design } from '../../design/design.js';
import { NONE } from '../../design/netlist.js';
import { DefNames } from './defNames.js';
import { emptyOutline, keptOutline, type Outline } from './keptText.js';
import { updateConnections } from './updateConnections.js';
import { withoutInstances } from './withoutInstances.js';
import { writeBlockages, writeHeader } from './writeFloorplan.js';
import { writeGroups } from './writeGroups.js';
import { writeNets, writeSpecialNets } from './writeNets.js';
import { writeComponents, writePins } from './writePlacement.js';

/** For a design whose positions are free: a nanometre. */
const USUAL_UNITS = 1000;

/** The design as a DEF, in pieces. What its own DEF held beyond the model comes out as it went in, and in its place. */
export function* writeDef(design: Design): Generator<string> {
  const kept = keptOutline(design.verbatim);
  const outline = kept ?? emptyOutline();
  updateConnections(outline, design);
  const names = new DefNames(design, outline);
  const units = design.floorplan.databaseUnits ?? USUAL_UNITS;
  const sections = {
    COMPONENTS: () => writeComponents(design, outline, names, units),
    PINS: () => writePins(design, outline, names, units),
    SPECIALNETS: () => writeSpecialNets(design, outline, names),
    NETS: () => writeNets(design, outline, names),
  };
  const missing = new Set(
    (['COMPONENTS', 'PINS', 'NETS'] as const).filter((name) => !outline.parts.some(({ kind }) => kind === name)),
  );
  function* addIfMissing(...wanted: ('COMPONENTS' | 'PINS' | 'NETS')[]): Generator<string> {
    for (const name of wanted) if (missing.delete(name)) yield* endingLine(sections[name]());
  }

  if (!kept) yield* writeHeader(design, units);
  const removed = removedInstances(design, outline, names);
  for (const [index, part] of outline.parts.entries()) {
    if (part.kind === 'text') {
      const text = design.verbatim.passages.get(`part ${index}`) ?? '';
      if (part.section === 'GROUPS') yield writeGroups(text, design, outline, names);
      else yield part.section ? withoutInstances(part.section, text, removed) : text;
      continue;
    }
    yield* addIfMissing('COMPONENTS');
    if (part.kind !== 'COMPONENTS') yield* addIfMissing('PINS');
    yield* sections[part.kind]();
  }
  yield* addIfMissing('COMPONENTS', 'PINS');
  if (!kept) yield* endingLine(writeBlockages(design, units));
  yield* addIfMissing('NETS');
  yield 'END DESIGN\n';
}

function* endingLine(pieces: Iterable<string>): Generator<string> {
  yield* pieces;
  yield '\n';
}

/** As spelled. */
function removedInstances({ netlist }: Design, { instanceCount }: Outline, names: DefNames): Set<string> {
  const isGone = (name: string, instance: number): boolean =>
    instance < instanceCount && netlist.instanceCell[instance] === NONE && netlist.findInstance(name) === NONE;
  return new Set(netlist.instanceNames.filter(isGone).map((name) => names.instance(name)));
}
