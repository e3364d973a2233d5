import { InputError, type Warn } from '../../design/diagnostics.js';
import { byName, makeCell, makeCellPin, type Cell, type Library } from '../../design/library.js';
import { excerpt } from '../../util/excerpt.js';
import { INPUT_LIMITS } from '../input/limits.js';
import type { SourceFile } from '../input/sourceFile.js';
import { Flattener, type Flattened } from './flatten.js';
import { parseVerilog } from './parseVerilog.js';
import { placeOfInstance, SUPPLY_NAME, VERILOG_LIMITS, VerilogModule } from './verilogModule.js';

/**
 * A flat netlist. Its library has a cell without timing added for each black box. Without a `top`, the module that is
 * named as `likelyTop` is taken, or else the one that no other uses.
 */
export function readVerilog(
  files: SourceFile[],
  library: Library,
  { top, likelyTop }: { top?: string; likelyTop?: string },
  warn: Warn,
): Flattened {
  const cellNames = new Set(library.cells.map(({ name }) => name));
  const modules = new Map<string, VerilogModule>();
  for (const module of files.flatMap(parseVerilog)) {
    if (modules.has(module.name))
      throw new InputError('DUPLICATE_NAME', `there are two modules named ${excerpt(module.name)}`, module.place);
    if (!cellNames.has(module.name) || module.name === (top ?? likelyTop)) modules.set(module.name, module);
  }
  const root = findTop(modules, top ?? modules.get(likelyTop!)?.name, files[0].name);
  const boxes = blackBoxes(modulesBelow(root, modules, cellNames), modules, cellNames, warn);
  const whole = boxes.length === 0 ? library : { ...library, cells: [...library.cells, ...boxes] };
  return new Flattener(modules, whole, warn).flatten(root);
}

function isEmpty(module: VerilogModule): boolean {
  return module.instanceTypes.length + module.assignments.length === 0;
}

function findTop(modules: Map<string, VerilogModule>, top: string | undefined, file: string): VerilogModule {
  const used = new Set([...modules.values()].flatMap((module) => [...new Set(module.instanceTypes)]));
  const unused = [...modules.values()].filter(({ name }) => (top === undefined ? !used.has(name) : name === top));
  const tops = unused.length > 1 ? unused.filter((module) => !isEmpty(module)) : unused;
  if (tops.length === 1) return tops[0];
  const names = (tops.length > 0 ? tops : [...modules.values()])
    .slice(0, 5)
    .map(({ name }) => excerpt(name))
    .join(', ');
  const cause = top === undefined ? 'no one module is the top' : `there is no module ${excerpt(top)}`;
  throw new InputError(
    'NO_TOP_MODULE',
    names ? `${cause}; choose with --top from ${names}` : 'the file holds no module',
    { file },
  );
}

/** The top and all that it uses. It refuses a hierarchy that would not end, or not fit, before it is expanded. */
function modulesBelow(
  root: VerilogModule,
  modules: Map<string, VerilogModule>,
  cellNames: Set<string>,
): VerilogModule[] {
  const sizes = new Map<VerilogModule, { instances: number; bits: number }>();
  const sizeOf = (module: VerilogModule, depth: number): { instances: number; bits: number } => {
    if (depth > INPUT_LIMITS.nesting) {
      throw new InputError(
        'TOO_DEEP',
        `${excerpt(module.name)} contains itself, or lies more than ${INPUT_LIMITS.nesting} levels deep`,
        module.place,
      );
    }
    if (sizes.has(module)) return sizes.get(module)!;
    const size = { instances: module.instanceTypes.length, bits: module.bitNames.length };
    for (const type of module.instanceTypes) {
      const inner = !cellNames.has(type) && modules.has(type) ? sizeOf(modules.get(type)!, depth + 1) : null;
      size.instances += inner?.instances ?? 0;
      size.bits += inner?.bits ?? 0;
    }
    sizes.set(module, size);
    return size;
  };
  const { instances, bits } = sizeOf(root, 0);
  if (instances <= VERILOG_LIMITS.instances && bits <= VERILOG_LIMITS.bits) return [...sizes.keys()];
  const cause = `flattened, it is over the limit of ${VERILOG_LIMITS.instances} instances or ${VERILOG_LIMITS.bits} wires`;
  throw new InputError('DESIGN_TOO_LARGE', cause, root.place);
}

/** Modules with only ports, and unknown cells that carry no signal, such as taps. Any other unknown cell is an error. */
function blackBoxes(
  used: VerilogModule[],
  modules: Map<string, VerilogModule>,
  cellNames: Set<string>,
  warn: Warn,
): Cell[] {
  const boxes = new Map<string, Cell>();
  for (const module of used) {
    module.instanceTypes.forEach((type, instance) => {
      if (cellNames.has(type)) return;
      const stub = modules.get(type);
      const place = placeOfInstance(module, instance);
      const pins = module.connectionPins.slice(module.firstConnection[instance], module.firstConnection[instance + 1]);
      if (!stub && !pins.every((pin) => SUPPLY_NAME.test(pin))) {
        const cause = `${excerpt(module.instanceNames[instance])} is a ${excerpt(type)}, which no file defines; is a library missing?`;
        throw new InputError('UNKNOWN_CELL', cause, place);
      }
      if (boxes.has(type) || (stub && !isEmpty(stub))) return;
      boxes.set(type, stub ? cellOfStub(stub) : makeCell(type, { dontUse: 'no Liberty timing' }));
      warn({ code: 'BLACK_BOX', message: `no library defines ${excerpt(type)}, so it has no timing or area`, place });
    });
  }
  return [...boxes.values()].sort(byName);
}

function cellOfStub(stub: VerilogModule): Cell {
  const pins = [...stub.directions].flatMap(([port, direction]) =>
    stub.bitsOf(port).map((bit) => makeCellPin(stub.bitNames[bit], direction)),
  );
  const ascendingBuses = [...stub.buses].filter(([, { left, right }]) => left < right).map(([name]) => name);
  return makeCell(stub.name, { pins: pins.sort(byName), ascendingBuses, dontUse: 'no Liberty timing' });
}
