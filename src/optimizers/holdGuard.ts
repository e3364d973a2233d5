import type { Cell } from '../design/library.js';
import { EARLY } from '../design/minMax.js';
import { NONE, type PinId } from '../design/netlist.js';
import type { RepeaterModel } from '../design/repeaterLibrary.js';
import { repeaterHomes } from '../layout/homes.js';
import { leastBy } from '../util/leastBy.js';
import { addRepeater, connectBefore } from './net/placeCells.js';
import { Workspace } from './workspace.js';

/** This many buffers at most go before one endpoint. */
const MOST_DELAYS = 12;
/** In delays of the buffer: a pin with this much setup slack can surely take one, so the search stops there. */
const ENOUGH_SLACK = 3;
/** Of two buffers with one cost, the slower is better. */
const TIE_BREAK = 1e-6;
/** ps. */
const HOLD_NOISE = 1e-3;

/** Keeps a run from creating a hold violation or making one worse. */
export class HoldGuard {
  private readonly bounds = new Map<PinId, number>();

  /** Each endpoint may fall to its present slack or to zero, but none below `floor`. It takes the buffer of least `cost`. */
  constructor(
    private readonly work: Workspace,
    floor = -Infinity,
    private readonly cost = (cell: Cell): number => cell.area,
  ) {
    for (const { pin, slack } of work.timer.endpoints(EARLY))
      if (slack < 0) this.bounds.set(pin, Math.max(Math.min(0, floor), slack));
  }

  broken(): PinId[] {
    return this.work.timer.endpoints(EARLY, 0).flatMap(({ pin }) => (this.isBroken(pin) ? pin : []));
  }

  isKept(): boolean {
    return this.broken().length === 0;
  }

  /** Delays each endpoint that has become too early, where its path has the most setup slack. False if some stay so. */
  repair(): boolean {
    const { work } = this;
    const { cells } = work.netlist.library;
    const buffers = work.repeaters.models.filter(({ inverting }) => !inverting);
    for (let round = 0; ; round++) {
      const broken = this.broken();
      if (broken.length === 0) return true;
      if (round === MOST_DELAYS || buffers.length === 0) return false;
      const model = leastBy(buffers, ({ cell, intrinsic }) => this.cost(cells[cell]) - TIE_BREAK * intrinsic);
      const pins = new Set(broken.map((pin) => this.bestPlace(pin, ENOUGH_SLACK * model.intrinsic)));
      if (pins.has(NONE) || ![...pins].every((pin) => this.delay(pin, model))) return false;
    }
  }

  private isBroken(pin: PinId): boolean {
    return this.work.timer.endpointSlack(pin, EARLY) < (this.bounds.get(pin) ?? 0) - HOLD_NOISE;
  }

  private bestPlace(endpoint: PinId, enough: number): PinId {
    const { timer, netlist, rules } = this.work;
    const { graph } = timer;
    let [best, most] = [NONE, -Infinity];
    for (let pin = endpoint; most < enough;) {
      const driver = graph.driverOf(pin);
      const isFree =
        driver >= 0 &&
        rules.reasonToSkip(netlist.pinNet[pin]) === null &&
        (!netlist.isPort(pin) || !netlist.isPort(driver));
      if (isFree && timer.pinSlack(pin) > most) [best, most] = [pin, timer.pinSlack(pin)];
      const inputs = driver < 0 ? [] : graph.gateInputs(driver);
      if (inputs.length === 0) break;
      pin = leastBy(inputs, (input) => timer.pinSlack(input, EARLY));
    }
    return best;
  }

  private delay(pin: PinId, model: RepeaterModel): boolean {
    const { design, netlist } = this.work;
    const old = netlist.pinNet[pin];
    const homes = repeaterHomes(design, netlist.pinsOf(old));
    const repeater = addRepeater(this.work, model, { x: netlist.pinX(pin), y: netlist.pinY(pin) }, homes, old);
    if (repeater) connectBefore(this.work, repeater, [pin]);
    return repeater !== null;
  }
}
