import { isDeepStrictEqual } from 'node:util';
import { InputError, type Place, type Warn, type Warning } from '../../design/diagnostics.js';
import type { Cell } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import { scanFile } from '../input/scanner.js';
import type { SourceFile } from '../input/sourceFile.js';
import type { LibraryContext } from './cellContext.js';
import type { Group } from './group.js';
import { LibertyFile } from './libertyFile.js';
import { lintCell } from './lintCell.js';
import { parseLiberty } from './parseLiberty.js';
import { readCell } from './readCell.js';
import { readHeader, type Header } from './readHeader.js';
import { TableReader } from './tableReader.js';

export interface Liberty {
  header: Header;
  place: Place;
  cells: Map<string, { cell: Cell; place: Place }>;
}

/** The libraries of one file, which nearly always holds one. */
export function readLiberty(source: SourceFile, warn: Warn): Liberty[] {
  const first = readOnce(source, new Map());
  // Cells are read as they stream by, so a unit or default that stands after one calls for a second pass.
  const { libraries, warnings } = first.headersCameLate ? readOnce(source, first.headers) : first;
  if (libraries.length === 0) throw new InputError('EMPTY_FILE', 'the file holds no library', { file: source.name });
  for (const warning of warnings) warn(warning);
  return libraries;
}

interface Pass {
  libraries: Liberty[];
  warnings: Warning[];
  /** By a library's first line. */
  headers: Map<number, Header>;
  headersCameLate: boolean;
}

function readOnce(source: SourceFile, knownHeaders: Map<number, Header>): Pass {
  const pass: Pass = { libraries: [], warnings: [], headers: new Map(), headersCameLate: false };
  const file = new LibertyFile(source.name, (warning) => pass.warnings.push(warning));
  const started = new Map<Group, { context: LibraryContext; cells: Liberty['cells'] }>();
  const stateOf = (library: Group): { context: LibraryContext; cells: Liberty['cells'] } => {
    let state = started.get(library);
    if (!state) {
      const header = knownHeaders.get(library.line) ?? readHeader(library, file);
      state = {
        context: { file, library, header, tables: new TableReader(library, header.units, file) },
        cells: new Map(),
      };
      started.set(library, state);
    }
    return state;
  };
  const groups = scanFile(source, (scanner) =>
    parseLiberty(scanner, (group, library) => {
      const { context, cells } = stateOf(library);
      const cell = readCell(group, context);
      for (const { code, message } of lintCell(cell)) file.warn(code, message, group.line);
      if (cells.has(cell.name))
        file.warn('CELL_REDEFINED', `cell ${excerpt(cell.name)} replaces an earlier one`, group.line);
      cells.set(cell.name, { cell, place: { file: source.name, line: group.line } });
    }),
  );
  for (const library of groups) {
    const { context, cells } = stateOf(library);
    const header = readHeader(library, file);
    pass.headers.set(library.line, header);
    pass.headersCameLate ||= !isDeepStrictEqual(header, context.header);
    pass.libraries.push({ header, place: { file: source.name, line: library.line }, cells });
    warnOfGaps(library, file);
  }
  return pass;
}

function warnOfGaps(library: Group, file: LibertyFile): void {
  if (!library.attribute('capacitive_load_unit')) {
    file.warn('NO_UNIT', 'the library has no capacitive_load_unit, so 1 pF is assumed', library.line);
  }
  for (const { name, values, line } of library.attributes) {
    if (name === 'include_file')
      file.warn('INCLUDE_IGNORED', `include_file ${excerpt(values.join())} is not read`, line);
  }
}
