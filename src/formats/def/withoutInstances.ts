export const ITEM = /(?<=;)\s*-\s[^;]*;/g;

/** A kept section without its mentions of removed instances, given as they are spelled: these would make it invalid. */
export function withoutInstances(section: string, text: string, removed: Set<string>): string {
  if (removed.size === 0) return text;
  if (section === 'SCANCHAINS') {
    // + ORDERED member ( IN pin ) ( OUT pin ) member ...
    return text.replace(/(\+\s*(?:ORDERED|FLOATING))([^+;]*)/gi, (_, start: string, members: string) => {
      const left = withoutWords(members, removed);
      return left.trim() === '' ? left : start + left;
    });
  }
  // Such an item belongs to one instance: `- instance pin ...`, or `- LAYER name + COMPONENT instance ...`.
  const owner = section === 'BLOCKAGES' ? /\+\s*COMPONENT\s+(\S+)/i : /-\s+(\S+)/;
  let dropped = 0;
  const rest = text.replace(ITEM, (item) => {
    if (!removed.has(owner.exec(item)?.[1] ?? '')) return item;
    dropped++;
    return '';
  });
  return rest.replace(/\d+/, (count) => `${Math.max(0, Number(count) - dropped)}`);
}

/** A word takes the brackets that follow it along. */
function withoutWords(text: string, words: Set<string>): string {
  return text.replace(/\s(\S+)(?:\s+\([^()]*\))*/g, (whole, word: string) => (words.has(word) ? '' : whole));
}
