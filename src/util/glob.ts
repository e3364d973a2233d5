/** A test for whole names. `*` is any run of characters and `?` any one; brackets are literal, as in bus bits. */
export function globMatcher(glob: string): (name: string) => boolean {
  if (!/[*?]/.test(glob)) return (name) => name === glob;
  // Backing up to the last star only keeps the time quadratic at worst; a regular expression's can explode.
  return (name) => {
    let inGlob = 0;
    let inName = 0;
    let star = -1;
    let starMatchEnd = 0;
    while (inName < name.length) {
      if (glob[inGlob] === '*') {
        star = inGlob++;
        starMatchEnd = inName;
      } else if (glob[inGlob] === '?' || glob[inGlob] === name[inName]) {
        inGlob++;
        inName++;
      } else if (star >= 0) {
        inGlob = star + 1;
        inName = ++starMatchEnd;
      } else {
        return false;
      }
    }
    while (glob[inGlob] === '*') inGlob++;
    return inGlob === glob.length;
  };
}
