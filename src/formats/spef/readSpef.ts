import { InputError, type Warn } from '../../design/diagnostics.js';
import { Netlist, NetUse, NONE, type NetId } from '../../design/netlist.js';
import type { Parasitics } from '../../design/wires.js';
import { excerpt } from '../../util/excerpt.js';
import { END, scanFile } from '../input/scanner.js';
import type { SourceFile } from '../input/sourceFile.js';
import { readSpefNet } from './readSpefNet.js';
import { SpefWords } from './spefWords.js';

const OTHER_NETS = ['*R_NET', '*D_PNET', '*R_PNET'];

/** The parasitics of each net that the file and the netlist share, found by name or else by pins. */
export function readSpef(file: SourceFile, netlist: Netlist, warn: Warn): Map<NetId, Parasitics> {
  const matched = new Map<NetId, Parasitics>();
  const lists = { unmatched: [] as string[], mismatched: [] as string[], reduced: [] as string[] };
  scanFile(file, (scanner) => {
    const words = new SpefWords(scanner);
    if (words.keyword() !== '*SPEF') throw words.error('a SPEF file starts with *SPEF');
    words.readHeaderEntry('*SPEF');
    while (words.peek() !== END) {
      const keyword = words.keyword();
      if (keyword === '*D_NET') {
        const { name, parasitics } = readSpefNet(words, netlist);
        const named = netlist.findNet(name);
        const net =
          named === NONE ? (netlist.pinNet[parasitics.pin.find((pin) => pin !== NONE) ?? NONE] ?? NONE) : named;
        if (net === NONE) lists.unmatched.push(name);
        else if (!keepOwnPins(parasitics, net, netlist)) lists.mismatched.push(name);
        if (net !== NONE) matched.set(net, parasitics);
      } else if (OTHER_NETS.includes(keyword)) {
        if (keyword === '*R_NET') lists.reduced.push(words.canonical(words.word()));
        while (words.keyword() !== '*END');
      } else if (keyword[0] === '*') words.readHeaderEntry(keyword);
      else throw words.error(`expected *D_NET, but found ${excerpt(keyword)}`);
    }
    if (words.firstSpread !== null) {
      const message =
        'of each min:typ:max triplet, the typical value is used for setup and for hold; OpenSTA uses the first';
      warn({ code: 'SPEF_TRIPLETS', message, place: { file: file.name, line: words.firstSpread } });
    }
  });

  const place = { file: file.name };
  const report = (code: string, names: string[], what: string): void => {
    if (names.length > 0)
      warn({
        code,
        message: `${matched.size} nets match the design; ${names.length} ${what}, such as ${excerpt(names[0])}`,
        place,
      });
  };
  if (matched.size === 0) {
    const example = lists.unmatched.length > 0 ? `, such as ${excerpt(lists.unmatched[0])},` : '';
    throw new InputError('SPEF_MISMATCH', `none of its detailed nets${example} is in the design`, place);
  }
  const isWired = (net: NetId): boolean =>
    netlist.netUse[net] === NetUse.signal && netlist.pinNext[netlist.netFirstPin[net]] >= 0;
  report('SPEF_NET_UNKNOWN', lists.unmatched, 'are not in it');
  report('SPEF_PINS_DIFFER', lists.mismatched, 'lack some of their pins, which get no wire delay');
  report('SPEF_REDUCED_NET', lists.reduced, 'are reduced (*R_NET) and not read');
  report(
    'SPEF_NET_MISSING',
    netlist.netNames.filter((_, net) => !matched.has(net) && isWired(net)),
    'of the design are not in the file',
  );
  return matched;
}

/** Makes the pins of other nets plain nodes. False if the net has pins that the file lacks. */
function keepOwnPins({ pin }: Parasitics, net: NetId, netlist: Netlist): boolean {
  const missing = new Set(netlist.pinsOf(net));
  pin.forEach((each, node) => missing.delete(each) || (pin[node] = NONE));
  return missing.size === 0;
}
