import { seededRandom } from '../../util/random.js';

const SHORTEST = 1 << 12;
const LONGEST = 1 << 16;
/** 13 bits are all zero once in 8 KiB. The top bits of the hash depend on the most bytes. */
const BOUNDARY_SHIFT = 32 - 13;

const random = seededRandom(1);
const GEAR = Int32Array.from({ length: 256 }, () => random() * 2 ** 32);

/**
 * Cuts where a rolling "gear" hash of the last 32 bytes says so. Since a cut depends on nearby content alone, bytes
 * that are changed, inserted or removed alter only the pieces around them.
 */
export function* splitByContent(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length;) {
    const end = nextCut(bytes, start);
    yield bytes.subarray(start, end);
    start = end;
  }
}

function nextCut(bytes: Uint8Array, start: number): number {
  const limit = Math.min(bytes.length, start + LONGEST);
  let hash = 0;
  for (let at = start + SHORTEST - 32; at < limit; at++) {
    hash = ((hash << 1) + GEAR[bytes[at]]) | 0;
    if (hash >>> BOUNDARY_SHIFT === 0 && at >= start + SHORTEST) return at + 1;
  }
  return limit;
}
