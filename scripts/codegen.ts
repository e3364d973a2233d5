// Writes src/web/generated/: the types of the dashboard's queries, and what it must know of each figure.

import { writeFileSync } from 'node:fs';
import { generate } from '@graphql-codegen/cli';
import { CHANGE_FIGURES, CHANGE_NAMES, METRIC_NAMES, METRICS, SHOWN_METRICS } from '../src/evaluation/metrics.js';

const METRIC_FIELDS = `${METRIC_NAMES.join(' ')} timingMet failedChecks`;
const FIGURES = `fragment Figures on Metrics { ${METRIC_FIELDS} }`;
const BY_SCENE = `fragment ByScene on Metrics { scenes { name ${METRIC_FIELDS} } }`;
const EXTENT = `fragment Extent on Changes { ${CHANGE_NAMES.join(' ')} }`;

await generate({
  errorsOnly: true,
  schema: 'schema/schema.graphql',
  documents: ['src/web/**/*.{ts,tsx}', '!src/web/generated/**', FIGURES, BY_SCENE, EXTENT],
  generates: {
    'src/web/generated/': {
      preset: 'client',
      presetConfig: { fragmentMasking: false },
      config: { enumsAsTypes: true, useTypeImports: true, skipTypename: true, scalars: { DateTimeISO: 'string' } },
    },
  },
});

const shown = SHOWN_METRICS.map((name) => [name, { unit: METRICS[name].unit, better: METRICS[name].better }]);
const tables = Object.entries({ METRICS: Object.fromEntries(shown), CHANGE_FIGURES });
writeFileSync(
  'src/web/generated/metrics.ts',
  tables.map(([name, table]) => `export const ${name} = ${JSON.stringify(table, null, 2)} as const;\n`).join(''),
);
