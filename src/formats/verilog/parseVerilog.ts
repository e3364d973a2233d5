import { InputError } from '../../design/diagnostics.js';
import type { Port } from '../../design/netlist.js';
import { excerpt } from '../../util/excerpt.js';
import { END, scanFile } from '../input/scanner.js';
import type { SourceFile } from '../input/sourceFile.js';
import { readBits } from './readBits.js';
import { Bit, VERILOG_LIMITS, VerilogModule } from './verilogModule.js';
import { VerilogTokens } from './verilogTokens.js';

const DIRECTIONS = ['input', 'output', 'inout'];
const NET_TYPES = ['wire', 'tri', 'wand', 'wor', 'uwire', 'reg', 'logic', 'signed', 'supply0', 'supply1'];
const DECLARATIONS = new Set([...DIRECTIONS, ...NET_TYPES]);
const SKIPPED = new Set(['parameter', 'localparam', 'defparam']);
const BEHAVIOUR = new Set(['always', 'always_ff', 'always_comb', 'initial', 'generate', 'function', 'task']);

/** The modules of a structural Verilog file. */
export function parseVerilog(file: SourceFile): VerilogModule[] {
  return scanFile(file, (scanner) => {
    const tokens = new VerilogTokens(scanner);
    const modules: VerilogModule[] = [];
    while (tokens.peek() !== END) {
      if (!tokens.acceptKeyword('module', 'macromodule')) throw tokens.unexpected('"module"');
      modules.push(readModule(tokens));
    }
    return modules;
  });
}

function readModule(tokens: VerilogTokens): VerilogModule {
  const module = new VerilogModule(tokens.name(), tokens.scanner.place());
  skipParameters(tokens);
  if (tokens.accept('(') && !tokens.accept(')')) readPortList(tokens, module);
  tokens.expect(';');
  for (;;) {
    if (tokens.accept(';')) continue;
    const word = tokens.name(true);
    if (tokens.wasEscaped) readInstances(tokens, module, word);
    else if (word === 'endmodule') break;
    else if (word === 'assign') readAssignments(tokens, module);
    else if (DECLARATIONS.has(word)) readDeclaration(tokens, module, word);
    else if (SKIPPED.has(word)) tokens.skipTo(';');
    else if (word === 'specify') tokens.scanner.skipPast('endspecify');
    else if (BEHAVIOUR.has(word)) throw tokens.error(`"${word}" is behavioural Verilog; give a synthesized netlist`);
    else readInstances(tokens, module, word);
  }
  const undeclared = module.portNames.find((name) => !module.directions.has(name));
  if (undeclared === undefined) return module;
  throw new InputError('VERILOG_SYNTAX', `the port ${excerpt(undeclared)} has no direction`, module.place);
}

function skipParameters(tokens: VerilogTokens): void {
  if (!tokens.accept('#')) return;
  if (tokens.accept('(')) tokens.skipTo(')');
  else tokens.integer();
}

function readPortList(tokens: VerilogTokens, module: VerilogModule): void {
  let declare: ((name: string) => void) | undefined;
  do {
    const direction = tokens.acceptKeyword(...DIRECTIONS);
    if (direction) declare = readKind(tokens, module, direction);
    const name = tokens.name();
    module.portNames.push(name);
    declare?.(name);
  } while (tokens.accept(','));
  tokens.expect(')');
}

function readDeclaration(tokens: VerilogTokens, module: VerilogModule, keyword: string): void {
  const declare = readKind(tokens, module, keyword);
  do {
    const name = tokens.name();
    declare(name);
    if (tokens.accept('=')) assign(tokens, module, module.bitsOf(name));
  } while (tokens.accept(','));
  tokens.expect(';');
}

/** Reads what follows a declaration's keyword, and returns what declares each of its names. */
function readKind(tokens: VerilogTokens, module: VerilogModule, keyword: string): (name: string) => void {
  while (tokens.acceptKeyword(...NET_TYPES));
  let range: [number, number] | undefined;
  if (tokens.accept('[')) {
    const left = tokens.integer();
    tokens.expect(':');
    range = [left, tokens.integer()];
    tokens.expect(']');
    if (Math.abs(range[0] - range[1]) >= VERILOG_LIMITS.busBits)
      throw tokens.error(`a bus has more than ${VERILOG_LIMITS.busBits} bits`);
  }
  return (name) => {
    if (module.bitNames.length > VERILOG_LIMITS.bits)
      throw tokens.error(`the module has more than ${VERILOG_LIMITS.bits} wires`);
    if (range && module.scalars.has(name))
      throw tokens.error(`${excerpt(name)} is used as one bit before it is declared as a bus`);
    if (!module.buses.has(name)) {
      if (range) module.addBus(name, ...range);
      else module.scalar(name);
    }
    if (DIRECTIONS.includes(keyword)) module.directions.set(name, keyword as Port['direction']);
    if (!keyword.startsWith('supply')) return;
    for (const bit of module.bitsOf(name)) module.assignments.push(bit, keyword === 'supply0' ? Bit.zero : Bit.one);
  };
}

function readAssignments(tokens: VerilogTokens, module: VerilogModule): void {
  skipParameters(tokens);
  do {
    const targets: number[] = [];
    readBits(tokens, module, targets);
    tokens.expect('=');
    assign(tokens, module, targets);
  } while (tokens.accept(','));
  if (!tokens.accept(';')) throw tokens.unexpected('";", since an assignment may hold no logic');
}

/** The sides line up at their right ends, and a short source is padded with zeros. */
function assign(tokens: VerilogTokens, module: VerilogModule, targets: number[]): void {
  const sources: number[] = [];
  readBits(tokens, module, sources);
  targets.forEach((target, at) => {
    if (target <= Bit.floating) throw tokens.error('a constant is assigned to');
    module.assignments.push(target, sources[at + sources.length - targets.length] ?? Bit.zero);
  });
}

function readInstances(tokens: VerilogTokens, module: VerilogModule, type: string): void {
  skipParameters(tokens);
  do {
    module.instanceNames.push(tokens.name());
    module.instanceTypes.push(type);
    module.instanceLines.push(tokens.scanner.line);
    tokens.expect('(');
    if (!tokens.accept(')')) {
      do readConnection(tokens, module);
      while (tokens.accept(','));
      tokens.expect(')');
    }
    module.firstConnection.push(module.connectionPins.length);
  } while (tokens.accept(','));
  tokens.expect(';');
}

const [COMMA, CLOSE] = Buffer.from(',)');

function readConnection(tokens: VerilogTokens, module: VerilogModule): void {
  const isNamed = tokens.accept('.');
  module.connectionPins.push(isNamed ? tokens.name(true) : '');
  if (isNamed) tokens.expect('(');
  const next = tokens.peek();
  if (next !== COMMA && next !== CLOSE) readBits(tokens, module, module.connectionBits);
  if (isNamed) tokens.expect(')');
  module.endBit.push(module.connectionBits.length);
}
