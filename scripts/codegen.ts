// Writes src/web/generated/: the types of the dashboard's queries, and what it must know of each metric.

import { writeFileSync } from 'node:fs';
import { generate } from '@graphql-codegen/cli';
import { METRIC_NAMES, METRICS, SHOWN_METRICS } from '../src/evaluation/metrics.js';

const FIGURES = `fragment Figures on Metrics { ${METRIC_NAMES.join(' ')} timingMet failedChecks }`;

await generate({
  errorsOnly: true,
  schema: 'schema/schema.graphql',
  documents: ['src/web/**/*.{ts,tsx}', '!src/web/generated/**', FIGURES],
  generates: {
    'src/web/generated/': {
      preset: 'client',
      presetConfig: { fragmentMasking: false },
      config: { enumsAsTypes: true, useTypeImports: true, skipTypename: true, scalars: { DateTimeISO: 'string' } },
    },
  },
});

const shown = SHOWN_METRICS.map((name) => [name, { unit: METRICS[name].unit, better: METRICS[name].better }]);
writeFileSync(
  'src/web/generated/metrics.ts',
  `export const METRICS = ${JSON.stringify(Object.fromEntries(shown), null, 2)} as const;\n`,
);
