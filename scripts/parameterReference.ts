import { COMMON_PARAMETERS } from '../src/optimizers/commonParameters.js';
import type { Parameter } from '../src/optimizers/parameters.js';
import { OPTIMIZERS } from '../src/optimizers/registry.js';

function tableOf(parameters: [string, Parameter][]): string {
  const rows = parameters.map(([name, { type, choices, unit, default: usual, description }]) => {
    const takes = choices?.map((choice) => `\`${choice}\``).join(', ') ?? unit ?? type;
    return `| \`${name}\` | ${takes} | ${usual === null ? '' : `\`${usual}\``} | ${description} |`;
  });
  return ['| Parameter | Takes | Default | Meaning |', '| --- | --- | --- | --- |', ...rows].join('\n');
}

/** Every optimizer's parameters, as Markdown. */
export function parameterReference(): string {
  const sections = OPTIMIZERS.map(({ name, summary, whenToUse, paper, parameters }) => {
    const own = Object.entries(parameters).filter(([parameter]) => !(parameter in COMMON_PARAMETERS));
    return [`## ${name}`, `${summary} ${whenToUse}`, ...(paper ? [`Source: ${paper}.`] : []), tableOf(own)];
  });
  return [
    '# Optimizer parameters',
    "`npm run schema` writes this page from the optimizers' declarations. Set a parameter with `--set name=value`.",
    '## Every optimizer',
    tableOf(Object.entries(COMMON_PARAMETERS)),
    ...sections.flat(),
  ].join('\n\n');
}
