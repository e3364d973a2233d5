import { stringify } from 'csv-stringify/sync';

/** Text that a spreadsheet would run as a formula gets a `'` in front. Numbers stay numbers. */
export function toCsv(rows: (string | number | null)[][]): string {
  const asText = (text: string): string => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text);
  return stringify(rows, { quoted_string: true, cast: { string: asText } });
}
