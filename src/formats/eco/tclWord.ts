/** One Tcl word that substitutes nothing. */
export function tclWord(text: string): string {
  return (
    text.replace(/[^\w/.]/g, (character) =>
      /[!-~]/.test(character) ? `\\${character}` : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ) || '{}'
  );
}

/** One Tcl word that is a list of these texts. */
export function tclList(texts: string[]): string {
  return texts.length === 1 && /^[\w/.]+$/.test(texts[0]) ? texts[0] : `{${texts.map(tclWord).join(' ')}}`;
}
