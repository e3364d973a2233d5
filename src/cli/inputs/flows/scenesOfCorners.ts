import { memoryFile, type SourceFile } from '../../../formats/input/sourceFile.js';
import type { SceneOptions } from '../../../formats/scenes/sceneOptions.js';
import { cornerSettingsFile } from '../../../formats/sdc/sdcScripts.js';
import { mapOncePerKey } from '../../../util/sharing.js';

interface CornerFiles {
  name: string;
  liberty: SourceFile[];
  spef: SourceFile[];
  /** Commands. */
  wires: string[];
}

/** A scene for each corner. It names only what not all corners have, so that a later push can replace the rest at once. */
export function scenesOfCorners(corners: CornerFiles[]): {
  scenes: SceneOptions[];
  wireScripts: SourceFile[];
  commonWires: string[];
} {
  const scripts = mapOncePerKey(
    corners,
    ({ wires }) => wires,
    ({ name, wires }) => memoryFile(cornerSettingsFile(name), ['# The wires of a corner', ...wires, ''].join('\n')),
  );
  const wiresDiffer = new Set(scripts).size > 1;
  const isCommon = (kind: 'liberty' | 'spef', file: SourceFile): boolean =>
    corners.every((corner) => corner[kind].includes(file));
  const spefsDiffer = corners.some(({ spef }) => !spef.every((file) => isCommon('spef', file)));
  const scenes = corners.map(({ name, liberty, spef }, at) => {
    const own = liberty.filter((file) => !isCommon('liberty', file));
    return {
      name,
      ...(own.length > 0 && { liberty: own.map((file) => file.name) }),
      ...(wiresDiffer && { sdc: [scripts[at].name] }),
      ...(spefsDiffer && { spef: spef.map((file) => file.name) }),
    };
  });
  return wiresDiffer
    ? { scenes, wireScripts: [...new Set(scripts)], commonWires: [] }
    : { scenes, wireScripts: [], commonWires: corners[0].wires };
}
