import { FALL, RISE } from '../../design/minMax.js';
import { NONE, type CellId, type Netlist, type PinId } from '../../design/netlist.js';
import { gateResponse, inputLoad, lineThrough, type RepeaterLibrary } from '../../design/repeaterLibrary.js';
import type { Timing } from '../../timing/timing.js';
import { leastBy } from '../../util/leastBy.js';

/** fF: less than any pin, but enough to give a line its slope. */
export const LEAST_LOAD = 0.1;

export interface StageContext {
  netlist: Netlist;
  timer: Timing;
  repeaters: RepeaterLibrary;
}

/** A driver with its net as they are now, for quick estimates in ps of what a change would gain. */
export class Stage {
  /** fF. */
  readonly load: number;
  /** The input with the least slack; NONE for a port or a register. */
  readonly criticalInput: PinId;
  /** ps/fF, with what the slew costs the next gate. */
  readonly resistance: number;
  private upstream: Stage | null | undefined;

  constructor(
    private readonly context: StageContext,
    readonly driver: PinId,
  ) {
    const { timer, repeaters } = context;
    const inputs = timer.graph.gateInputs(driver);
    this.load = Math.max(LEAST_LOAD, timer.load(driver, RISE));
    this.criticalInput = inputs.length > 0 ? leastBy(inputs, (pin) => timer.pinSlack(pin)) : NONE;
    const responseAt = (load: number): { delay: number; slew: number } => meanResponse(timer, driver, load);
    this.resistance = lineThrough(this.load / 2, this.load, responseAt, repeaters.slewWeight).resistance;
  }

  /** On the worst path through it, if its gate were another cell. */
  gainAs(cell: CellId): number {
    const { netlist, timer, repeaters } = this.context;
    const { driver, criticalInput: input } = this;
    const instance = netlist.pinOwner[driver];
    const first = netlist.instanceFirstPin[instance];
    const slew = input === NONE ? repeaters.typicalSlew : (timer.slew(input, RISE) + timer.slew(input, FALL)) / 2;
    const source = input === NONE ? NONE : timer.graph.driverOf(input);
    const upstream = (this.upstream ??= source < 0 ? null : new Stage(this.context, source));
    const [present, other] = [netlist.instanceCell[instance], cell].map((id) => {
      const size = netlist.library.cells[id];
      const response = gateResponse(size, driver - first, slew, this.load);
      const before = upstream ? upstream.resistance * inputLoad(size, input - first) : 0;
      return before + response.delay + repeaters.slewWeight * response.slew;
    });
    return present - other;
  }

  /** If the best buffer drove its whole load. */
  gainOfBuffer(): number {
    const gains = this.context.repeaters.models
      .filter(({ inverting }) => !inverting)
      .map(
        ({ inputCapacitance, intrinsic, resistance }) =>
          this.resistance * (this.load - inputCapacitance) - intrinsic - resistance * this.load,
      );
    return Math.max(0, ...gains);
  }
}

/** Averaged over rise and fall. */
export function meanResponse(timer: Timing, driver: PinId, load: number): { delay: number; slew: number } {
  return {
    delay: (timer.driverDelay(driver, RISE, load) + timer.driverDelay(driver, FALL, load)) / 2,
    slew: (timer.driverSlew(driver, RISE, load) + timer.driverSlew(driver, FALL, load)) / 2,
  };
}
