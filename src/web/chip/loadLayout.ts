import { decode } from '@msgpack/msgpack';
import type { Box } from './layer.js';

/** The answer of `/layouts/ID`, as docs/api.md describes it. */
export interface Layout {
  die: Box | null;
  blockages: (Box & { blocks: string; layer?: string })[];
  ports: { name: string; x: number; y: number }[];
  names: string[];
  cellNames: string[];
  cells: Uint32Array;
  roles: Uint8Array;
  slacks: Float32Array;
  boxes: Float32Array;
  routes: Float32Array;
}

export async function loadLayout(id: string, scene: string | null = null): Promise<Layout> {
  const search = scene === null ? '' : `?scene=${encodeURIComponent(scene)}`;
  const response = await fetch(`/layouts/${encodeURIComponent(id)}${search}`);
  if (!response.ok) throw new Error(((await response.json()) as { errors: Error[] }).errors[0].message);
  const packed = decode(await response.arrayBuffer()) as Layout &
    Record<'cells' | 'slacks' | 'boxes' | 'routes', Uint8Array>;
  // A copy starts on a multiple of four bytes.
  const aligned = (bytes: Uint8Array): ArrayBuffer => new Uint8Array(bytes).buffer;
  return {
    ...packed,
    cells: new Uint32Array(aligned(packed.cells)),
    slacks: new Float32Array(aligned(packed.slacks)),
    boxes: new Float32Array(aligned(packed.boxes)),
    routes: new Float32Array(aligned(packed.routes)),
  };
}
