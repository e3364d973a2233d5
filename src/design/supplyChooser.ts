import { groupBy } from '../util/groupBy.js';
import { leastBy } from '../util/leastBy.js';
import { isOrdinary, repeaterOf } from './cellClasses.js';
import type { Design } from './design.js';
import { NONE, PlacementStatus, type InstanceId } from './netlist.js';

/** A supply pin and its net, by name. */
export type Hookup = [pin: string, net: string];

/** The supply connections that a file gave. */
export interface GivenSupplies {
  /** The names of all supply pins that are connected anywhere. */
  pins: string[];
  netOf(instance: InstanceId, pin: string): string | undefined;
}

/** The cells that have one supply pin connected. */
interface Donors {
  all: InstanceId[];
  hasOneNet: boolean;
  /** Whether the pin is connected on cells whose library leaves it out. */
  isUndeclared: boolean;
  byRow?: Map<string, InstanceId[]>;
}

/**
 * Supplies a new cell as its neighbours are supplied. Where those differ, the nearest in its row and region decides,
 * since they share their rails; without a placement, its driver does.
 */
export class SupplyChooser {
  private readonly donors = new Map<string, Donors>();

  constructor(
    private readonly design: Design,
    private readonly given: GivenSupplies,
  ) {}

  hookupsOf(instance: InstanceId): Hookup[] {
    const { supplyPins } = this.design.netlist.cellOf(instance);
    return this.given.pins.flatMap((pin): Hookup[] => {
      if (!supplyPins.includes(pin) && !this.donorsOf(pin).isUndeclared) return [];
      const net = this.given.netOf(instance, pin) ?? this.neighboursNet(instance, pin);
      return net === undefined ? [] : [[pin, net]];
    });
  }

  private neighboursNet(instance: InstanceId, pin: string): string | undefined {
    const { netlist, regionOf } = this.design;
    const donors = this.donorsOf(pin);
    if (donors.all.length === 0) return undefined;
    if (donors.hasOneNet) return this.given.netOf(donors.all[0], pin);
    if (netlist.instanceStatus[instance] === PlacementStatus.unplaced)
      return this.driversNet(instance, pin) ?? this.given.netOf(donors.all[0], pin);
    const { instanceX: x, instanceY: y, instanceNames } = netlist;
    const rowOf = (each: InstanceId): string => `${y[each]} ${regionOf.get(instanceNames[each]) ?? ''}`;
    const isAlike = (each: InstanceId): boolean =>
      regionOf.get(instanceNames[each]) === regionOf.get(instanceNames[instance]);
    const near = (donors.byRow ??= groupBy(donors.all, rowOf)).get(rowOf(instance)) ?? donors.all.filter(isAlike);
    const distance = (each: InstanceId): number => Math.abs(x[each] - x[instance]) + Math.abs(y[each] - y[instance]);
    return this.given.netOf(leastBy(near.length > 0 ? near : donors.all, distance), pin);
  }

  /** That of the nearest cell upstream that has the pin connected. */
  private driversNet(instance: InstanceId, pin: string): string | undefined {
    const { netlist } = this.design;
    const chain = new Set([instance]);
    for (const each of chain) {
      const [own, repeater] = [this.given.netOf(each, pin), repeaterOf(netlist.cellOf(each))];
      if (own !== undefined || !repeater) return own;
      const net = netlist.pinNet[netlist.instanceFirstPin[each] + repeater.input];
      for (const other of net === NONE ? [] : netlist.pinsOf(net))
        if (!netlist.isPort(other) && netlist.canDrive(other)) chain.add(netlist.pinOwner[other]);
    }
    return undefined;
  }

  private donorsOf(pin: string): Donors {
    let donors = this.donors.get(pin);
    if (!donors) {
      const { netlist } = this.design;
      const connected = [...netlist.instanceNames.keys()].filter(
        (each) => netlist.instanceCell[each] !== NONE && this.given.netOf(each, pin) !== undefined,
      );
      // A macro or a level shifter may be on any supply, wherever it stands.
      const ordinary = connected.filter((each) => isOrdinary(netlist.cellOf(each)));
      const all = ordinary.length > 0 ? ordinary : connected;
      donors = {
        all,
        hasOneNet: new Set(all.map((each) => this.given.netOf(each, pin))).size === 1,
        isUndeclared: ordinary.some(
          (each) => netlist.cellOf(each).library !== null && !netlist.cellOf(each).supplyPins.includes(pin),
        ),
      };
      this.donors.set(pin, donors);
    }
    return donors;
  }
}
