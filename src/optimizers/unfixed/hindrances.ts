import { interchangeableCells } from '../../design/cellClasses.js';
import { NONE, type CellId, type PinId } from '../../design/netlist.js';
import type { Cause } from '../../evaluation/unfixed.js';
import type { Timer } from '../../timing/timer.js';
import { leastBy } from '../../util/leastBy.js';
import { Stage } from '../net/stage.js';
import { SKIP_REASONS } from '../netRules.js';
import type { Workspace } from '../workspace.js';

/** What kept a run from a change, and about the ps that this would have gained. */
export interface Hindrance {
  cause: Cause;
  gain: number;
  text: string;
}

export type Explanation = Pick<Hindrance, 'cause' | 'text'>;

/** What stands in the way at each driver of a result. `timer` times that in one scene, and `work` is the run's view of that. */
export class Hindrances {
  private readonly equals: CellId[][];
  private readonly known = new Map<PinId, Hindrance[]>();

  constructor(
    private readonly work: Workspace,
    private readonly timer: Timer,
  ) {
    this.equals = interchangeableCells(work.netlist.library);
  }

  /** What hinders a buffer comes first. */
  at(driver: PinId): Hindrance[] {
    if (!this.known.has(driver)) this.known.set(driver, this.find(driver));
    return this.known.get(driver)!;
  }

  /** Why a pin's net may not be buffered; null if it may. */
  protectionOfNet(pin: PinId): string | null {
    const { netlist } = this.timer.design;
    const net = netlist.pinNet[pin];
    const reason = this.work.rules.reasonToSkip(net);
    if (reason === null) return null;
    if (reason === 'unselected') return `the parameter nets leaves out ${netlist.netNames[net]}`;
    return `${netlist.netNames[net]} is among the nets that are left alone because ${SKIP_REASONS[reason] ?? 'they drive nothing'}`;
  }

  /** For a change that nothing forbids: what the run met when it tried. */
  private refusalAt(driver: PinId, change: string): Omit<Hindrance, 'gain'> {
    const { tried, original } = this.work;
    const cause = (driver < original.netlist.pinCount && tried.refusals.get(driver)) || tried.refusal || 'tradeOff';
    const why: Partial<Record<Cause, string>> = {
      noRoom: 'finds no free sites nearby, and no neighbours that may give way',
      holdConflict: 'would make a hold check fail',
      budget: 'is over the budget',
    };
    return { cause, text: `${change} ${why[cause] ?? 'costs other paths or limits about as much as it gains'}` };
  }

  private find(driver: PinId): Hindrance[] {
    const { work, timer } = this;
    const { netlist } = timer.design;
    const stage = new Stage({ netlist, timer, repeaters: work.repeaters }, driver);
    const netName = netlist.netNames[netlist.pinNet[driver]];
    const protection = this.protectionOfNet(driver);
    const buffering: Hindrance = {
      gain: stage.gainOfBuffer(),
      ...(protection ? { cause: 'protected', text: protection } : this.refusalAt(driver, `a buffer on ${netName}`)),
    };
    if (!work.tried.buffering && !protection)
      Object.assign(buffering, {
        cause: 'notAttempted',
        text: `a buffer on ${netName} would help, but this run adds none`,
      });
    else if (work.repeaters.models.length === 0 && !protection)
      Object.assign(buffering, { cause: 'barredCells', text: 'no buffer or inverter may be used' });
    return [buffering, ...(netlist.isPort(driver) ? [] : this.ofSizing(stage, protection))];
  }

  private ofSizing(stage: Stage, protectionOfNet: string | null): Hindrance[] {
    const { work } = this;
    const { netlist } = this.timer.design;
    const { cells } = netlist.library;
    const instance = netlist.pinOwner[stage.driver];
    const [name, present] = [netlist.instanceNames[instance], netlist.instanceCell[instance]];
    const bestOf = (choices: CellId[]): { cell: CellId; gain: number } =>
      leastBy(
        [{ cell: NONE, gain: 0 }, ...choices.map((cell) => ({ cell, gain: stage.gainAs(cell) }))],
        ({ gain }) => -gain,
      );
    const usable = bestOf(work.sizesOf(present));
    const kept = work.rules.reasonToKeep(instance);
    if (kept ?? protectionOfNet)
      return [
        { cause: 'protected', gain: usable.gain, text: kept ? `${name} stays, because ${kept}` : protectionOfNet! },
      ];
    const found: Hindrance[] = [];
    const barred = bestOf(this.equals[present].filter((cell) => cells[cell].dontUse !== null));
    if (barred.gain > usable.gain) {
      const text = `${name} would be faster as a ${cells[barred.cell].name}, which is barred (${cells[barred.cell].dontUse})`;
      found.push({ cause: 'barredCells', gain: barred.gain - usable.gain, text });
    }
    if (usable.cell === NONE) return found;
    const change = `making ${name} a ${cells[usable.cell].name}`;

    const isRegister = cells[present].storage !== null;
    const refusal = work.tried[isRegister ? 'sizeRegisters' : 'sizing']
      ? this.refusalAt(stage.driver, change)
      : ({
          cause: 'notAttempted',
          text: `${change} would help, but this run does not size ${isRegister ? 'registers' : 'gates'}`,
        } as const);
    return [...found, { ...refusal, gain: usable.gain }];
  }
}
