import { Float, Resolver } from 'type-graphql';
import type { Parameter } from '../../optimizers/parameters.js';
import { OPTIMIZERS } from '../../optimizers/registry.js';
import { enumType, field, objectType, optional, query } from '../core/decorators.js';
import { camelCase } from '../core/names.js';

const ParameterKindEnum = enumType('ParameterKind', 'What values a parameter takes.', {
  number: 'A Float.',
  integer: 'An Int.',
  boolean: 'A Boolean.',
  string: 'A String.',
  choice: 'One of its `choices`: as an enum value, in upper case with `_` for `-`.',
} satisfies Record<Parameter['type'], string>);

@objectType('Parameter', 'A setting that an optimizer takes.')
class ParameterType {
  @field(() => String, 'Its field in the input, and its name for `--set`.') name!: string;
  @field(() => ParameterKindEnum, 'What values it takes.') type!: string;
  @field(() => String, 'What it does.') description!: string;
  @optional(() => String, 'Its default, as text; null where the optimizer derives it or does without.') default!:
    string | null;
  @optional(() => String, 'Its unit.') unit?: string;
  @optional(() => Float, 'Its least value, in its unit.') min?: number;
  @optional(() => Float, 'Its greatest value, in its unit.') max?: number;
  @optional(() => [String], 'The values of a choice.') choices?: readonly string[];
}

@objectType('Algorithm', 'An optimizer.')
class AlgorithmType {
  @field(() => String, 'Such as `max-slack`.') name!: string;
  @field(() => String, 'Its field in `OptimizerInput`, such as `maxSlack`.') inputField!: string;
  @field(() => String, 'What it does.') summary!: string;
  @field(() => String, 'When to choose it.') whenToUse!: string;
  @optional(() => String, 'The paper that it implements.') paper!: string | null;
  @field(() => [ParameterType], 'Its parameters.') parameters!: ParameterType[];
}

@Resolver()
export class AlgorithmResolver {
  @query(() => [AlgorithmType], 'The optimizers.')
  algorithms(): AlgorithmType[] {
    return OPTIMIZERS.map((optimizer) => ({
      ...optimizer,
      inputField: camelCase(optimizer.name),
      parameters: Object.entries(optimizer.parameters).map(([name, parameter]) => ({
        ...parameter,
        name,
        default: parameter.default?.toString() ?? null,
      })),
    }));
  }
}
