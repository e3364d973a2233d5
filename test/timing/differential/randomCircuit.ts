import type { Dice } from './dice.js';

export interface Instance {
  cell: string;
  name: string;
  /** The path of its module, such as `u/v/`. */
  scope: string;
  pins: Record<string, string>;
}

export type RandomCircuit = ReturnType<typeof randomCircuit>;

const SCOPES = ['', 'u/', 'u/v/', 'w/'];
const GATES = { BUF: 'A', SLOW: 'A', INV: 'A', AND: 'AB', OR: 'AB', NAND: 'AB', XOR: 'AB', MUX: 'ABS', TBUF: 'AE' };
export const isOutputPin = (pin: string) => ['Z', 'Q', 'GCK'].includes(pin);

/** A few registers and gates of the tiny library, under a clock tree with gates, dividers and a forwarded clock. */
export function randomCircuit(dice: Dice) {
  const { int, pick, chance } = dice;
  const instances: Instance[] = [];
  const isHierarchical = chance(0.4);
  const add = (cell: string, output: string, pins: Record<string, string>, net = `n${instances.length}`) => {
    const name = `${cell.toLowerCase()}${instances.length}`;
    instances.push({ cell, name, scope: isHierarchical ? pick(SCOPES) : '', pins: { ...pins, [output]: net } });
    return net;
  };
  const inputs = ['in0', 'in1', 'in2'];
  const data = [...inputs];
  /** The nets that carry one clock only, by the port that it comes from. */
  const rootOf = new Map([
    ['clk0', 'clk0'],
    ['clk1', 'clk1'],
  ]);
  const clocks = ['clk0', 'clk0', 'clk1'];
  const generators: { pin: Instance | string; input: string; root: string; divides: boolean }[] = [];
  const addRegister = (kinds: string[], nets = clocks) => {
    const cell = pick(kinds);
    const isLatch = cell.startsWith('LATCH');
    const clock = pick(isLatch ? nets.filter((net) => rootOf.has(net)) : nets);
    data.push(add(cell, 'Q', { [isLatch ? 'G' : 'CK']: clock, D: '', ...(cell === 'DFFR' && { RN: '' }) }));
  };

  // An enable comes from a register that the gate does not clock, so the clock tree has no loop.
  addRegister(['DFF', 'DFFN']);
  for (let count = int(1, 5); count > 0; count--) {
    const input = pick(clocks);
    const kind = pick(['BUF', 'BUF', 'SLOW', 'INV', 'ICG', 'AND', 'OR', 'NAND', 'MUX', 'DFF', 'DFF']);
    const net =
      kind === 'ICG'
        ? add(kind, 'GCK', { CK: input, E: '' })
        : kind === 'DFF'
          ? add(pick(['DFF', 'DFF', 'DFFN']), 'Q', { CK: input, D: '' })
          : kind === 'MUX'
            ? add(kind, 'Z', { A: 'clk0', B: 'clk1', S: pick(inputs) })
            : add(kind, 'Z', { A: input, ...(GATES[kind as 'AND'].length > 1 && { B: pick(data) }) });
    const root = kind === 'MUX' ? undefined : rootOf.get(input);
    if (root) rootOf.set(net, root);
    if (root) generators.push({ pin: instances.at(-1)!, input, root, divides: kind === 'DFF' });
    clocks.push(net, net);
  }
  const outputs = ['out0', 'out1'];
  if (chance(0.5)) {
    const input = pick([...rootOf.keys()]);
    outputs.push(add(pick(['BUF', 'INV']), 'Z', { A: input }, 'outclk'));
    generators.push({ pin: 'outclk', input, root: rootOf.get(input)!, divides: false });
  }
  const kinds = ['DFF', 'DFF', 'DFFN', 'DFFR', ...(chance(0.4) ? ['LATCH', 'LATCH', 'LATCHN'] : [])];
  const firstRegister = instances.length;
  for (let count = int(2, 4); count > 0; count--) addRegister(kinds);
  if (chance(0.15)) data.push(add('TIE0', 'Z', {}));
  if (chance(0.1)) add('NSEQ', 'B', { A: pick(clocks) }, '');
  const addGate = (net?: string) => {
    const [cell, pins] = pick(Object.entries(GATES));
    const pickNet = () => (chance(0.03) ? pick(clocks) : pick(data));
    return add(cell, 'Z', Object.fromEntries(pins.split('').map((pin) => [pin, pickNet()])), net);
  };
  for (let count = int(2, 6); count > 0; count--) data.push(addGate());
  for (const port of ['out0', 'out1']) addGate(port);

  // A latch takes no data that has passed through itself or a later one, so no loop gains time.
  const latchesBefore = (net: string): number[] => {
    const at = instances.findIndex(({ pins }) => (pins.Z ?? pins.Q) === net);
    if (at < 0 || instances[at].pins.Q) return at >= firstRegister && instances[at].pins.G ? [at] : [];
    return Object.entries(instances[at].pins).flatMap(([pin, input]) => (pin === 'Z' ? [] : latchesBefore(input)));
  };
  instances.forEach(({ pins }, at) => {
    const allowed = pins.G ? data.filter((net) => latchesBefore(net).every((other) => other < at)) : data;
    for (const pin of Object.keys(pins)) pins[pin] ||= pick(allowed);
  });
  return { instances, inputs, outputs, generators, ...writeModules(instances, ['clk0', 'clk1', ...inputs], outputs) };
}

/** A net keeps its name in every module, and is a port of those that it leaves or enters. */
function writeModules(instances: Instance[], inputs: string[], outputs: string[]) {
  const netsOf = (list: Instance[], isChosen = (_pin: string) => true) =>
    new Set(
      list.flatMap(({ pins }) =>
        Object.keys(pins)
          .filter(isChosen)
          .map((pin) => pins[pin]),
      ),
    );
  const within = (scope: string) => instances.filter((instance) => instance.scope.startsWith(scope));
  const portsOf = (scope: string): [string, string][] => {
    if (scope === '') return [...inputs, ...outputs].map((net) => [net, inputs.includes(net) ? 'input' : 'output']);
    const outside = new Set([
      ...netsOf(instances.filter((each) => !each.scope.startsWith(scope))),
      ...inputs,
      ...outputs,
    ]);
    const driven = netsOf(within(scope), isOutputPin);
    return [...netsOf(within(scope))]
      .filter((net) => outside.has(net))
      .map((net) => [net, driven.has(net) ? 'output' : 'input']);
  };
  const scopes = SCOPES.filter((scope) => scope === '' || within(scope).length > 0);
  const nameOf = (scope: string) => scope.split('/').at(-2)!;
  const connect = (pins: [string, string][]) => pins.map(([pin, net]) => `.${pin}(${net})`).join(', ');
  const wires: string[] = [];
  const verilog = scopes.map((scope) => {
    const ports = portsOf(scope);
    const own = instances.filter((instance) => instance.scope === scope);
    const children = scopes.filter((other) => other !== '' && other === `${scope}${nameOf(other)}/`);
    const nets = new Set([...netsOf(own), ...children.flatMap((child) => portsOf(child).map(([net]) => net))]);
    const local = [...nets].filter((net) => !ports.some(([port]) => port === net));
    // OpenSTA finds no path through a wire from one module to another.
    const belowDrivers = netsOf(children.flatMap(within), isOutputPin);
    const belowLoads = netsOf(children.flatMap(within), (pin) => !isOutputPin(pin));
    wires.push(...local.filter((net) => !belowDrivers.has(net) || !belowLoads.has(net)).map((net) => scope + net));
    return [
      `module ${scope === '' ? 'top' : `m_${nameOf(scope)}`} (${ports.map(([net]) => net).join(', ')});`,
      ...ports.map(([net, direction]) => `${direction} ${net};`),
      ...local.map((net) => `wire ${net};`),
      ...own.map(({ cell, name, pins }) => `${cell} ${name} (${connect(Object.entries(pins))});`),
      ...children.map(
        (child) => `m_${nameOf(child)} ${nameOf(child)} (${connect(portsOf(child).map(([net]) => [net, net]))});`,
      ),
      'endmodule\n',
    ].join('\n');
  });
  const modulePins = scopes.slice(1).flatMap((scope) => portsOf(scope).map(([net]) => ({ name: scope + net, net })));
  return { verilog: verilog.join(''), wires, modules: scopes.slice(1).map((scope) => scope.slice(0, -1)), modulePins };
}
