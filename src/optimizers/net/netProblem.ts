import { layersOfNet } from '../../design/layersOfNet.js';
import { FALL, RISE } from '../../design/minMax.js';
import { NONE, type NetId, type PinId } from '../../design/netlist.js';
import type { RepeaterModel } from '../../design/repeaterLibrary.js';
import { layerModel, type LayerModel } from '../../design/wires.js';
import { repeaterHomes, type Home } from '../../layout/homes.js';
import type { Workspace } from '../workspace.js';
import { driverModels, type DriverModel } from './driverModels.js';

export interface SinkModel {
  pin: PinId;
  /** µm. */
  x: number;
  y: number;
  /** fF. */
  capacitance: number;
  /** ps after the driver's input switches; Infinity where the sink is not constrained. */
  required: number;
  slewLimit: number;
}

/** One net as the literature sees it: a driver, sinks with loads and deadlines, and linear repeaters. */
export interface NetProblem {
  net: NetId;
  name: string;
  driverPin: PinId;
  x: number;
  y: number;
  /** The present driver, and then its other sizes if they may be used. */
  drivers: DriverModel[];
  sinks: SinkModel[];
  repeaters: RepeaterModel[];
  /** The fences that its repeaters may stand in. */
  homes: readonly Home[];
  /** Whether a repeater could stand on a point. */
  isOpen: (x: number, y: number) => boolean;
  /** As in `design.wires`; an estimate lies on `defaultLayer`. */
  layers: LayerModel[];
  defaultLayer: number;
}

/**
 * The problem of a driver and the given sinks, which may lie behind repeaters, with the timer's present required
 * times. A net that is not placed lies on one point.
 */
export function netProblem(
  work: Workspace,
  driverPin: PinId,
  sinkPins = work.netlist.pinsOf(work.netlist.pinNet[driverPin]).filter((pin) => pin !== driverPin),
  sizeDriver = false,
): NetProblem {
  const { netlist, timer, repeaters, design } = work;
  const { slewWeight } = repeaters;
  const { limits } = work.violations;
  const slewLimit = sinkPins.reduce((least, pin) => Math.min(least, limits.slew(pin)), limits.slew(driverPin));
  const { drivers, edgeOffsets } = driverModels(work, driverPin, slewLimit, sizeDriver);
  const starts = [RISE, FALL].map((edge) => timer.arrival(driverPin, edge) - timer.driverDelay(driverPin, edge));
  const requiredAt = (pin: PinId, edge: number): number => {
    const time = timer.required(pin, edge) + slewWeight * timer.slew(pin, edge) - starts[edge] - edgeOffsets[edge];
    return Number.isNaN(time) ? Infinity : time;
  };
  const sinks = sinkPins.map((pin) => ({
    pin,
    x: netlist.pinX(pin) || 0,
    y: netlist.pinY(pin) || 0,
    capacitance: (timer.pinCapacitance(pin, RISE) + timer.pinCapacitance(pin, FALL)) / 2,
    required: Math.min(requiredAt(pin, RISE), requiredAt(pin, FALL)),
    slewLimit: limits.slew(pin),
  }));
  const ownNet = driverPin < work.original.netlist.pinCount ? work.original.netlist.pinNet[driverPin] : NONE;
  const net = ownNet === NONE ? netlist.pinNet[driverPin] : ownNet;
  const homes = repeaterHomes(design, [driverPin, ...sinkPins]);
  return {
    net,
    name: netlist.netNames[net],
    driverPin,
    x: netlist.pinX(driverPin) || 0,
    y: netlist.pinY(driverPin) || 0,
    drivers,
    sinks,
    repeaters: repeaters.models,
    homes,
    isOpen: (x, y) => !work.sites.isBlocked(x, y, homes),
    layers: layersOfNet(design, netlist.pinNet[driverPin]).map(layerModel),
    defaultLayer: design.wires.signalLayer,
  };
}

/** The indices of the repeaters that do not invert. */
export function buffersOf(repeaters: Pick<RepeaterModel, 'inverting'>[]): number[] {
  return [...repeaters.keys()].filter((index) => !repeaters[index].inverting);
}

/** The same net, with each inverter barred from driving anything. */
export function withoutInverters(problem: NetProblem): NetProblem {
  return { ...problem, repeaters: problem.repeaters.map((each) => (each.inverting ? { ...each, maxLoad: -1 } : each)) };
}
