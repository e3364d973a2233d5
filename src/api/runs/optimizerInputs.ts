// All of this derives from the optimizers' declarations.

import { Float, Int } from 'type-graphql';
import type { Optimizer } from '../../optimizers/optimizer.js';
import { ParameterError, resolveParameters, type Parameter } from '../../optimizers/parameters.js';
import { findOptimizer, OPTIMIZERS } from '../../optimizers/registry.js';
import { RUN_LIMITS, type RunSetting } from '../../service/runs/startRuns.js';
import { FieldError } from '../../store/fieldError.js';
import { classWith, enumType, inputType, optional } from '../core/decorators.js';
import { camelCase, pascalCase } from '../core/names.js';

function typeOf(optimizer: Optimizer, name: string, { type, choices = [] }: Parameter): object {
  if (type !== 'choice') return { number: Float, integer: Int, boolean: Boolean, string: String }[type];
  return enumType(
    pascalCase(`${optimizer.name}-${name}`),
    `The choices for \`${name}\` of ${optimizer.name}.`,
    Object.fromEntries(choices.map((choice) => [choice, `\`${choice}\` on the command line.`])),
  );
}

export function describeParameter({ description, unit, min, max, default: usual }: Parameter): string {
  const facts = [
    unit && `In ${unit}.`,
    min !== undefined && `At least ${min}.`,
    max !== undefined && `At most ${max}.`,
    usual !== null && `By default ${usual}.`,
  ];
  return [description, ...facts].filter(Boolean).join(' ');
}

const INPUTS = OPTIMIZERS.map((optimizer) => {
  const parameters = Object.entries(optimizer.parameters).map(([name, parameter]) => ({
    name,
    type: typeOf(optimizer, name, parameter),
    text: describeParameter(parameter),
  }));
  const inputOf = (suffix: string, description: string, wrap: (type: object) => object): PropertyDecorator => {
    const fields = Object.fromEntries(
      parameters.map(({ name, type, text }) => [name, optional(() => wrap(type), text)]),
    );
    const type = classWith(inputType(pascalCase(optimizer.name) + suffix, description), fields);
    return optional(() => type, optimizer.summary);
  };
  return {
    key: camelCase(optimizer.name),
    single: inputOf('Input', `The parameters of ${optimizer.name}.`, (type) => type),
    grid: inputOf(
      'GridInput',
      `Values to try for the parameters of ${optimizer.name}, in every combination.`,
      (type) => [type],
    ),
  };
});

export const OptimizerInput = classWith(
  inputType('OptimizerInput', 'An optimizer with its parameters. Set exactly one field.'),
  Object.fromEntries(INPUTS.map(({ key, single }) => [key, single])),
);
export const OptimizerGridInput = classWith(
  inputType('OptimizerGridInput', 'Optimizers, each with a grid of parameters. Set any fields.'),
  Object.fromEntries(INPUTS.map(({ key, grid }) => [key, grid])),
);

export type OptimizerChoice<Value> = Record<string, Record<string, Value | null | undefined> | null | undefined>;

function chosen<Value>(choice: OptimizerChoice<Value>): { algorithm: string; given: [string, Value][] }[] {
  return OPTIMIZERS.flatMap(({ name }) => {
    const given = choice[camelCase(name)];
    return given
      ? { algorithm: name, given: Object.entries(given).filter((entry): entry is [string, Value] => entry[1] != null) }
      : [];
  });
}

function checked({ algorithm, parameters }: RunSetting, field: string): RunSetting {
  try {
    return { algorithm, parameters: resolveParameters(findOptimizer(algorithm).parameters, parameters) };
  } catch (error) {
    throw error instanceof ParameterError
      ? new FieldError(error.code, error.message, [field, camelCase(algorithm), error.parameter])
      : error;
  }
}

export function settingOf(choice: OptimizerChoice<unknown> | null | undefined): RunSetting {
  const all = chosen(choice ?? { auto: {} });
  if (all.length !== 1) throw new FieldError('BAD_VALUE', 'Set exactly one field of optimizer', ['optimizer']);
  return checked({ algorithm: all[0].algorithm, parameters: Object.fromEntries(all[0].given) }, 'optimizer');
}

export function settingsOf(grid: OptimizerChoice<unknown[]>): RunSetting[] {
  const all = chosen(grid);
  const count = all.reduce(
    (sum, { given }) => sum + given.reduce((product, [, values]) => product * values.length, 1),
    0,
  );
  if (count < 1 || count > RUN_LIMITS.perSweep)
    throw new FieldError(
      'BAD_VALUE',
      `A sweep has 1 to ${RUN_LIMITS.perSweep} runs, and this one would have ${count}`,
      ['grid'],
    );
  return all.flatMap(({ algorithm, given }) =>
    given
      .reduce<Record<string, unknown>[]>(
        (partial, [name, values]) => partial.flatMap((each) => values.map((value) => ({ ...each, [name]: value }))),
        [{}],
      )
      .map((parameters) => checked({ algorithm, parameters }, 'grid')),
  );
}
