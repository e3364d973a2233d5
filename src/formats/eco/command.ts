import type { Netlist, PinId } from '../../design/netlist.js';
import { plain } from './fingerprint.js';
import { tclWord } from './tclWord.js';

/** One line for each, since OpenSTA's `source` parses an unfinished command again with every line. */
export function command(name: string, ...words: string[]): string {
  return `${[`slackline::${name}`, ...words].join(' ')}\n`;
}

/** How the script refers to something that it has found in the tool. */
export function key(name: string): string {
  return tclWord(plain(name));
}

export function pinWords(netlist: Netlist, pins: PinId[]): string[] {
  return pins.map((pin) => key(netlist.pinName(pin)));
}
