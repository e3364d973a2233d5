import { isDeepStrictEqual } from 'node:util';
import { isExtracted, type Design } from '../../design/design.js';
import { NONE, type NetId, type Netlist, type PinId } from '../../design/netlist.js';
import type { Parasitics, Route } from '../../design/wires.js';
import type { NetUse } from '../generated/client.js';
import { shortHash } from '../hashes.js';
import { encodePlainData } from '../packing/plainData.js';

/** `cell` is null for a port, and `x` and `y` are null where the pin is not placed. */
export type StoredPin = [name: string, cell: string | null, drives: 0 | 1, x: number | null, y: number | null];

export interface NetContent {
  name: string;
  hash: string;
  use: NetUse;
  pinCount: number;
  span: number;
  /** `StoredPin`s by name, as JSON. */
  pins: string;
}

const USES: NetUse[] = ['SIGNAL', 'SUPPLY', 'ZERO', 'ONE'];

/** A net in terms of names and places alone, so that its hash is the same in any design that has it, whatever its ids. */
export function describeNet(design: Design, net: NetId): NetContent {
  const { netlist } = design;
  const name = netlist.netNames[net];
  const use = USES[netlist.netUse[net]];
  const storedPins = netlist.pinsOf(net).map((pin) => describePin(netlist, pin));
  storedPins.sort(([a], [b]) => (a < b ? -1 : 1));
  const pins = JSON.stringify(storedPins);
  const hash = shortHash(`${name}\n${use}\n${pins}\n${wiringHash(design, net)}`);
  return { name, hash, use, pinCount: storedPins.length, span: spanOf(storedPins), pins };
}

function describePin(netlist: Netlist, pin: PinId): StoredPin {
  const cell = netlist.isPort(pin) ? null : netlist.cellOf(netlist.pinOwner[pin]).name;
  const drives = netlist.canDrive(pin) ? 1 : 0;
  return [netlist.pinName(pin), cell, drives, rounded(netlist.pinX(pin)), rounded(netlist.pinY(pin))];
}

/** To a picometre, which drops the noise of adding an offset to a position. */
function rounded(microns: number): number | null {
  return Number.isNaN(microns) ? null : Math.round(microns * 1e6) / 1e6;
}

function spanOf(pins: StoredPin[]): number {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [, , , x, y] of pins) {
    if (x === null || y === null) continue;
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return left > right ? 0 : rounded(right - left + top - bottom)!;
}

/** It names only the scenes in which the net is extracted otherwise than in the first. */
export function wiringHash(design: Design, net: NetId): string {
  const { netlist, routes, parasitics, verbatim, scenes = [] } = design;
  const text = verbatim.wiring.get(netlist.netNames[net]);
  if (!routes.has(net) && !isExtracted(design, net) && text === undefined) return '';
  const named = (part: Route | Parasitics | undefined): unknown =>
    part && { ...part, pin: Array.from(part.pin, (pin) => (pin === NONE ? null : netlist.pinName(pin))) };
  const others = scenes
    .filter(({ wiring }) => wiring && !isDeepStrictEqual(wiring.parasitics.get(net), parasitics.get(net)))
    .map(({ name, wiring }) => [name, named(wiring!.parasitics.get(net))]);
  return shortHash(encodePlainData([named(routes.get(net)), named(parasitics.get(net)), text, ...others]));
}
