/** A file that is written on demand, in pieces, since it may be larger than a string can be. */
export interface TextFile {
  name: string;
  text(): Iterable<string>;
}
