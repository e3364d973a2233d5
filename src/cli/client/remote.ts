import { Command } from 'commander';
import { InputError, type Warning } from '../../design/diagnostics.js';
import { METRIC_NAMES } from '../../evaluation/metrics.js';
import { answering, table, type Answer, type TableCell } from '../support/output.js';
import { ApiClient } from './apiClient.js';

export const METRIC_FIELDS = `{ ${METRIC_NAMES.join(' ')} scenes { name ${METRIC_NAMES.join(' ')} } }`;
export const PAGE_FIELDS = 'pageInfo { hasNextPage endCursor }';
export const WARNING_FIELDS = 'warnings { code message file line }';

export interface ApiWarning {
  code: string;
  message: string;
  file: string | null;
  line: number | null;
}

export function warningOf({ code, message, file, line }: ApiWarning): Warning {
  return { code, message, place: file === null ? undefined : { file, line: line ?? undefined } };
}

export const SOLUTION_WARNING_FIELDS = `${WARNING_FIELDS} revision { ${WARNING_FIELDS} }`;

export interface WarnedSolution {
  warnings: ApiWarning[];
  revision: { warnings: ApiWarning[] };
}

/** What was doubtful in reading its design is so in the solution too. */
export function solutionWarnings({ revision, warnings }: WarnedSolution): Warning[] {
  return [...revision.warnings, ...warnings].map(warningOf);
}

/** A command that talks to the server. Its action gets a client, the arguments and then the options. */
export function remote<Args extends unknown[]>(
  command: Command,
  action: (api: ApiClient, ...args: Args) => Promise<Answer>,
): Command {
  return answering(command, async (...args: Args) => action(new (await import('./apiClient.js')).ApiClient(), ...args));
}

export function found<T>(value: T | null | undefined, what: string): T {
  if (value == null) throw new InputError('NOT_FOUND', `There is no ${what}`);
  return value;
}

/** The team that SLACKLINE_TEAM names, else the user's only one. */
export async function teamIdOf(api: ApiClient): Promise<string> {
  const name = process.env.SLACKLINE_TEAM || null;
  const { team } = await api
    .query<{ team: { id: string } | null }>('query ($name: String) { team(name: $name) { id } }', { name })
    .catch((error: unknown) => {
      throw error instanceof InputError && error.code === 'TEAM_NEEDED'
        ? new InputError(error.code, `${error.message}; set SLACKLINE_TEAM`)
        : error;
    });
  return found(team, `team ${name} that you are in`).id;
}

/** By id or by name. */
export async function circuitIdOf(api: ApiClient, name: string): Promise<string> {
  if (/^cir_\w{14}$/.test(name)) return name;
  const { team } = await api.query<{ team: { circuit: { id: string } | null } }>(
    'query ($id: ID, $name: String!) { team(id: $id) { circuit(name: $name) { id } } }',
    { id: await teamIdOf(api), name },
  );
  return found(team.circuit, `circuit ${name}`).id;
}

export const REVISION_HELP =
  'its id, or CIRCUIT for the head of main, or CIRCUIT@BRANCH, CIRCUIT@TAG or CIRCUIT@NUMBER';

export async function revisionIdOf(api: ApiClient, reference: string): Promise<string> {
  if (/^rev_\w{14}$/.test(reference)) return reference;
  const [, name, ref = 'main'] = /^(.+?)(?:@([^@]+))?$/s.exec(reference) ?? ['', ''];
  const { circuit } = await api.query<{ circuit: Record<'head' | 'revision', { id: string } | null> | null }>(
    'query ($id: ID!, $ref: String!, $number: Int!) { circuit(id: $id) { head(ref: $ref) { id } revision(number: $number) { id } } }',
    { id: await circuitIdOf(api, name), ref, number: /^\d{1,9}$/.test(ref) ? Number(ref) : 0 },
  );
  return found(circuit?.head ?? circuit?.revision, `revision ${reference}`).id;
}

export const SUBJECT_HELP = `a solution's id, or a revision: ${REVISION_HELP}`;

/** Of a solution or a revision. */
export async function subjectIdOf(api: ApiClient, reference: string): Promise<string> {
  return /^sol_\w*$/.test(reference) ? reference : revisionIdOf(api, reference);
}

export function done(text: string, json: object = {}): Answer {
  return { json, text };
}

export function withScene(name: string, scene: string | null | undefined): string {
  return scene == null ? name : `${name} in ${scene}`;
}

export function shortTime(iso: string): string {
  return `${iso.slice(0, 10)} ${iso.slice(11, 16)}`;
}

/** A list as it is for `--json`, and else as a table with one column for each heading. */
export function listing<Item>(items: Item[], header: string[], rowOf: (item: Item) => TableCell[]): Answer {
  return { json: items, text: table(header, items.map(rowOf)) };
}

export function commandGroup(name: string, description: string, commands: Command[]): Command {
  return commands.reduce((group, command) => group.addCommand(command), new Command(name).description(description));
}

/** Some fields of a solution, a run or the like that must exist. */
export async function fetchNode<Fields>(api: ApiClient, kind: string, id: string, fields: string): Promise<Fields> {
  const data = await api.query<Record<string, Fields | null>>(`query ($id: ID!) { ${kind}(id: $id) { ${fields} } }`, {
    id,
  });
  return found(data[kind], `${kind} ${id}`);
}
