type NumberArray = Int32Array | Uint32Array | Uint16Array | Uint8Array | Int8Array | Float32Array | Float64Array;

/** `array` itself if it holds `length` items, else a longer copy whose new items are `fill`. */
export function grow<T extends NumberArray>(array: T, length: number, fill = 0): T {
  if (length <= array.length) return array;
  const Kind = array.constructor as new (length: number) => T;
  const longer = new Kind(Math.max(length, Math.ceil(array.length * 1.5), 16));
  longer.set(array);
  if (fill !== 0) longer.fill(fill, array.length);
  return longer;
}
