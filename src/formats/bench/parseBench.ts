import { InputError } from '../../design/diagnostics.js';
import { excerpt } from '../../util/excerpt.js';
import { readText } from '../input/readText.js';
import type { SourceFile } from '../input/sourceFile.js';

const KINDS = ['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR', 'NOT', 'BUFF', 'DFF'] as const;
export type GateKind = (typeof KINDS)[number];

export interface BenchGate {
  output: string;
  kind: GateKind;
  inputs: string[];
  line: number;
}

export interface BenchCircuit {
  inputs: string[];
  outputs: string[];
  gates: BenchGate[];
}

/** An ISCAS netlist in which every signal has one source. */
export function parseBench(file: SourceFile): BenchCircuit {
  const circuit: BenchCircuit = { inputs: [], outputs: [], gates: [] };
  const driven = new Set<string>();
  const used = new Map<string, number>();
  const fault = (line: number, cause: string): InputError =>
    new InputError('BENCH_SYNTAX', cause, { file: file.name, line });

  for (const [index, text] of readText(file).split('\n').entries()) {
    const line = index + 1;
    const statement = text.split('#')[0].replace(/\s/g, '');
    if (statement === '') continue;
    const [, output, word, list] = /^(?:([^=(),]+)=)?(\w+)\(([^=()]+)\)$/.exec(statement) ?? [];
    const keyword = word?.toUpperCase().replace(/^BUF$/, 'BUFF').replace(/^INV$/, 'NOT');
    const names = list?.split(',') ?? [''];
    const isPort = output === undefined && names.length === 1 && (keyword === 'INPUT' || keyword === 'OUTPUT');
    if (names.includes('') || (output === undefined && !isPort))
      throw fault(line, `expected INPUT(a), OUTPUT(z) or z = GATE(a, b), but found ${excerpt(text)}`);

    const source = output ?? (keyword === 'INPUT' ? list : undefined);
    if (source !== undefined && driven.size === driven.add(source).size)
      throw fault(line, `${excerpt(source)} has a source already`);
    if (keyword !== 'INPUT') for (const name of names) used.set(name, line);
    if (isPort) {
      circuit[keyword === 'INPUT' ? 'inputs' : 'outputs'].push(list);
      continue;
    }
    const kind = KINDS.find((each) => each === keyword);
    if (!kind) throw fault(line, `${excerpt(word)} is none of ${KINDS.join(', ')}`);
    if (['NOT', 'BUFF', 'DFF'].includes(kind) && names.length > 1) throw fault(line, `a ${kind} has one input`);
    circuit.gates.push({ output, kind, inputs: names, line });
  }
  for (const [name, line] of used) if (!driven.has(name)) throw fault(line, `nothing drives ${excerpt(name)}`);
  if (circuit.gates.length === 0) throw new InputError('EMPTY_FILE', 'the file holds no gate', { file: file.name });
  return { ...circuit, outputs: [...new Set(circuit.outputs)] };
}
