// Compares two DEF texts. It shares no code with Slackline's reader, so that it can check the exports.

export interface DefCell {
  master: string;
  /** Its lower left corner in DEF units, and its orientation. */
  x: number;
  y: number;
  orientation: string;
}

export interface DefNet {
  /** `cell pin`, sorted. */
  pins: string[];
  /** Empty where it has none. */
  wiring: string;
}

export interface DefContents {
  cells: Map<string, DefCell>;
  nets: Map<string, DefNet>;
}

export function parseDef(text: string): DefContents {
  const itemsOf = (section: string): string[][] =>
    new RegExp(`^${section} \\d+ ;([^]*?)^END ${section}`, 'm')
      .exec(text)![1]
      .split(';')
      .map((item) => item.trim().split(/\s+/))
      .filter(([dash]) => dash === '-');
  const cells = itemsOf('COMPONENTS').map(([, name, master, ...words]): [string, DefCell] => {
    const [x, y, , orientation] = words.slice(words.indexOf('(') + 1);
    return [name, { master, x: Number(x), y: Number(y), orientation }];
  });
  const nets = itemsOf('NETS').map(([, name, ...words]): [string, DefNet] => {
    const [connections] = words.join(' ').split('+');
    const pins = Array.from(connections.matchAll(/\( (\S+ \S+) \)/g), ([, pin]) => pin).sort();
    return [name, { pins, wiring: words.includes('ROUTED') ? words.slice(words.indexOf('ROUTED')).join(' ') : '' }];
  });
  return { cells: new Map(cells), nets: new Map(nets) };
}

export const isFillCell = ({ master }: DefCell): boolean => /fill|decap/i.test(master);

/** The names of the cells that are new, gone, resized or moved, without fill. */
export function changedCells(before: DefContents, after: DefContents): string[] {
  return [...new Set([...before.cells.keys(), ...after.cells.keys()])].filter((name) => {
    const [was, is] = [before.cells.get(name), after.cells.get(name)];
    return !isFillCell((was ?? is)!) && JSON.stringify(was) !== JSON.stringify(is);
  });
}

/** The nets that have other pins than before, or one on a changed cell. */
export function disturbedNets(before: DefContents, after: DefContents): string[] {
  const changed = new Set(changedCells(before, after));
  return [...after.nets]
    .filter(
      ([name, { pins }]) =>
        pins.join() !== before.nets.get(name)?.pins.join() || pins.some((pin) => changed.has(pin.split(' ')[0])),
    )
    .filter(([name, { pins }]) => pins.length > 1 || before.nets.get(name)?.wiring)
    .map(([name]) => name);
}

/** The nets whose wiring may miss a pin: it is not the input's, or not on the input's pins. */
export function staleRoutes(before: DefContents, after: DefContents): string[] {
  const disturbed = new Set(disturbedNets(before, after));
  return [...after.nets]
    .filter(([name, { wiring }]) => wiring && (disturbed.has(name) || wiring !== before.nets.get(name)?.wiring))
    .map(([name]) => name);
}
