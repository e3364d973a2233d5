/** A user's text in quotes, short and on one line, for a message. */
export function excerpt(text: string): string {
  const shown = text.length > 80 ? `${text.slice(0, 77)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, ' ')}"`;
}
