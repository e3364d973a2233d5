/** For a message: `a, b, c and 4 more`. */
export function someNames(names: string[], most = 5): string {
  const more = names.length > most ? ` and ${names.length - most} more` : '';
  return `${names.slice(0, most).join(', ')}${more}`;
}
