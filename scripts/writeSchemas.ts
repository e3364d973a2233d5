// Writes schema/ and the references of parameters and errors from the code. `--check` fails instead if a file there is out of date.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { z } from 'zod';
import { buildApiSchema } from '../src/api/buildApiSchema.js';
import { designJsonSchema } from '../src/formats/json/designJsonSchema.js';
import { errorReference } from './errorReference.js';
import { parameterReference } from './parameterReference.js';

const FILES = {
  'docs/errors.md': errorReference(),
  'docs/parameters.md': parameterReference(),
  'schema/schema.graphql': printSchema(lexicographicSortSchema(buildApiSchema())),
  'schema/design.schema.json': JSON.stringify(z.toJSONSchema(designJsonSchema), null, 2),
};

for (const [path, text] of Object.entries(FILES)) {
  if (!process.argv.includes('--check')) writeFileSync(path, `${text}\n`);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== `${text}\n`) {
    console.error(`${path} is out of date. Run \`npm run schema\`.`);
    process.exitCode = 1;
  }
}
