import { excerpt } from '../../util/excerpt.js';
import { globMatcher } from '../../util/glob.js';
import { integer, numeric } from './arithmetic.js';
import { Interpreter, withArity, type TclProcedure } from './interpreter.js';
import { formatList, listIndex, parseList } from './lists.js';
import { TclError } from './parseScript.js';

/** Lists, strings and arrays. */
export function valueCommands(tcl: Interpreter): [string, TclProcedure][] {
  const range = (first: string, last: string, length: number): [number, number] => {
    const start = Math.max(0, listIndex(first, length));
    return [start, Math.max(start, listIndex(last, length) + 1)];
  };
  const onList = (
    name: string,
    least: number,
    most: number,
    change: (items: string[], rest: string[]) => string[],
  ): [string, TclProcedure] =>
    withArity(name, least, most, ([list, ...rest]) => formatList(change(parseList(list), rest)));
  const affordable = (length: number): void => tcl.spend(length / 20);

  return [
    withArity('list', 0, Infinity, formatList),
    withArity('concat', 0, Infinity, (lists) =>
      lists
        .map((list) => list.trim())
        .filter(Boolean)
        .join(' '),
    ),
    withArity('llength', 1, 1, ([list]) => `${parseList(list).length}`),
    withArity('lindex', 1, Infinity, ([list, ...path]) =>
      path.reduce((inner, index) => {
        const items = parseList(inner);
        return items[listIndex(index, items.length)] ?? '';
      }, list),
    ),
    onList('lrange', 3, 3, (items, [first, last]) => items.slice(...range(first, last, items.length))),
    onList('lreverse', 1, 1, (items) => items.reverse()),
    onList('lreplace', 3, Infinity, (items, [first, last, ...added]) => {
      const [start, end] = range(first, last, items.length);
      return [...items.slice(0, start), ...added, ...items.slice(end)];
    }),
    onList('linsert', 2, Infinity, (items, [index, ...added]) => {
      const at = Math.max(0, listIndex(index, items.length + 1));
      return [...items.slice(0, at), ...added, ...items.slice(at)];
    }),
    withArity('lappend', 1, Infinity, ([name, ...added]) =>
      tcl.set(name, (tcl.find(name) ? `${tcl.find(name)} ` : '') + formatList(added)),
    ),
    withArity('lassign', 1, Infinity, ([list, ...names]) => {
      const items = parseList(list);
      names.forEach((name, at) => tcl.set(name, items[at] ?? ''));
      return formatList(items.slice(names.length));
    }),
    withArity('lsearch', 2, Infinity, search),
    withArity('lsort', 1, Infinity, sort),
    withArity('append', 1, Infinity, ([name, ...added]) => tcl.set(name, (tcl.find(name) ?? '') + added.join(''))),
    withArity('join', 1, 2, ([list, separator = ' ']) => {
      affordable(list.length * separator.length);
      return parseList(list).join(separator);
    }),
    withArity('split', 1, 2, ([text, separators = ' \t\n']) => {
      affordable(text.length * separators.length);
      return formatList(
        text === ''
          ? []
          : separators === ''
            ? Array.from(text)
            : Array.from(separators).reduce((parts, each) => parts.flatMap((part) => part.split(each)), [text]),
      );
    }),
    withArity('format', 1, Infinity, format),
    withArity('string', 2, 4, ([what, ...args]) => {
      const [first, second = '', third = ''] = args;
      if (what === 'map' || what === 'match') affordable(first.length * second.length);
      if (what === 'range') return first.slice(...range(second, third, first.length));
      if (!Object.hasOwn(STRING_COMMANDS, what) || (args.length > 2 && first[0] === '-'))
        throw new TclError(`this form of "string ${what}" is not supported`);
      return STRING_COMMANDS[what](first, second);
    }),
    withArity('array', 2, 3, ([what, name, list = '']) => {
      const [variables, key] = tcl.scopeOf(name);
      affordable(variables.size);
      const names = [...variables.keys()]
        .filter((each) => each.startsWith(`${key}(`))
        .map((each) => each.slice(key.length + 1, -1));
      if (what === 'set')
        return parseList(list).forEach(
          (item, at, items) => at % 2 === 0 && tcl.set(`${name}(${item})`, items[at + 1] ?? ''),
        );
      if (what === 'names') return formatList(names.filter(globMatcher(list || '*')));
      if (what === 'get') return formatList(names.flatMap((each) => [each, tcl.get(`${name}(${each})`)]));
      if (what === 'size' || what === 'exists') return `${what === 'size' ? names.length : Math.min(1, names.length)}`;
      throw new TclError(`"array ${what}" is not supported`);
    }),
  ];
}

const STRING_COMMANDS: Record<string, (first: string, second: string) => string> = {
  length: (text) => `${text.length}`,
  index: (text, at) => text[listIndex(at, text.length)] ?? '',
  equal: (a, b) => `${Number(a === b)}`,
  compare: (a, b) => `${a < b ? -1 : Number(a > b)}`,
  first: (part, text) => `${text.indexOf(part)}`,
  last: (part, text) => `${text.lastIndexOf(part)}`,
  match: (glob, text) => `${Number(globMatcher(glob.replace(/\\(.)/g, '$1'))(text))}`,
  tolower: (text) => text.toLowerCase(),
  toupper: (text) => text.toUpperCase(),
  trim: (text, characters) => {
    const kept = (character: string): boolean => !(characters || ' \t\n').includes(character);
    const all = Array.from(text);
    return all.slice(Math.max(0, all.findIndex(kept)), all.findLastIndex(kept) + 1).join('');
  },
  map: (pairs, text) => {
    const items = parseList(pairs);
    let mapped = '';
    for (let at = 0; at < text.length;) {
      const found = items.findIndex((key, index) => index % 2 === 0 && key !== '' && text.startsWith(key, at));
      mapped += found < 0 ? text[at] : (items[found + 1] ?? '');
      at += found < 0 ? 1 : items[found].length;
    }
    return mapped;
  },
};

function flagsOf(command: string, flags: string[], known: string[]): Set<string> {
  const other = flags.find((flag) => !known.includes(flag));
  if (other !== undefined) throw new TclError(`${command} ${excerpt(other)} is not supported`);
  return new Set(flags);
}

function search(args: string[]): string {
  const flags = flagsOf('lsearch', args.slice(0, -2), ['-exact', '-glob', '-all', '-inline', '-not']);
  const [items, pattern] = [parseList(args.at(-2)!), args.at(-1)!];
  const matches = flags.has('-exact') ? (item: string): boolean => item === pattern : globMatcher(pattern);
  const found = [...items.keys()]
    .filter((at) => matches(items[at]) !== flags.has('-not'))
    .map((at) => (flags.has('-inline') ? items[at] : `${at}`));
  return flags.has('-all') ? formatList(found) : (found[0] ?? (flags.has('-inline') ? '' : '-1'));
}

function sort(args: string[]): string {
  const flags = flagsOf('lsort', args.slice(0, -1), [
    '-ascii',
    '-integer',
    '-real',
    '-increasing',
    '-decreasing',
    '-unique',
  ]);
  const items = parseList(args.at(-1)!);
  const sorted = (flags.has('-unique') ? [...new Set(items)] : items).sort();
  if (flags.has('-integer') || flags.has('-real')) sorted.sort((a, b) => Number(numeric(a)) - Number(numeric(b)));
  return formatList(flags.has('-decreasing') ? sorted.reverse() : sorted);
}

function format([pattern, ...values]: string[]): string {
  return pattern.replace(
    /%([-0]?)(\d{0,3})(?:\.(\d{1,2}))?(.?)/g,
    (_, flag: string, width: string, digits: string | undefined, kind: string) => {
      if (kind === '%') return '%';
      const value = values.shift();
      if (value === undefined || !/[sdf]/.test(kind))
        throw new TclError(`format needs a value for each of %s, %d and %f, and takes no other field`);
      const text =
        kind === 's' ? value : kind === 'd' ? `${integer(value)}` : Number(numeric(value)).toFixed(Number(digits ?? 6));
      return flag === '-' ? text.padEnd(Number(width)) : text.padStart(Number(width), flag || ' ');
    },
  );
}
