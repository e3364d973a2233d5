import { basename } from 'node:path';
import { InputError, type Warn } from '../../design/diagnostics.js';
import type { Rect } from '../../design/geometry.js';
import { excerpt } from '../../util/excerpt.js';
import { parseDecimalText } from '../input/parseDecimal.js';
import { readText } from '../input/readText.js';
import type { SourceFile } from '../input/sourceFile.js';
import { isSupplyName, type Block, type BlockNetlist, type BlockPin, type Pad } from './blockNetlist.js';
import { Statement } from './statement.js';

interface YalModule {
  head: Statement;
  isParent: boolean;
  outline: Rect | null;
  terminals: Statement[];
  instances: Statement[];
}

/** A floorplan in MCNC's YAL: a parent module with pads and a network of blocks, none of which is placed. */
export function readYal(file: SourceFile, warn: Warn): BlockNetlist {
  const modules = modulesOf(file, warn);
  const parent = [...modules.values()].find(({ isParent }) => isParent);
  if (!parent) throw new InputError('FLOORPLAN_SYNTAX', 'no module has TYPE PARENT', { file: file.name });
  const nets = new Map<string, BlockPin[]>();
  const supplies = new Set<string>();
  const join = (net: string, terminal: Statement, pin: BlockPin): void => {
    if (/^(PWR|GND)$/.test(terminal.words[1]) || isSupplyName(net)) supplies.add(net);
    const pins = nets.get(net) ?? nets.set(net, []).get(net)!;
    if (/^(PI|O)$/.test(terminal.words[1])) pins.unshift(pin);
    else pins.push(pin);
  };
  const pads = parent.terminals.map((terminal): Pad => {
    const hasPlace = !Number.isNaN(parseDecimalText(terminal.words[2] ?? ''));
    const pad = {
      name: terminal.words[0],
      place: hasPlace ? { x: terminal.numberAt(2), y: terminal.numberAt(3) } : null,
    };
    join(pad.name, terminal, { pad });
    return pad;
  });
  const blocks = new Map<string, Block>();
  for (const instance of parent.instances) {
    const [name, kind = '', ...signals] = instance.words;
    const { outline, terminals = [] } = modules.get(kind) ?? {};
    if (!outline) throw instance.fault(`there is no module ${excerpt(kind)} with DIMENSIONS`);
    if (blocks.has(name)) throw instance.fault(`${excerpt(name)} is defined twice`);
    if (signals.length > terminals.length)
      throw instance.fault(`${excerpt(kind)} has ${terminals.length} terminals, not ${signals.length}`);
    const block = { name, width: outline.x1 - outline.x0, height: outline.y1 - outline.y0, place: null };
    blocks.set(name, block);
    signals.forEach((net, at) =>
      join(net, terminals[at], {
        block,
        x: terminals[at].numberAt(2) - outline.x0,
        y: terminals[at].numberAt(3) - outline.y0,
      }),
    );
  }
  return {
    name: basename(file.name).split('.')[0] || 'floorplan',
    file: file.name,
    blocks: [...blocks.values()],
    pads,
    nets: [...nets].flatMap(([name, pins]) => (supplies.has(name) ? [] : { name, pins })),
  };
}

function* statementsOf(file: SourceFile): Generator<Statement> {
  let line = 1;
  const text = readText(file).replace(/\/\*[^]*?(\*\/|$)/g, (comment) => comment.replace(/[^\n]/g, ' '));
  const breaksIn = (part: string): number => part.split('\n').length - 1;
  for (const part of text.split(';')) {
    const words = part.match(/\S+/g);
    if (words) yield new Statement(words, { file: file.name, line: line + breaksIn(part.slice(0, part.search(/\S/))) });
    line += breaksIn(part);
  }
}

function modulesOf(file: SourceFile, warn: Warn): Map<string, YalModule> {
  const modules = new Map<string, YalModule>();
  let open: YalModule | null = null;
  let section: { end: string; items: Statement[] } | null = null;
  for (const statement of statementsOf(file)) {
    const [keyword, value = ''] = statement.words;
    if (section) {
      if (keyword === section.end) section = null;
      else section.items.push(statement);
    } else if (!open) {
      if (keyword !== 'MODULE') throw statement.fault(`expected MODULE, but found ${excerpt(keyword)}`);
      if (modules.has(value)) throw statement.fault(`${excerpt(value)} is defined twice`);
      modules.set(value, (open = { head: statement, isParent: false, outline: null, terminals: [], instances: [] }));
    } else if (keyword === 'ENDMODULE') open = null;
    else if (keyword === 'TYPE') open.isParent = value === 'PARENT';
    else if (keyword === 'DIMENSIONS') open.outline = statement.outlineFrom(1, warn);
    else if (keyword === 'IOLIST') section = { end: 'ENDIOLIST', items: open.terminals };
    else if (keyword === 'NETWORK') section = { end: 'ENDNETWORK', items: open.instances };
    else if (keyword === 'PLACEMENT' || keyword === 'CRITICALNETS') {
      section = { end: `END${keyword}`, items: [] };
      warn({ code: 'SECTION_IGNORED', message: `${keyword} is not read`, place: statement.place });
    } else throw statement.fault(`${excerpt(keyword)} is no statement of a module`);
  }
  if (open) throw open.head.fault('the file ends inside this module; is it cut short?');
  return modules;
}
