import type { CellPower, InternalEnergy, Register } from '../../design/cellPower.js';
import { isRegisterData, type Cell } from '../../design/library.js';
import { leavesOf, type Logic } from '../../design/logic.js';
import { FALL, RISE } from '../../design/minMax.js';
import { lookup } from '../../design/table.js';
import { groupBy } from '../../util/groupBy.js';
import { ALWAYS, DecisionDiagrams, NEVER, Probabilities, type Node } from './decisionDiagrams.js';

/** The activity around one cell: by the index of a pin, and after those by stored state. */
export interface Signals {
  /** Transitions in each ps. */
  density: Float64Array;
  /** The share of the time at 1. */
  duty: Float64Array;
}

/** By the index of a pin: ps and fF. */
export interface Surroundings {
  slew(pin: number, edge: number): number;
  load(pin: number): number;
}

/** The activity of a Boolean function, by Najm's transition density. */
export class SwitchingFunction {
  density = 0;
  duty = 0;
  private readonly probabilities: Probabilities;

  constructor(
    diagrams: DecisionDiagrams,
    node: Node,
    private readonly variables: number[],
  ) {
    const differences = variables.map((variable) => diagrams.difference(node, variable));
    this.probabilities = new Probabilities(diagrams, [...differences, node]);
  }

  update({ density, duty }: Signals): this {
    const { variables, probabilities } = this;
    probabilities.update(duty);
    let sum = 0;
    for (let at = 0; at < variables.length; at++) sum += density[variables[at]] * probabilities.of(at);
    this.density = sum;
    this.duty = probabilities.of(variables.length);
    return this;
  }
}

interface Term extends InternalEnergy {
  /** Its index among the conditions. */
  condition: number;
  /** Of the probability of that condition. */
  weight: number;
  inverts: boolean;
}

const models = new WeakMap<Cell, CellModel>();

export function modelOf(cell: Cell): CellModel {
  let model = models.get(cell);
  if (!model) models.set(cell, (model = new CellModel(cell)));
  return model;
}

/** How a cell passes activity on, and what it spends at a given activity. */
export class CellModel {
  /** By pin; null where nothing says what the pin does. */
  readonly functions: (SwitchingFunction | null)[];
  /** The pins that have a function. */
  readonly outputs: number[];
  /** By state; null where nothing says what it stores. */
  readonly registers: ({ isLatch: boolean; data: SwitchingFunction; clock: SwitchingFunction } | null)[] = [];
  /** Room for a caller to gather one instance's. */
  readonly signals: Signals;
  private readonly leakages: CellPower['leakages'];
  private readonly leakageConditions: Probabilities;
  private readonly inputTerms: Term[];
  /** Those of each output and supply. */
  private readonly outputTerms: Term[][];
  private readonly energyConditions: Probabilities;

  constructor(cell: Cell) {
    const { energies, leakages, registers, enable } = cell.power ?? fromAverages(cell);
    const logics = functionsOf(cell, enable);
    const leaves = [...logics, ...[...energies, ...leakages].map(({ when }) => when)].flatMap(leavesOf);
    const states = [...new Set(leaves.flatMap((leaf) => (leaf.op === 'state' ? leaf.name : [])))];
    const diagrams = new DecisionDiagrams((leaf) => {
      if (leaf.op === 'pin') return leaf.pin;
      if (!states.includes(leaf.name)) states.push(leaf.name);
      return cell.pins.length + states.indexOf(leaf.name);
    });
    const switching = (logic: Logic | null): SwitchingFunction | null => {
      const node = diagrams.of(logic);
      return node === null ? null : new SwitchingFunction(diagrams, node, diagrams.variablesOf(logic));
    };
    this.functions = logics.map(switching);
    this.outputs = this.functions.flatMap((each, pin) => (each ? pin : []));
    // The list grows here where a state's data is another state, as that of a slave latch is.
    for (const state of states) {
      const register = registers.find((each) => each.state === state) ?? registerFromChecks(cell, state);
      const [data, clock] = [switching(register?.data ?? null), switching(register?.clock ?? null)];
      this.registers.push(register && data && clock ? { isLatch: register.isLatch, data, clock } : null);
    }
    const size = cell.pins.length + states.length;
    this.signals = { density: new Float64Array(size), duty: new Float64Array(size) };

    this.leakages = leakages;
    const leakageStates = leakages.map(({ when }) => diagrams.of(when) ?? (when ? NEVER : ALWAYS));
    this.leakageConditions = new Probabilities(diagrams, leakageStates);

    const conditions = energies.map(({ cause, through, when }) =>
      through === null
        ? diagrams.of(when)
        : diagrams.difference(diagrams.of(cell.pins[through].function) ?? NEVER, cause),
    );
    this.energyConditions = new Probabilities(
      diagrams,
      conditions.map((node) => node ?? ALWAYS),
    );
    const terms = energies.map((energy, condition): Term => {
      const { pin, cause } = energy;
      const weight = conditions[condition] === null && cause !== pin ? 0.5 : 1;
      const inverts =
        cause !== pin && cell.late.arcs.find(({ from, to }) => from === cause && to === pin)?.sense === 'negative';
      return { ...energy, condition, weight, inverts };
    });
    this.inputTerms = terms.filter(({ pin, cause }) => pin === cause);
    const ofOutputs = terms.filter(({ pin, cause }) => pin !== cause);
    this.outputTerms = [...groupBy(ofOutputs, ({ pin, supply }) => `${pin} ${supply}`).values()];
  }

  /** µW. As in OpenSTA, an output that a condition names counts as independent of the inputs. */
  leakage({ duty }: Signals): number {
    this.leakageConditions.update(duty);
    return this.leakages.reduce((sum, { power }, at) => sum + power * this.leakageConditions.of(at), 0);
  }

  /** fJ in each ps. An output's transitions are shared out among the inputs by how often each causes one. */
  internal({ density, duty }: Signals, around: Surroundings): number {
    const conditions = this.energyConditions;
    conditions.update(duty);
    let total = 0;
    for (const term of this.inputTerms) {
      const rate = density[term.pin] * conditions.of(term.condition);
      if (rate > 0) total += rate * meanEnergy(term, around, 0);
    }
    for (const terms of this.outputTerms) {
      const { pin } = terms[0];
      const load = around.load(pin);
      let energy = 0;
      let causes = 0;
      for (const term of terms) {
        const rate = density[term.cause] * term.weight * conditions.of(term.condition);
        energy += rate * meanEnergy(term, around, load);
        causes += rate * term.groups;
      }
      if (causes > 0) total += (density[pin] * energy) / causes;
    }
    return total;
  }
}

function meanEnergy({ energy, cause, inverts }: Term, around: Surroundings, load: number): number {
  const rise = energy[RISE] ? lookup(energy[RISE], around.slew(cause, inverts ? FALL : RISE), load) : 0;
  const fall = energy[FALL] ? lookup(energy[FALL], around.slew(cause, inverts ? RISE : FALL), load) : 0;
  return (rise + fall) / 2;
}

/** A clock gate counts as an AND of its clock and its enable, whatever its latch does. */
function functionsOf(cell: Cell, stated: number | null): (Logic | null)[] {
  const clock = cell.pins.findIndex(({ isClock }) => isClock);
  const enable = stated ?? firstDataPin(cell);
  if (cell.storage !== 'clockGate' || clock < 0 || enable < 0) return cell.pins.map((pin) => pin.function);
  const gated: Logic = { op: 'and', operands: [clock, enable].map((pin) => ({ op: 'pin', pin })) };
  return cell.pins.map(({ direction }) => (direction === 'output' ? gated : null));
}

/** For a state that no `ff` or `latch` group defines. */
function registerFromChecks(cell: Cell, state: string): Register | undefined {
  const data = firstDataPin(cell);
  const clock = cell.late.checks.find((check) => check.data === data)?.clock;
  if (clock === undefined) return undefined;
  const input: Logic = { op: 'pin', pin: data };
  // A state is named for its definition, so its name tells whether it stores the complement.
  const inverts = /(next_state|data_in)=\(?!\w+\)?( |$)/.test(state);
  const isLatch = cell.storage === 'latch';
  return { state, isLatch, data: inverts ? { op: 'not', operand: input } : input, clock: { op: 'pin', pin: clock } };
}

function firstDataPin({ pins, late }: Cell): number {
  return pins.findIndex((_, pin) => isRegisterData(late, pin));
}

/** For a cell that came from no Liberty file, or that release 0.1.0 stored. */
function fromAverages({ pins, late, leakage }: Cell): CellPower {
  const energies = pins.flatMap(({ internalEnergy: table, direction }, pin) => {
    if (!table) return [];
    const causes = direction === 'input' ? [pin] : late.arcs.flatMap(({ from, to }) => (to === pin ? from : []));
    return Array.from(new Set(causes), (cause): InternalEnergy => {
      return { pin, cause, through: null, when: null, supply: '', groups: 1, energy: [table, table] };
    });
  });
  return { energies, leakages: leakage === null ? [] : [{ when: null, power: leakage }], registers: [], enable: null };
}
