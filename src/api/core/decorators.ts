// Short forms of type-graphql's decorators, none of which lets a description be left out.

import {
  Arg,
  Field,
  FieldResolver,
  InputType,
  ObjectType,
  Query,
  registerEnumType,
  type ClassType,
} from 'type-graphql';
import { toEnum } from './names.js';
import { NodeType } from './nodeType.js';

type TypeThunk = NonNullable<Parameters<typeof FieldResolver>[0]>;

export function objectType(name: string, description: string, isNode = false): ClassDecorator {
  // Plain fields need no middleware, and GraphQL's own resolver calls those that are functions.
  return ObjectType(name, { description, implements: isNode ? NodeType : [], simpleResolvers: true });
}

export function inputType(name: string, description: string): ClassDecorator {
  return InputType(name, { description });
}

export function field(type: TypeThunk, description: string, defaultValue?: unknown): PropertyDecorator {
  return Field(type, { description, defaultValue });
}

export function optional(type: TypeThunk, description: string): PropertyDecorator {
  return Field(type, { description, nullable: true });
}

export function resolved(type: TypeThunk, description: string, nullable = false): MethodDecorator {
  return FieldResolver(type, { description, nullable });
}

export function query(type: TypeThunk, description: string, nullable = false): MethodDecorator {
  return Query(type, { description, nullable });
}

export function argument(
  name: string,
  type: TypeThunk,
  description: string,
  defaultValue?: unknown,
): ReturnType<typeof Arg> {
  return Arg(name, type, { description, defaultValue });
}

export function optionalArgument(name: string, type: TypeThunk, description: string): ReturnType<typeof Arg> {
  return Arg(name, type, { description, nullable: true });
}

/** An enum over the keys of `values`, each with its description. Resolvers see the keys as they are. */
export function enumType(name: string, description: string, values: Record<string, string>): Record<string, string> {
  const members = Object.fromEntries(Object.keys(values).map((value) => [toEnum(value), value]));
  const valuesConfig = Object.fromEntries(
    Object.entries(values).map(([value, text]) => [toEnum(value), { description: text }]),
  );
  registerEnumType(members, { name, description, valuesConfig });
  return members;
}

/** A type whose fields come from a table. Applying decorators by hand is all that `@` does. */
export function classWith(decorator: ClassDecorator, fields: Record<string, PropertyDecorator>): ClassType {
  class Made {}
  for (const [name, decorate] of Object.entries(fields)) decorate(Made.prototype, name);
  decorator(Made);
  return Made;
}
