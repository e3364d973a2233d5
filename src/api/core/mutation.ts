import { Ctx, InputType, Mutation, type ClassType } from 'type-graphql';
import { InputError } from '../../design/diagnostics.js';
import { FieldError } from '../../store/fieldError.js';
import { argument, classWith, field, objectType, optional } from './decorators.js';
import { pascalCase } from './names.js';

@objectType('UserError', 'Why a mutation did nothing.')
export class UserErrorType {
  @field(() => String, 'A stable code, such as `NOT_FOUND`.') code!: string;
  @field(() => String, 'The cause, and for a file its name and line.') message!: string;
  @optional(() => [String], 'The path to the field of the input that is at fault.') field!: string[] | null;
}

/**
 * A mutation with its own payload type. The method gets its input, if it has one, and the `Context`. An `InputError` that
 * it throws becomes the payload's `userErrors`.
 */
export function mutation(
  description: string,
  Input: ClassType | null,
  payload: Record<string, PropertyDecorator> = {},
): MethodDecorator {
  return (target, key, descriptor) => {
    const name = String(key);
    const userErrors = field(() => [UserErrorType], 'Empty if it succeeded.');
    const Payload = classWith(objectType(`${pascalCase(name)}Payload`, `The result of \`${name}\`.`), {
      ...payload,
      userErrors,
    });
    const method = descriptor.value as (...args: unknown[]) => Promise<object>;
    const guarded = async (...args: unknown[]): Promise<object> => {
      try {
        return { userErrors: [], ...(await method(...args)) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const path = error instanceof FieldError && error.field.length > 0 ? ['input', ...error.field] : null;
        return { userErrors: [{ code: error.code, message: error.message, field: path }] };
      }
    };
    Object.assign(descriptor, { value: guarded });
    if (Input) argument('input', () => Input, 'What to do.')(target, key, 0);
    Ctx()(target, key, Input ? 1 : 0);
    Mutation(() => Payload, { description })(target, key, descriptor);
  };
}

@InputType({ description: 'The input of a mutation that creates something.' })
export abstract class CreatingInput {
  @optional(() => String, 'A retry with the same key and input gives the first result, and creates nothing more.')
  idempotencyKey?: string | null;
}

export function checkText(text: string, field: string, longest = 200): string {
  const isName = longest <= 200;
  if (text.trim() !== '' && text.length <= longest && !(isName && (/\p{Cc}/u.test(text) || text !== text.trim())))
    return text;
  throw new FieldError(
    'BAD_VALUE',
    `${field} takes 1 to ${longest} characters${isName ? ' on one line, with no space at either end' : ''}`,
    [field],
  );
}

export function checkRange(value: number, field: string, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw new FieldError('BAD_VALUE', `${field} must be from ${least} to ${most}`, [field]);
}

/** An input as plain JSON, where a null counts as absent. */
export function withoutNulls<T>(input: T): T {
  return JSON.parse(JSON.stringify(input, (_, value: unknown) => value ?? undefined)) as T;
}
