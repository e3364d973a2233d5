import { readdirSync, readFileSync } from 'node:fs';
import { ERROR_MEANINGS } from './errorMeanings.js';

/** A code as the first argument of an error's constructor, or of a helper that makes one. */
const RAISED = /(?:Error|\berror|[fF]ault|super)\(\s*'([A-Z][A-Z_]+)'/g;

const INTRODUCTION = `# Errors

<!-- Written by \`npm run schema\` from scripts/errorMeanings.ts. -->

Every error has a code that never changes, and a message that names the place and the cause. The command line prints both,
and exits with 1:

\`\`\`
Error: chip.v:2: expected "module", but found "10" [VERILOG_SYNTAX]
\`\`\`

In GraphQL, the code is in a mutation's \`userErrors\`, in an error's \`extensions\`, or on a failed run. Nothing is stored
after an error. [Warnings](warnings.md) have their own list.`;

/** docs/errors.md. It throws if the source raises a code that has no meaning, or has dropped one that has. */
export function errorReference(): string {
  const source = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.ts') && !path.includes('generated'))
    .map((path) => readFileSync(`src/${path}`, 'utf8'))
    .join('\n');
  const explained = Object.values(ERROR_MEANINGS).flatMap((meanings) => Object.keys(meanings));
  const missing = [...source.matchAll(RAISED)].map(([, code]) => code).filter((code) => !explained.includes(code));
  const unused = explained.filter((code) => !source.includes(`'${code}'`));
  if (missing.length + unused.length > 0)
    throw new Error(`scripts/errorMeanings.ts lacks [${missing.join(', ')}], and must drop [${unused.join(', ')}]`);

  const sections = Object.entries(ERROR_MEANINGS).map(([title, meanings]) => {
    const rows = Object.entries(meanings).map(([code, meaning]) => `| \`${code}\` | ${meaning} |`);
    return [`## ${title}`, '', '| Code | Meaning |', '| --- | --- |', ...rows].join('\n');
  });
  return [INTRODUCTION, ...sections].join('\n\n');
}
