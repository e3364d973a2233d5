import { INPUT_LIMITS } from '../input/limits.js';
import { END, type Scanner } from '../input/scanner.js';
import { Group } from './group.js';
import { LibertyTokens } from './libertyTokens.js';

const [COLON, SEMICOLON, OPEN_BRACE, CLOSE_BRACE] = Buffer.from(':;{}');

/** Every other group (current sources, noise, wire loads, test cells) is skipped unparsed. */
const KEPT_GROUPS = new Set(
  `library operating_conditions scaling_factors lu_table_template power_lut_template type cell pin bus bundle pg_pin
  ff latch ff_bank latch_bank statetable memory leakage_power internal_power rise_power fall_power power
  timing cell_rise cell_fall rise_transition fall_transition rise_constraint fall_constraint`.split(/\s+/),
);

/** Gives the file's `library` groups without their cells: each goes to `onCell` as soon as it ends, and is let go. */
export function parseLiberty(scanner: Scanner, onCell: (cell: Group, library: Group) => void): Group[] {
  const tokens = new LibertyTokens(scanner);
  const file = new Group('file', [], 1);
  const open = [file];
  for (let byte = tokens.skipBlanks(); byte !== END; byte = tokens.skipBlanks()) {
    const parent = open[open.length - 1];
    if (byte === SEMICOLON) {
      scanner.position++;
    } else if (byte === CLOSE_BRACE && parent !== file) {
      scanner.position++;
      open.pop();
      const owner = open[open.length - 1];
      if (parent.kind === 'cell' && owner.kind === 'library') onCell(parent, owner);
      else owner.groups.push(parent);
    } else {
      const group = readStatement(tokens, parent, parent === file);
      if (group && open.push(group) > INPUT_LIMITS.nesting) {
        throw scanner.error('NESTING_TOO_DEEP', `groups nest deeper than the limit of ${INPUT_LIMITS.nesting}`);
      }
    }
  }
  if (open.length > 1) throw endsInside(scanner, open.findLast((group) => group.kind === 'cell') ?? open[1]);
  return file.groups;
}

/** Adds an attribute to `parent`, or gives the group that opens here if it is one to keep. */
function readStatement(tokens: LibertyTokens, parent: Group, atTop: boolean): Group | null {
  const { scanner } = tokens;
  const { line } = scanner;
  const name = tokens.name();
  if (atTop && name !== 'library') {
    scanner.position -= Buffer.byteLength(name);
    throw tokens.unexpected('a "library" group');
  }
  if (tokens.skipBlanks() === COLON) {
    scanner.position++;
    parent.attributes.push({ name, values: [tokens.simpleValue()], line });
    return null;
  }
  tokens.open(name);
  if (name === 'values' || name === 'index_1' || name === 'index_2' || name === 'index_3') {
    parent.numberLists.push(tokens.numberList(name));
    return null;
  }
  const values = tokens.arguments();
  if (tokens.skipBlanks() !== OPEN_BRACE) {
    parent.attributes.push({ name, values, line });
    return null;
  }
  scanner.position++;
  const group = new Group(name, values, line);
  if (KEPT_GROUPS.has(name)) return group;
  if (!tokens.skipGroup()) throw endsInside(scanner, group);
  return null;
}

function endsInside(scanner: Scanner, group: Group): Error {
  const cause = `the file ends inside ${group.kind} (${group.name}), which starts on line ${group.line}`;
  return scanner.error('TRUNCATED_FILE', cause);
}
