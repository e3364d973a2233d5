import { kindOfId } from '../../store/ids.js';
import { Access } from './access.js';
import { contextFor, type Context } from './context.js';
import { isRefusal } from './maskError.js';
import { takeTurn } from './takeTurn.js';

const POLL_MS = 1000;

/** The order and size of a `Batch`, as Prisma takes them. */
export const ONE_BATCH = { orderBy: { sequence: 'asc' }, take: 100 } as const;

export interface Batch<Item> {
  items: Item[];
  hasEnded: boolean;
}

export interface Feed<Item> {
  /** Whose announcements wake it. */
  id: string;
  /** Throws if the viewer may not see the feed, or no longer may. */
  check(access: Access): Promise<unknown>;
  /** Some of the items after a sequence number, and whether none will ever follow them. It serves all feeds of its kind. */
  read(context: Context, id: string, after: number): Promise<Batch<Item>>;
}

/**
 * Streams a stored sequence, from `after` on. It reads only as fast as the client takes items, so a slow one costs no
 * memory, and it checks the caller's token and role again before each batch and once a second.
 */
export async function follow<Item extends { sequence: number }>(
  context: Context,
  feed: Feed<Item>,
  after: number,
): Promise<AsyncIterableIterator<Item>> {
  await feed.check(context.access);
  let [isClosed, hasNews] = [false, false];
  let wake = (): void => {};

  async function* items(): AsyncGenerator<Item> {
    const stopListening = context.wakeups.listen(feed.id, () => ((hasNews = true), wake()));
    try {
      for (let last = after; !isClosed;) {
        hasNews = false;
        const batch = await readChecked(context, feed, last);
        for (const item of batch.items) yield takeTurn().then(() => item);
        if (batch.hasEnded) return;
        last = batch.items.at(-1)?.sequence ?? last;
        if (batch.items.length > 0 || hasNews || isClosed) continue;
        await new Promise<void>((resolve) => {
          // On a shared beat, so that the polls of all subscribers go in one statement.
          const timer = setTimeout(resolve, POLL_MS - (Date.now() % POLL_MS));
          wake = () => (clearTimeout(timer), resolve());
        });
      }
    } finally {
      stopListening();
    }
  }

  const source = items();
  const iterator: AsyncIterableIterator<Item> = {
    next: () => source.next(),
    return: () => ((isClosed = true), wake(), source.return(undefined)),
    [Symbol.asyncIterator]: () => iterator,
  };
  return iterator;
}

/** While the database is away there is no news; the subscriber stays. */
async function readChecked<Item>(context: Context, feed: Feed<Item>, after: number): Promise<Batch<Item>> {
  try {
    const batch = await sharedRead(context, feed, after);
    await feed.check((await contextFor(context, context.caller)).access);
    return batch;
  } catch (error) {
    if (isRefusal(error)) throw error;
    return { items: [], hasEnded: false };
  }
}

/** Subscribers who ask for the same thing at the same time share one read. */
async function sharedRead<Item>(context: Context, feed: Feed<Item>, after: number): Promise<Batch<Item>> {
  const read = async (key: string): Promise<[string, Batch<Item>]> => {
    const [id, last] = key.split(' ');
    return [key, await feed.read(context, id, Number(last))];
  };
  const readAll = async (keys: string[]): Promise<Map<string, Batch<Item>>> =>
    new Map(await Promise.all(keys.map(read)));
  return (await context.loaders.batch(`${kindOfId(feed.id)} feed`, `${feed.id} ${after}`, readAll))!;
}
