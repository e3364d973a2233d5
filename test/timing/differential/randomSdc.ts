import type { Dice } from './dice.js';
import { isOutputPin, type Instance, type RandomCircuit } from './randomCircuit.js';

const list = (kind: string, names: string[]) => `[get_${kind} {${names.join(' ')}}]`;
const nameOf = ({ scope, name }: Instance) => scope + name;

/** A sequence of commands, one to a line: clocks and port delays first, and then any of those that we accept. */
export function randomSdc(dice: Dice, circuit: RandomCircuit): string[] {
  const { int, pick, chance, some, option } = dice;
  const { instances, inputs, outputs, generators, wires, modules, modulePins } = circuit;
  const pinsWhere = (isChosen: (pin: string, instance: Instance) => boolean) =>
    instances.flatMap((each) =>
      Object.keys(each.pins)
        .filter((pin) => isChosen(pin, each))
        .map((pin) => `${nameOf(each)}/${pin}`),
    );
  const clockNets = [
    'clk0',
    'clk1',
    ...generators.flatMap(({ pin }) => (typeof pin === 'string' ? [] : Object.values(pin.pins).slice(-1))),
  ];
  const allPins = pinsWhere(() => true);
  const clockPins = pinsWhere((pin, { pins }) => clockNets.includes(pins[pin]));
  const clockModulePins = modulePins.filter(({ net }) => clockNets.includes(net)).map(({ name }) => name);
  const clocksRegister = (net: string) => instances.some(({ pins }) => (pins.CK ?? pins.G) === net);
  const dataModulePins = modulePins.filter(({ net }) => !clocksRegister(net)).map(({ name }) => name);
  const plainCells = instances.filter((each) => !generators.some(({ pin }) => pin === each));
  const registers = instances.filter(({ pins }) => pins.Q);

  /** By name: where each clock is defined. */
  const defined = new Map<string, string>();
  const masters = new Set<string>();
  const names = () => [...defined.keys()];
  const clocks = (most = 2) => list('clocks', some(names(), most));
  const ports = (from: string[]) => list('ports', some(from));
  const pins = (from: string[], most = 2) => list('pins', some(from, most));
  const orModulePins = (leaves: string[], ofModules: string[]) =>
    ofModules.length > 0 && chance(0.3) ? pins(ofModules, 1) : pins(leaves);
  const anyPins = () =>
    orModulePins(
      allPins,
      modulePins.map(({ name }) => name),
    );
  const cells = (from = instances) => list('cells', some(from.map(nameOf)));
  const onClockTree = () =>
    pick([clocks, clocks, () => ports(['clk0', 'clk1']), () => orModulePins(clockPins, clockModulePins)])();
  const minMaxEdges = () => `${option('-rise', '-fall')} ${option('-min', '-max')}`;
  const checks = () => option('-setup', '-hold', '-setup -hold');
  const time = (most: number) => int(0, most);

  const defineClock = (name: string, source: string, isAdded = chance(0.3)) => {
    const replaced = names().filter((other) => other !== name && source !== '' && defined.get(other) === source);
    const adds = isAdded || replaced.some((other) => masters.has(other));
    if (!adds) for (const other of replaced) defined.delete(other);
    defined.set(name, source);
    return `-name ${name} ${adds ? '-add' : ''} ${source}`;
  };
  const createClock = (name: string, source: string) => {
    const period = pick([200, 400, 400, 600, 800]);
    const rise = pick([0, 0, 50, period / 2]);
    const waveform = option(`-waveform {${rise} ${rise + pick([period / 4, period / 2])}}`);
    return `create_clock -period ${period} ${waveform} ${defineClock(name, source)}`;
  };
  const generateClock = ({ pin, root, divides }: (typeof generators)[number], index: number) => {
    const source = list('ports', [root]);
    const atRoot = names().filter((name) => defined.get(name) === source);
    if (atRoot.length === 0) return '';
    const target =
      typeof pin === 'string'
        ? list('ports', [pin])
        : list('pins', [`${nameOf(pin)}/${Object.keys(pin.pins).find(isOutputPin)}`]);
    const how = pick(
      divides
        ? [
            '-divide_by 2',
            '-divide_by 2',
            '-divide_by 4',
            '-divide_by 3',
            '-edges {1 3 5}',
            '-edges {2 4 6}',
            '-edges {1 3 7} -edge_shift {10 0 10}',
          ]
        : [
            '-divide_by 1',
            '-divide_by 1',
            '-combinational -divide_by 1',
            '-multiply_by 2',
            '-multiply_by 2 -duty_cycle 25',
            '-edges {1 2 5}',
          ],
    );
    const master = pick(atRoot);
    masters.add(master);
    const invert = how.includes('-edges') ? '' : option('-invert');
    return `create_generated_clock -source ${source} -master_clock ${master} ${how} ${invert} ${defineClock(`g${index}`, target, false)}`;
  };
  const portDelay = (side: string, from: string[]) => {
    const clock = chance(0.9) ? `-clock ${pick(names())} ${option('-clock_fall')}` : '';
    return `set_${side}_delay ${time(150)} ${clock} ${minMaxEdges()} ${option('-add_delay')} ${ports(from)}`;
  };

  const byClock = () => `${pick(['-clock', '-rise_clock', '-fall_clock'])} ${pick(names())}`;
  const point = (side: string, objects: (() => string)[]) => `-${option('rise_', 'fall_')}${side} ${pick(objects)()}`;
  const from = () =>
    point('from', [
      clocks,
      () => ports([...inputs, 'clk0']),
      () => pins(pinsWhere((pin, each) => pin === 'CK' || pin === 'G' || (pin === 'D' && 'G' in each.pins))),
      () => cells(registers),
      () => `[concat ${clocks(1)} ${cells(registers)}]`,
      () => pick([pins(allPins, 1), '[all_inputs]', `[all_registers -clock_pins ${option(byClock())}]`]),
    ]);
  // OpenSTA does not look at the edge of a through point at which a path starts.
  const through = () =>
    chance(0.4)
      ? `-through ${pick([anyPins, () => cells(plainCells), () => cells(plainCells), () => ports(inputs), () => list('nets', some(wires))])()}`
      : point('through', [
          () =>
            orModulePins(
              pinsWhere((pin) => pin !== 'CK' && pin !== 'G'),
              modulePins.map(({ name }) => name),
            ),
          () => cells(plainCells.filter((each) => !each.pins.Q)),
          () => list('nets', some(wires)),
          () => ports(outputs),
          () => (modules.length > 0 ? list('cells', [pick(modules)]) : ports(outputs)),
        ]);
  const to = () =>
    point('to', [
      clocks,
      () => ports(outputs),
      () => pins(pinsWhere((pin, each) => pin === 'D' || pin === 'RN' || (pin === 'E' && 'GCK' in each.pins))),
      () => cells(registers),
      () => `[concat ${clocks(1)} ${ports(outputs)}]`,
      () =>
        pick([
          pins(allPins, 1),
          '[all_outputs]',
          '[get_pins */D]',
          '[get_pins -hierarchical dff*/D]',
          `[all_registers -data_pins ${option(byClock(), '-edge_triggered', '-level_sensitive')}]`,
        ]),
    ]);
  let earlierPath = '';
  const path = () => {
    if (earlierPath === '' || earlierPath.includes('clock') || chance(0.7)) {
      const parts = pick([
        [from],
        [to],
        [from, to],
        [through],
        [from, through],
        [through, to],
        [through, through],
        [from, through, to],
      ]);
      earlierPath = `${parts.map((part) => part()).join(' ')} ${chance(0.15) ? pick(['-rise', '-fall']) : ''}`;
    }
    return earlierPath;
  };
  const disableArc = () => {
    const instance = pick(instances);
    const [input, output] = [pick(Object.keys(instance.pins)), pick(Object.keys(instance.pins))];
    const owner = chance(0.8) ? list('cells', [nameOf(instance)]) : list('lib_cells', [`tiny/${instance.cell}`]);
    return `set_disable_timing ${option(`-from ${input}`, `-to ${output}`, `-from ${input} -to ${output}`)} ${owner}`;
  };
  const drivingCell = () =>
    `-lib_cell ${pick(['BUF', 'INV -pin Z', 'SLOW -library tiny', 'AND -from_pin B -pin Z', 'NAND', 'DFF', 'XOR', 'MUX -from_pin S'])} ${option('-input_transition_rise 60', '-input_transition_fall 90 -input_transition_rise 20')}`;

  const commands = [
    () =>
      createClock(
        pick(['a', 'b', 'c', 'v']),
        pick([
          '',
          list('ports', ['clk0']),
          list('ports', ['clk1']),
          pins(clockModulePins.length > 0 && chance(0.3) ? clockModulePins : [...clockPins, allPins[0]], 1),
        ]),
      ),
    () => `set_propagated_clock ${onClockTree()}`,
    () => `set_clock_transition ${time(80)} ${minMaxEdges()} ${clocks()}`,
    () => `set_clock_latency ${time(90)} ${minMaxEdges()} ${onClockTree()}`,
    () =>
      `set_clock_latency -source ${time(90)} ${minMaxEdges()} ${option('-early', '-late')} ${pick([clocks(), clocks(), ports(['clk0', 'clk1'])])}`,
    () => `set_clock_uncertainty ${time(40)} ${checks()} ${onClockTree()}`,
    () =>
      `set_clock_uncertainty ${time(40)} ${checks()} ${point('from', [clocks])} ${chance(0.8) ? point('to', [clocks]) : `-to ${clocks()} ${pick(['-rise', '-fall'])}`}`,
    () =>
      `set_clock_groups ${option('-name x')} ${pick(['-asynchronous', '-asynchronous -allow_paths', '-logically_exclusive', '-physically_exclusive'])} ${some(
        names(),
        3,
      )
        .map((name) => `-group ${name}`)
        .join(' ')}`,
    () => `set_clock_gating_check ${pick(['-setup 20', '-hold 15', '-setup 30 -hold 5'])} ${option('-rise', '-fall')}`,
    () =>
      `set_timing_derate ${pick(['-early 0.9', '-early 0.8', '-late 1.1', '-late 1.25'])} ${option('-clock', '-data')} ${option('-cell_delay', '-net_delay', '-cell_check', '-cell_delay -cell_check')} ${option(cells(), list('lib_cells', [`tiny/${pick(instances).cell}`]), list('nets', some([...inputs, ...wires])))}`,
    () => portDelay('input', [...inputs, ...inputs, 'clk1']),
    () => portDelay('output', outputs),
    () => `set_input_transition ${time(120)} ${minMaxEdges()} ${ports([...inputs, 'clk0'])}`,
    () => `set_drive ${int(0, 9)} ${minMaxEdges()} ${ports([...inputs, 'clk0'])}`,
    () =>
      `set_driving_cell ${drivingCell()} ${minMaxEdges()} ${option('-dont_scale', '-no_design_rule')} ${ports([...inputs, 'clk0'])}`,
    () =>
      `set_load ${int(0, 70)} ${minMaxEdges()} ${option('-pin_load', '-wire_load')} ${ports([...outputs, ...inputs])}`,
    () => `set_load ${int(0, 70)} ${option('-min', '-max')} ${list('nets', some(wires))}`,
    () => `set_false_path ${checks()} ${path()}`,
    () => `set_multicycle_path ${int(0, 3)} ${checks()} ${option('-start', '-end')} ${path()}`,
    () => `set_multicycle_path ${int(1, 4)} ${checks()} ${option('-start', '-end')} ${path()}`,
    () => `set_${pick(['max', 'min'])}_delay ${time(400)} ${path()}`,
    () => `set_case_analysis ${pick(['0', '1', 'zero', 'one'])} ${pick([ports(inputs), anyPins()])}`,
    () =>
      pick([
        disableArc(),
        `set_disable_timing ${pick([orModulePins(allPins, dataModulePins), ports([...inputs, ...outputs])])}`,
      ]),
    () =>
      `set_max_transition ${int(20, 90)}.05 ${pick(['[current_design]', ports([...inputs, ...outputs]), `${option('-data_path', '-clock_path')} ${clocks()}`])}`,
    () => `set_max_capacitance ${int(2, 12)}.05 ${pick(['[current_design]', ports(inputs)])}`,
    () => `set_max_fanout ${int(1, 4)} ${pick(['[current_design]', ports(inputs)])}`,
    () => 'set_units -time ps -capacitance fF',
  ];
  const lines = [
    createClock('a', list('ports', ['clk0'])),
    createClock('b', list('ports', ['clk1'])),
    ...generators.map((generator, index) =>
      chance(generator.divides || generator.pin === 'outclk' ? 0.85 : 0.2) ? generateClock(generator, index) : '',
    ),
    `set_input_delay ${time(100)} -clock a ${list('ports', inputs)}`,
    `set_output_delay ${time(100)} -clock ${pick(names())} ${list('ports', ['out0', 'out1'])}`,
    chance(0.5) ? 'set_propagated_clock [all_clocks]' : '',
    chance(0.3) ? 'set_timing_derate -early 0.9' : '',
    ...Array.from({ length: int(1, 12) }, () => pick(commands)()),
  ];
  return lines.map((line) => line.replace(/ +/g, ' ').trim()).filter((line) => line !== '');
}
