import { FALL, RISE, type PerEdge } from '../../design/minMax.js';
import { NONE, type CellId, type PinId } from '../../design/netlist.js';
import { fitGate, inputLoad, lineThrough, loadAtSlew, type LinearGate } from '../../design/repeaterLibrary.js';
import type { Workspace } from '../workspace.js';
import { LEAST_LOAD, meanResponse } from './stage.js';

/** A driver's line is fitted below this many of the largest repeater's inputs. Chosen by trial. */
const MOST_INPUTS = 2;

/** What a search needs of a gate's output. */
export type Drive = Pick<DriverModel, 'intrinsic' | 'resistance' | 'maxLoad'>;

export interface DriverModel extends LinearGate {
  /** NONE for a port. */
  cell: CellId;
  /** µm² more than the present cell. */
  area: number;
  maxLoad: number;
}

/**
 * A driver as straight lines, averaged over rise and fall, with how much later than that each edge is. Another size
 * also pays for what its input costs the gate before it.
 */
export function driverModels(
  work: Workspace,
  pin: PinId,
  slewLimit: number,
  withSizes: boolean,
): { drivers: DriverModel[]; edgeOffsets: PerEdge } {
  const { netlist, timer, violations } = work;
  const { slewWeight, typicalSlew, models } = work.repeaters;
  const heaviestInput = models.reduce((most, model) => Math.max(most, model.inputCapacitance), 1);
  const load = Math.max(LEAST_LOAD, Math.min(timer.load(pin, RISE), MOST_INPUTS * heaviestInput));
  const onEdge = (edge: number): number =>
    timer.driverDelay(pin, edge, load) + slewWeight * timer.driverSlew(pin, edge, load);
  const offset = (onEdge(RISE) - onEdge(FALL)) / 2;
  const line = lineThrough(load / 4, load, (at) => meanResponse(timer, pin, at), slewWeight);
  const instance = netlist.isPort(pin) ? NONE : netlist.pinOwner[pin];
  const cell = instance === NONE ? NONE : netlist.instanceCell[instance];
  const maxLoad = Math.min(violations.limits.capacitance(pin), loadAtSlew(line, slewLimit));
  const drivers = [{ ...line, cell, area: 0, maxLoad }];
  if (!withSizes || instance === NONE || !work.rules.mayChange(instance))
    return { drivers, edgeOffsets: [offset, -offset] };

  const { cells } = netlist.library;
  const first = netlist.instanceFirstPin[instance];
  const [critical] = timer.graph
    .arcsInto(pin)
    .map((arc) => arc.pin)
    .sort((a, b) => timer.pinSlack(a) - timer.pinSlack(b) || 0);
  const upstream =
    critical === undefined || timer.graph.isClock(critical)
      ? undefined
      : timer.graph.driversOf(netlist.pinNet[critical]).at(0);
  const upstreamLoad = upstream === undefined ? 0 : Math.max(LEAST_LOAD, timer.load(upstream, RISE));
  const upstreamResistance =
    upstream === undefined
      ? 0
      : lineThrough(upstreamLoad, 2 * upstreamLoad, (at) => meanResponse(timer, upstream, at), slewWeight).resistance;
  const present = fitGate(cells[cell], pin - first, typicalSlew, slewWeight);
  for (const size of work.sizesOf(cell).filter((each) => each !== cell)) {
    const other = fitGate(cells[size], pin - first, typicalSlew, slewWeight);
    const moreInput =
      upstream === undefined ? 0 : inputLoad(cells[size], critical - first) - inputLoad(cells[cell], critical - first);
    const limit = Math.min(
      cells[size].pins[pin - first].maxCapacitance ?? Infinity,
      violations.limits.constrained('capacitance', pin),
    );
    drivers.push({
      ...other,
      intrinsic: line.intrinsic + other.intrinsic - present.intrinsic + upstreamResistance * moreInput,
      resistance: present.resistance > 0 ? (line.resistance * other.resistance) / present.resistance : other.resistance,
      cell: size,
      area: cells[size].area - cells[cell].area,
      maxLoad: Math.min(limit, loadAtSlew(other, slewLimit)),
    });
  }
  return { drivers, edgeOffsets: [offset, -offset] };
}
