import { excerpt } from '../../util/excerpt.js';
import type { WordReader } from './wordReader.js';

/** Words that mean something where a DEF has a name. */
const RESERVED = /^([-+]|PIN|VPIN|MUSTJOIN)$/i;

/** Converts between a LEF's or DEF's spelling of names and the canonical one: no escapes, `/` and `[]`. */
export class Naming {
  constructor(
    readonly divider = '/',
    readonly busBits = '[]',
  ) {}

  canonical(spelling: string): string {
    const { divider, busBits } = this;
    if (divider === '/' && busBits === '[]')
      return spelling.includes('\\') ? spelling.replace(/\\(.)/gs, '$1') : spelling;
    return spelling.replace(/\\?./gs, (part) => {
      if (part.length === 2) return part[1];
      return part === divider ? '/' : part === busBits[0] ? '[' : part === busBits[1] ? ']' : part;
    });
  }

  /** Brackets are escaped, but for an index at the end of a name that may be a bus's bit. */
  spell(name: string, mayBeBit: boolean): string {
    const { divider, busBits } = this;
    if (RESERVED.test(name)) return `\\${name}`;
    if (divider === '/' && busBits === '[]' && !/[^\w/$.]/.test(name)) return name;
    const index = mayBeBit ? /\[(-?\d+)\]$/.exec(name) : null;
    const stem = name.slice(0, index?.index).replace(/./gs, (character) => {
      if (character === '/') return divider;
      // No escape can keep a line end inside a word.
      if (character === '\n' || character === '\r' || character === '\0') return '_';
      return character <= ' ' || `\\[]();#"*${divider}${busBits}`.includes(character) ? `\\${character}` : character;
    });
    return index ? `${stem}${busBits[0]}${index[1]}${busBits[1]}` : stem;
  }

  /** Whether a spelling ends in an index only because its brackets are escaped. */
  isEscapedBit(spelling: string): boolean {
    return /\[-?\d+\]$/.test(this.canonical(spelling)) && spelling.at(-2) === '\\';
  }

  /** A spelling that `spell` would not give back; else nothing. One that was in quotes cannot be written bare. */
  unusual(spelling: string, name: string, mayBeBit: boolean): string {
    return this.spell(name, mayBeBit) === spelling || /^[#"]|[\0- ;]/.test(spelling) ? '' : spelling;
  }
}

/** The naming that holds after a DIVIDERCHAR or BUSBITCHARS statement, whose keyword is read already. */
export function readNaming(words: WordReader, keyword: string, { divider, busBits }: Naming): Naming {
  const value = words.word();
  const naming = keyword === 'DIVIDERCHAR' ? new Naming(value, busBits) : new Naming(divider, value);
  if (naming.divider.length !== 1 || naming.busBits.length !== 2)
    throw words.error(`${keyword} cannot be ${excerpt(value)}`);
  words.endStatement();
  return naming;
}
