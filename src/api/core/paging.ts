import { Args, ArgsType, Ctx, Root, Int, type ClassType } from 'type-graphql';
import { z } from 'zod';
import { InputError } from '../../design/diagnostics.js';
import { classWith, enumType, field, objectType, optional, resolved } from './decorators.js';
import { API_LIMITS } from './limits.js';
import { checkRange } from './mutation.js';

const OrderDirection = enumType('OrderDirection', 'Which way a list runs.', {
  asc: 'From the least up.',
  desc: 'From the greatest down.',
});

@ArgsType()
export class PageArgs {
  @field(() => Int, `How many to return, up to ${API_LIMITS.pageSize}.`, 50) first!: number;
  @optional(() => String, 'The cursor to continue after.') after?: string | null;
  @optional(() => OrderDirection, "Overrides the direction of the list's order.") direction?: 'asc' | 'desc' | null;
}

@ArgsType()
export class NameArgs extends PageArgs {
  @optional(() => String, 'A glob of names, with `*` and `?`.') nameMatches?: string | null;
}

/** A field that is a connection. The method gets its row, the page's arguments and the `Context`, and then its own. */
export function paged(
  connection: ClassType,
  description: string,
  args: ClassType = PageArgs,
  nullable = false,
): MethodDecorator {
  return (target, key, descriptor) => {
    [Root(), Args(() => args), Ctx()].forEach((decorate, index) => decorate(target, key, index));
    resolved(() => connection, description, nullable)(target, key, descriptor);
  };
}

@objectType('PageInfo', 'Where a page lies in its list.')
class PageInfoType {
  @field(() => Boolean, 'Whether more follow.') hasNextPage!: boolean;
  @field(() => Boolean, 'Whether the page was asked for with a cursor.') hasPreviousPage!: boolean;
  @optional(() => String, "The first item's cursor.") startCursor!: string | null;
  @optional(() => String, "The last item's cursor: pass it as `after`.") endCursor!: string | null;
}

export function connectionType(name: string, node: ClassType): ClassType {
  const edge = classWith(objectType(`${name}Edge`, `A ${name} with its cursor.`), {
    cursor: field(() => String, 'Pass it as `after` to continue from here.'),
    node: field(() => node, 'The item.'),
  });
  return classWith(objectType(`${name}Connection`, `One page of a list of ${name}.`), {
    edges: field(() => [edge], 'The items with their cursors.'),
    nodes: field(() => [node], 'The items.'),
    pageInfo: field(() => PageInfoType, 'How to get the next page.'),
    totalCount: field(() => Int, 'How many match, on all pages.'),
  });
}

export interface Page<Item> {
  edges: { cursor: string; node: Item }[];
  nodes: Item[];
  pageInfo: PageInfoType;
  totalCount: () => Promise<number>;
}

export interface PageSource<Item> {
  /** The kinds of a cursor's values. */
  cursor: z.ZodType<unknown[]>;
  fetch(after: unknown[] | null, limit: number): Promise<Item[]>;
  keysOf(item: Item, index: number): unknown[];
  count(): Promise<number>;
}

export async function pageOf<Item>({ first, after }: PageArgs, source: PageSource<Item>): Promise<Page<Item>> {
  checkRange(first, 'first', 0, API_LIMITS.pageSize);
  const items = await source.fetch(after == null ? null : decodeCursor(after, source.cursor), first + 1);
  const edges = items.slice(0, first).map((node, index) => ({
    node,
    cursor: Buffer.from(JSON.stringify(source.keysOf(node, index))).toString('base64url'),
  }));
  const pageInfo = {
    hasNextPage: items.length > first,
    hasPreviousPage: after != null,
    startCursor: edges.at(0)?.cursor ?? null,
    endCursor: edges.at(-1)?.cursor ?? null,
  };
  return { edges, nodes: edges.map(({ node }) => node), pageInfo, totalCount: () => source.count() };
}

function decodeCursor(cursor: string, shape: z.ZodType<unknown[]>): unknown[] {
  try {
    return shape.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new InputError('BAD_CURSOR', 'after is no cursor of this list in this order');
  }
}

export const CURSOR_KINDS = {
  text: z.string().regex(/^[^\0]*$/),
  integer: z.int32(),
  number: z.number(),
  date: z.iso.datetime(),
  /** Its nulls come last either way. */
  nullable: z.number().nullable(),
};

/** The columns that order a list; together they are unique. */
export type SortKeys = Record<string, keyof typeof CURSOR_KINDS>;

export const BY_AGE: SortKeys = { createdAt: 'date', id: 'text' };
export const BY_NAME: SortKeys = { name: 'text' };

interface Table<Row, Where> {
  findMany(query: { where: Where; take: number; orderBy: never }): Promise<Row[]>;
  count(query: { where: Where }): Promise<number>;
}

/** A page of a Prisma model by its keys, so that a page costs the same anywhere in the list. */
export function pageOfRows<Row extends object, Where extends object>(
  args: PageArgs,
  table: Table<Row, Where>,
  where: NoInfer<Where>,
  keys: SortKeys,
  usual: 'asc' | 'desc' = 'asc',
): Promise<Page<Row>> {
  const sort = args.direction ?? usual;
  const names = Object.keys(keys);
  const orderBy = names.map((name) => ({
    [name]: keys[name] === 'nullable' ? { sort, nulls: 'last' } : sort,
  })) as never;
  const beyond = (values: unknown[]): object[] =>
    names.flatMap((name, at) => {
      const equal = Object.fromEntries(names.slice(0, at).map((earlier, index) => [earlier, values[index]]));
      if (values[at] === null) return [];
      return [
        { ...equal, [name]: { [sort === 'asc' ? 'gt' : 'lt']: values[at] } },
        ...(keys[name] === 'nullable' ? [{ ...equal, [name]: null }] : []),
      ];
    });
  return pageOf<Row>(args, {
    cursor: cursorOf(Object.values(keys)),
    fetch: (after, take) =>
      table.findMany({ where: after ? ({ AND: [where, { OR: beyond(after) }] } as Where) : where, orderBy, take }),
    keysOf: (row) => names.map((name) => row[name as keyof Row]),
    count: () => table.count({ where }),
  });
}

export function cursorOf(kinds: (keyof typeof CURSOR_KINDS)[]): z.ZodType<unknown[]> {
  return z.tuple(kinds.map((kind) => CURSOR_KINDS[kind]) as unknown as [z.ZodType]);
}

/** A page of a list that never changes, by position. */
export function pageOfSlices<Item>(
  args: PageArgs,
  slice: (offset: number, limit: number, reversed: boolean) => Promise<{ items: Item[]; total: number }>,
): Promise<Page<Item>> {
  let [offset, total] = [0, 0];
  return pageOf<Item>(args, {
    cursor: z.tuple([z.int32().nonnegative()]),
    async fetch(after, limit) {
      offset = after ? (after[0] as number) + 1 : 0;
      const found = await slice(offset, limit, args.direction === 'desc');
      total = found.total;
      return found.items;
    },
    keysOf: (_, index) => [offset + index],
    count: async () => total,
  });
}

export function pageOfArray<Item>(args: PageArgs, items: Item[]): Promise<Page<Item>> {
  return pageOfSlices(args, async (offset, limit, reversed) => ({
    items: (reversed ? items.toReversed() : items).slice(offset, offset + limit),
    total: items.length,
  }));
}

/** A Prisma filter for text that contains `part`, whatever its case. */
export function containing(part: string | null | undefined): { contains: string; mode: 'insensitive' } | undefined {
  return part == null ? undefined : { contains: part.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' };
}
