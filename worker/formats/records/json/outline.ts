import type { Job } from '../../../compute/job.ts';
import type { TextFile } from '../../text.ts';
import { isFields, type Fields, type Value } from '../value.ts';
import { Cursor } from './cursor.ts';

/** How many objects may wrap a list that is streamed. */
const DEEPEST_WRAPPING = 3;
const SAMPLE_RECORDS = 100;

/** The most entries that a Map holds. */
const MOST_KEYS = 2 ** 24;

/** What a file starts with. */
export type Outline =
  | { kind: 'sequence' }
  | { kind: 'list'; offset: number }
  | { kind: 'object'; fields: Fields; lists: RecordLists };

/** Where the lists of records lie, and their full lengths: a long one holds only its first items. */
export type RecordLists = Map<Value, { offset: number; length: number }>;

/** With `whole`, no list is cut short. */
export async function outlineOf(text: TextFile, job: Job, whole = false): Promise<Outline> {
  const cursor = new Cursor(text, job);
  const lists: RecordLists = new Map();

  const readObject = async (depth: number): Promise<Fields> => {
    const fields: Fields = new Map();
    let more = await cursor.take((parser) => parser.open('}'));
    for (; more; more = await cursor.take((parser) => parser.next('}'))) {
      if (fields.size === MOST_KEYS) throw cursor.fault('an object has too many keys');
      fields.set(await cursor.take((parser) => parser.key()), await readMember(depth + 1));
    }
    return fields;
  };

  const readMember = async (depth: number): Promise<Value> => {
    const start = await cursor.peek();
    if (start === '{' && depth < DEEPEST_WRAPPING) return readObject(depth);
    const nested =
      start === '[' &&
      (await cursor.take((parser) => {
        const { at } = parser;
        const first = parser.open(']') ? parser.peek() : '';
        parser.at = at;
        return first === '{' || first === '[';
      }));
    return nested ? readList(depth) : cursor.take((parser) => parser.value(depth));
  };

  const readList = async (depth: number): Promise<Value[]> => {
    const items: Value[] = [];
    const place = { offset: cursor.offset, length: 0 };
    let more = await cursor.take((parser) => parser.open(']'));
    for (; more; more = await cursor.take((parser) => parser.next(']'))) {
      const item = await cursor.take((parser) => parser.value(depth + 1));
      if (place.length++ < SAMPLE_RECORDS || whole || !isFields(items[0])) items.push(item);
    }
    if (isFields(items[0])) lists.set(items, place);
    return items;
  };

  try {
    const start = await cursor.peek();
    if (start === '[') return { kind: 'list', offset: cursor.offset };
    if (start !== '{') return { kind: 'sequence' };
    const fields = await readObject(0);
    return (await cursor.peek()) === '' ? { kind: 'object', fields, lists } : { kind: 'sequence' };
  } finally {
    await cursor.close();
  }
}
