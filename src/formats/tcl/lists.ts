import { excerpt } from '../../util/excerpt.js';
import { ScriptParser, TclError } from './parseScript.js';

export function parseList(text: string): string[] {
  if (!/[{"\\]/.test(text)) return text.split(/\s+/).filter((item) => item !== '');
  const parser = new ScriptParser(text);
  const items: string[] = [];
  for (parser.match(/(\s|\\\n)*/y); parser.at < text.length; parser.match(/(\s|\\\n)*/y)) {
    if (text[parser.at] === '{') {
      items.push(parser.braced());
      continue;
    }
    const plain = parser.match(/"/y) ? /[^"\\]*/y : /[^\s\\]*/y;
    let item = parser.match(plain);
    while (parser.match(plain.source.includes('"') ? /\\/y : /\\(?!\n)/y))
      item += parser.escape() + parser.match(plain);
    parser.match(/"/y);
    items.push(item);
  }
  return items;
}

export function formatList(items: string[]): string {
  return items.map(quote).join(' ');
}

function quote(item: string): string {
  if (item !== '' && !/[\s{}"\\[\]$;]/.test(item)) return item;
  let depth = 0;
  for (const [brace] of item.matchAll(/\\[^]|[{}]/g))
    if (depth >= 0) depth += brace === '{' ? 1 : brace === '}' ? -1 : 0;
  return depth === 0 && !item.endsWith('\\')
    ? `{${item}}`
    : item.replace(/[\s{}"\\[\]$;]/g, (special) => (special === '\n' ? '\\n' : `\\${special}`));
}

/** A position such as `2`, `end` or `end-1`. */
export function listIndex(text: string, length: number): number {
  const [, base, offset] = /^(end|[+-]?\d+)([+-]\d+)?$/.exec(text.trim()) ?? [];
  if (base === undefined) throw new TclError(`${excerpt(text)} is no index`);
  return (base === 'end' ? length - 1 : Number(base)) + Number(offset ?? 0);
}
