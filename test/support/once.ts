/** Makes a fixture when the first test asks for it, so that a skipped suite never does. No test may change it. */
export function once<T>(make: () => T) {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}
