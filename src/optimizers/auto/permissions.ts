import { repeaterOf } from '../../design/cellClasses.js';
import { hasAnyRealWires, isExtracted } from '../../design/design.js';
import type { Cell } from '../../design/library.js';
import { namedPins } from '../../design/namedPins.js';
import { NONE, type CellId, type InstanceId, type NetId, type PinId } from '../../design/netlist.js';
import type { Workspace } from '../workspace.js';

/** What a sketch would add to the design. */
export interface Spending {
  /** µm². */
  area: number;
  repeaters: number;
}

/** The kinds of change that a run may make. */
export interface Switches {
  buffering: boolean;
  unbuffering: boolean;
  sizing: boolean;
  sizeRegisters: boolean;
  pinSwaps: boolean;
}

/** All that `auto` may and may not do: protections, the switches of its moves, and budgets. */
export class Permissions {
  /** Those that a constraint names or a diode protects must stay what and where they are in the netlist. */
  private readonly named: Set<PinId>;

  constructor(
    private readonly work: Workspace,
    readonly switches: Switches,
  ) {
    this.named = new Set([...namedPins(work.original), ...work.rules.gatesOfDiodes.values()]);
  }

  /** Two ports cannot be told apart in a netlist, so a net with both stays whole. */
  mayRewire(net: NetId): boolean {
    return this.work.rules.reasonToSkip(net) === null && this.portsOn(net) < 2;
  }

  /** Whether a repeater may be rebuilt as a part of the tree that drives it. */
  mayRemove(repeater: InstanceId, input: PinId, output: PinId): boolean {
    const { netlist, design, rules } = this.work;
    const ruleAt = (pin: PinId): string | undefined => design.wireRuleOf.get(netlist.netNames[netlist.pinNet[pin]]);
    return (
      (this.switches.unbuffering || this.work.isAdded(repeater)) &&
      rules.mayChange(repeater) &&
      this.mayRewire(netlist.pinNet[output]) &&
      ruleAt(input) === ruleAt(output) &&
      !this.named.has(input) &&
      !this.named.has(output)
    );
  }

  /** The cells that an instance may have, its `present` one first. A barred cell that the design came with may stay. */
  cellsFor(instance: InstanceId, present: CellId): CellId[] {
    const { work } = this;
    if (instance === NONE || !work.rules.mayChange(instance)) return [present];
    if (!this.maySize(work.netlist.library.cells[present])) return [present];
    const own = work.isAdded(instance) ? present : work.original.netlist.instanceCell[instance];
    const cells = [present];
    for (const other of work.sizesOf(own)) if (other !== present) cells.push(other);
    if (!cells.includes(own)) cells.push(own);
    return cells;
  }

  /** Repeaters may always be resized. */
  maySize(cell: Cell): boolean {
    return cell.storage === null ? this.switches.sizing || repeaterOf(cell) !== null : this.switches.sizeRegisters;
  }

  maySwap(pin: PinId): boolean {
    return this.switches.pinSwaps && this.work.rules.mayChange(this.work.netlist.pinOwner[pin]) && !this.named.has(pin);
  }

  /** For a cell that the input has in no legal place. */
  mayLegalize(instance: InstanceId): boolean {
    return this.work.rules.mayChange(instance) && this.work.rules.isSelected(instance, 'some');
  }

  /** To make room for another cell. Only a search that `pricesWires` may make a net lose its own for that. */
  mayPush(instance: InstanceId, pricesWires = false): boolean {
    const { netlist, design, rules } = this.work;
    if (!rules.mayChange(instance) || !rules.isSelected(instance, 'every')) return false;
    if (pricesWires || (design.routes.size === 0 && !hasAnyRealWires(design))) return true;
    return !netlist.netsOfInstance(instance).some((net) => isExtracted(design, net) || design.routes.has(net));
  }

  /** Whether the budgets allow `more` on top of what is `spent`. Giving back is always allowed. */
  maySpend(spent: Spending, more: Spending): boolean {
    return this.work.budget.allows(
      more.area > 0 ? spent.area + more.area : -Infinity,
      more.repeaters > 0 ? spent.repeaters + more.repeaters : -Infinity,
    );
  }

  isWithinBudgets(): boolean {
    return this.work.budget.allows();
  }

  portsOn(net: NetId): number {
    const { netlist } = this.work;
    let ports = 0;
    for (let pin = netlist.netFirstPin[net]; pin !== NONE; pin = netlist.pinNext[pin]) if (netlist.isPort(pin)) ports++;
    return ports;
  }
}
