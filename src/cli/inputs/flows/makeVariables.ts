import { spawnSync } from 'node:child_process';
import { InputError } from '../../../design/diagnostics.js';
import type { Settings } from './flowDesign.js';

const MARK = 'slackline-variable';

/** The shell's values are not expanded, since a prompt or an exported function is no valid makefile text. */
const VALUE = '$(if $(filter environment,$(origin $v)),$(value $v),$($v))';
const PRINT_VARIABLE = `$(info ${MARK} $(firstword $(origin $v)) $v $(strip ${VALUE}))`;
const PRINT_VARIABLES = `$(foreach v,$(.VARIABLES),$(if $(filter-out default automatic,$(origin $v)),${PRINT_VARIABLE}))`;

/**
 * The variables that a makefile sets or has from the environment. Make itself evaluates them, because the platforms'
 * files use conditions, `foreach` and `eval`. `overrides` are as on its command line, and hold against the makefile.
 */
export function makeVariables(
  makefile: string,
  overrides: Record<string, string>,
  { folder, settings }: { folder: string; settings: Settings },
): { values: Record<string, string>; own: string[] } {
  const assignments = Object.entries(overrides).map(([name, value]) => `${name}=${value}`);
  const { error, status, stdout, stderr } = spawnSync('make', ['-s', '-r', '-f', '-', MARK, ...assignments], {
    cwd: folder,
    env: settings,
    input: `${makefile}\n${PRINT_VARIABLES}\n${MARK}:;@:\n`,
    encoding: 'utf8',
  });
  if (status !== 0) {
    const cause = error ? 'GNU make, which reads config.mk, is not on the PATH' : `make says: ${stderr.trim()}`;
    throw new InputError('FLOW_UNREADABLE', cause, { file: folder });
  }
  const found = [...stdout.matchAll(new RegExp(`^${MARK} (\\w+) (\\w+) (.*)$`, 'gm'))];
  return {
    values: Object.fromEntries(found.map(([, , name, value]) => [name, value])),
    own: found.filter(([, origin]) => origin !== 'environment').map(([, , name]) => name),
  };
}
