import type { BriefFragment, ChoiceFragment } from '../generated/graphql.js';

const NO_VALUE = '–';
const FORMATS = {
  whole: new Intl.NumberFormat('en', { maximumFractionDigits: 0 }),
  tenths: new Intl.NumberFormat('en', { maximumFractionDigits: 1 }),
  small: new Intl.NumberFormat('en', { maximumSignificantDigits: 2 }),
};

/** What is not zero never shows as zero: a slack of −0.01 still fails. */
export function figure(value: number | null | undefined, unit?: string | null): string {
  if (value == null || !Number.isFinite(value)) return NO_VALUE;
  const size = Math.abs(value);
  const digits = FORMATS[size >= 1000 ? 'whole' : size >= 1 ? 'tenths' : 'small'].format(size);
  return `${value < 0 ? '−' : ''}${digits}${unit ? `\u00a0${unit}` : ''}`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function signed(value: number, unit?: string | null): string {
  return (value > 0 ? '+' : '') + figure(value, unit);
}

export function withUnit(label: string, unit?: string | null): string {
  return unit ? `${label} (${unit})` : label;
}

export function withScene(label: string, scene?: string | null): string {
  return scene ? `${label} in ${scene}` : label;
}

export function bytes(count: number): string {
  return count < 2 ** 20 ? figure(count / 1024, 'KiB') : figure(count / 2 ** 20, 'MiB');
}

export function dateTime(iso: string): string {
  return new Date(iso).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

/** `worstSlack` and `WORST_SLACK` both give "Worst slack". */
export function words(name: string): string {
  const text = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replaceAll('_', ' ')
    .toLowerCase();
  return text[0].toUpperCase() + text.slice(1);
}

export function enumValue(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .replaceAll('-', '_')
    .toUpperCase();
}

export function changedSettings(settings: ChoiceFragment[]): string {
  return settings
    .filter(({ isDefault }) => !isDefault)
    .map(({ name, value }) => `${name}=${value}`)
    .join(', ');
}

export function solutionTitle({ algorithm, revision, parameters }: BriefFragment): string {
  const settings = changedSettings(parameters);
  return `${algorithm} on revision ${revision.number}${settings && ` (${settings})`}`;
}
