import type { CellLogic } from './cellLogic.js';
import type { CellPins } from './cellPins.js';
import type { Group } from './group.js';
import type { LibertyFile } from './libertyFile.js';
import type { Header } from './readHeader.js';
import type { Scales } from './scaling.js';
import type { TableReader } from './tableReader.js';

/** What all cells of a library are read with. */
export interface LibraryContext {
  file: LibertyFile;
  library: Group;
  header: Header;
  tables: TableReader;
}

export interface CellContext extends LibraryContext {
  cell: Group;
  pins: CellPins;
  logic: CellLogic;
  scales: Scales;
}
