import type { PowerBreakdown, PowerShare } from '../../evaluation/powerBreakdown.js';
import { table } from './output.js';

export function powerText(breakdown: PowerBreakdown | null, hasScenes: boolean): string {
  if (!breakdown) return 'The library has no power data.';
  const shares = (heading: string, rows: PowerShare[]): string =>
    table(
      [
        hasScenes ? `${heading} in ${breakdown.scene}` : heading,
        'cells',
        'internal (µW)',
        'switching (µW)',
        'leakage (µW)',
        'total (µW)',
      ],
      rows.map(({ name, cellCount, internal, switching, leakage, total }) => [
        name,
        cellCount,
        internal,
        switching,
        leakage,
        total,
      ]),
    );
  const { groups, thresholdVoltages } = breakdown;
  return (
    shares('group', groups) +
    (thresholdVoltages.length > 0 ? `\n\n${shares('threshold voltage', thresholdVoltages)}` : '')
  );
}
