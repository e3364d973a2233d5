import { Command } from 'commander';
import { formatWarning, type Warning } from '../../design/diagnostics.js';
import { failedChecks, isConstrained, meetsTiming } from '../../evaluation/failedChecks.js';
import { METRICS, type MetricName, type Metrics } from '../../evaluation/metrics.js';

/** A fault in how the command was typed: exit code 2. */
export class UsageError extends Error {}

/** A user's names must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function note(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

const printed = new Map<string, Warning>();

/** A revision and its solution may carry the same warning; it is printed once. */
export function printWarning(warning: Warning): void {
  const text = formatWarning(warning);
  if (!printed.has(text)) note(`Warning: ${text}`);
  printed.set(text, warning);
}

export function printedWarnings(): Warning[] {
  return [...printed.values()];
}

/** What a command has to say, for programs and for people. */
export interface Answer {
  json: unknown;
  text: string;
}

/** Gives a command `--json`, and prints its answer. The action gets the arguments and then the options. */
export function answering<Args extends unknown[]>(
  command: Command,
  action: (...args: Args) => Promise<Answer> | Answer,
): Command {
  return command.option('--json', 'print one JSON value').action(async (...args: unknown[]) => {
    const { json, text } = await action(...(args as Args));
    process.stdout.write(`${command.opts().json ? JSON.stringify(json, null, 2) : printable(text)}\n`);
  });
}

export type TableCell = string | number | null | undefined;

/** Numbers are rounded and stand to the right. */
export function table(header: string[], rows: TableCell[][]): string {
  const texts = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : (cell ?? '-').replaceAll('\n', ' '))),
  );
  const widths = header.map((_, column) => texts.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const isNumeric = header.map((_, column) => rows.some((row) => typeof row[column] === 'number'));
  return texts
    .map((row) =>
      row
        .map((text, column) => (isNumeric[column] ? text.padStart(widths[column]) : text.padEnd(widths[column])))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function formatNumber(value: number): string {
  // A small design leaks only nanowatts.
  if (Math.abs(value) >= 1e-6 && Math.abs(value) < 0.01) return value.toPrecision(2);
  return Number.isInteger(value) ? `${value}` : value.toFixed(Math.abs(value) < 10 ? 3 : 1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function words(camelCase: string): string {
  return camelCase.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

export function withUnit(label: string, unit: string | null): string {
  return unit ? `${label} (${unit})` : label;
}

export function metricLabel(name: MetricName): string {
  return withUnit(words(name), METRICS[name].unit);
}

/** Whether timing is met, and if not, why. */
export function verdictAnswer(metrics: Metrics): Answer & { json: object } {
  const json = { timingMet: meetsTiming(metrics), failedChecks: failedChecks(metrics) };
  const failures = json.failedChecks.join(', ');
  if (json.timingMet) return { json, text: 'Setup, hold and all limits pass' };
  if (isConstrained(metrics)) return { json, text: `Timing fails: ${failures}` };
  return { json, text: `No path is constrained${failures && `, and limits fail: ${failures}`}` };
}
