import { Netlist, NONE, type PinId } from '../../design/netlist.js';
import type { Parasitics } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import { SpefWords } from './spefWords.js';

export interface SpefNet {
  name: string;
  /** Its pins are those that the netlist has by name, on whatever net. */
  parasitics: Parasitics;
}

/** From after `*D_NET` to after its `*END`. Coupling capacitance goes to ground. */
export function readSpefNet(words: SpefWords, netlist: Netlist): SpefNet {
  const spelling = words.word();
  const total = words.value('*C_UNIT');
  const nodes = new Map<string, number>();
  const pins: PinId[] = [];
  const grounded: number[] = [];
  const couplings: [string, string, number][] = [];
  const branches: { from: number; to: number; resistance: number; inductance: number }[] = [];
  const nodeOf = (name: string): number => {
    let node = nodes.get(name);
    if (node === undefined) {
      nodes.set(name, (node = pins.push(NONE) - 1));
      grounded.push(0);
    }
    return node;
  };

  let hasCapacitors = false;
  for (let keyword = words.keyword(); keyword !== '*END'; keyword = words.keyword()) {
    if (keyword === '*D_NET') throw words.error(`the net ${excerpt(spelling)} has no *END`);
    if (keyword === '*P' || keyword === '*I') {
      const name = words.word();
      const node = nodeOf(name);
      pins[node] = keyword === '*P' ? netlist.findPort(words.canonical(name)) : findPin(words, netlist, name);
    }
    while (!words.atKeyword()) {
      words.word();
      if (keyword === '*CAP') {
        const name = words.word();
        const value = words.optionalValue('*C_UNIT');
        hasCapacitors = true;
        if (Number.isNaN(value)) couplings.push([name, words.word(), words.value('*C_UNIT')]);
        else {
          const node = nodeOf(name);
          grounded[node] += value;
        }
      } else if (keyword === '*RES' || keyword === '*INDUC') {
        const [from, to] = [nodeOf(words.word()), nodeOf(words.word())];
        const value = words.value(keyword === '*RES' ? '*R_UNIT' : '*L_UNIT');
        branches.push({
          from,
          to,
          resistance: keyword === '*RES' ? value : 0,
          inductance: keyword === '*RES' ? 0 : value,
        });
      }
    }
  }

  for (const [first, second, value] of couplings) {
    const isOwn = (name: string): boolean => nodes.has(name) || name.startsWith(spelling + words.delimiter);
    // Between two points of one net, it sees no change of voltage.
    if (isOwn(first) && isOwn(second)) continue;
    const node = nodeOf(isOwn(second) ? second : first);
    grounded[node] += value;
  }
  if (!hasCapacitors && grounded.length > 0) grounded[0] = total;
  return {
    name: words.canonical(spelling),
    parasitics: {
      pin: Int32Array.from(pins),
      capacitance: Float64Array.from(grounded),
      from: Int32Array.from(branches, ({ from }) => from),
      to: Int32Array.from(branches, ({ to }) => to),
      resistance: Float64Array.from(branches, ({ resistance }) => resistance),
      inductance: branches.some(({ inductance }) => inductance > 0)
        ? Float64Array.from(branches, ({ inductance }) => inductance)
        : null,
    },
  };
}

function findPin(words: SpefWords, netlist: Netlist, spelling: string): PinId {
  let at = spelling.lastIndexOf(words.delimiter);
  while (at > 0 && spelling[at - 1] === '\\' && spelling[at - 2] !== '\\')
    at = spelling.lastIndexOf(words.delimiter, at - 1);
  if (at < 0) return NONE;
  const instance = netlist.findInstance(words.canonical(spelling.slice(0, at)));
  return instance === NONE ? NONE : netlist.findInstancePin(instance, words.canonical(spelling.slice(at + 1)));
}
