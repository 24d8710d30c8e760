import type { Content, Member } from '../arrays/members.ts';
import { heldChunks, inRowOrder, rowMajor, type StridedArray } from '../arrays/strided.ts';
import { Tensor } from './allow-list.ts';
import { PickleFault } from './pickle.ts';

/** More like items than this in a list are its rows. So many, or fewer, are its arrays. */
const MOST_LISTED_ARRAYS = 6;
const MOST_KEYED_ARRAYS = 32;
/** A pickle can hold itself, or one list a great many times over. */
const MOST = { depth: 8, members: 100_000 };

const FLOAT64 = { kind: 'f', itemBytes: 8, bigEndian: false };

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'boolean';
}

function isCell(value: unknown): boolean {
  return (
    value === null || isNumber(value) || typeof value === 'string' || typeof value === 'bigint'
  );
}

function numbersOf(values: unknown[], shape: number[]): Content {
  const numbers = Float64Array.from(values, (value) => (value === null ? NaN : Number(value)));
  const chunks = heldChunks(Buffer.from(numbers.buffer));
  return { array: { type: FLOAT64, shape, strides: rowMajor(shape), chunks } };
}

function likeArrays(items: unknown[]): StridedArray[] | undefined {
  const arrays = items.flatMap((item) => (item instanceof Tensor && item.array) || []);
  const formOf = ({ type, shape }: StridedArray): string =>
    `${type.kind}${type.itemBytes} ${shape}`;
  const isLike = arrays.length === items.length && new Set(arrays.map(formOf)).size === 1;
  return isLike ? arrays : undefined;
}

function stacked(arrays: StridedArray[], file: string): Content {
  const shape = [arrays.length, ...arrays[0].shape];
  async function* chunks(): AsyncGenerator<Buffer> {
    for (const array of arrays) yield* inRowOrder(array, file);
  }
  return { array: { type: arrays[0].type, shape, strides: rowMajor(shape), chunks } };
}

/** A list as one column, if its items are cells, like lists of numbers, or many like tensors. */
function asColumn(items: unknown[], file: string): Content | undefined {
  if (items.every((item) => item === null || isNumber(item)))
    return numbersOf(items, [items.length]);
  if (items.every(isCell)) return { texts: items.map((item) => String(item ?? '') || null) };
  const width = Array.isArray(items[0]) ? items[0].length : -1;
  if (items.every((item) => Array.isArray(item) && item.length === width && item.every(isNumber)))
    return numbersOf(items.flat(), [items.length, width]);
  if (items.length <= MOST_LISTED_ARRAYS) return undefined;
  const arrays = likeArrays(items);
  if (arrays) return stacked(arrays, file);
  return items.every((item) => item instanceof Tensor)
    ? {
        unusable:
          'the tensors in the list differ in shape or type. Join them in Python: torch.cat(tensors)',
      }
    : undefined;
}

/** Many records, or many pairs such as (tensor, label), as a list for each of their fields. */
function transposed(items: unknown[]): Map<unknown, unknown> | unknown[] | undefined {
  if (items.length <= MOST_LISTED_ARRAYS) return undefined;
  if (items.every((item) => item instanceof Map)) {
    const keys = [...items[0].keys()];
    return new Map(keys.map((key) => [key, items.map((item) => item.get(key) ?? null)]));
  }
  const [first] = items;
  if (!Array.isArray(first) || first.length > MOST_LISTED_ARRAYS) return undefined;
  if (
    !items.every((item): item is unknown[] => Array.isArray(item) && item.length === first.length)
  )
    return undefined;
  return first.map((_, field) => items.map((item) => item[field]));
}

/** What a loaded value holds, by the keys that lead there. Items of tuples are numbered as in `.npz`. */
export function membersOf(top: unknown, file: string): Member[] {
  const members: Member[] = [];
  const numbered = new Map<string, number>();
  let visits = 0;
  const add = (keys: string[], isItem: boolean, content: Content): void => {
    const count = numbered.get(keys.join('.')) ?? 0;
    if (isItem) numbered.set(keys.join('.'), count + 1);
    members.push({ path: isItem ? [...keys, `arr_${count}`] : keys, ...content });
  };
  const visit = (value: unknown, keys: string[], isItem: boolean, depth: number): void => {
    if (depth > MOST.depth || ++visits > MOST.members)
      throw new PickleFault('it is nested too deeply, or has too many parts');
    const items =
      value instanceof Tensor
        ? value.objects
        : Array.isArray(value)
          ? Array.from(value)
          : undefined;
    if (items) {
      const column = asColumn(items, file);
      const fields = column ? undefined : transposed(items);
      if (column) add(keys, isItem, column);
      else if (fields instanceof Map) visit(fields, keys, false, depth + 1);
      else for (const item of fields ?? items) visit(item, keys, true, depth + 1);
    } else if (value instanceof Tensor) {
      const unusable = `it holds ${value.unreadable}, which cannot be read. Convert it to float32 in Python.`;
      add(keys, isItem, value.array ? { array: value.array } : { unusable });
    } else if (value instanceof Map) {
      const nameOf = (key: unknown): string => (isCell(key) ? String(key) : '?');
      const rows = value.size > MOST_KEYED_ARRAYS ? likeArrays([...value.values()]) : undefined;
      if (rows) {
        add([...keys, 'id'], false, { texts: Array.from(value.keys(), nameOf) });
        add([...keys, 'vector'], false, stacked(rows, file));
      } else for (const [key, item] of value) visit(item, [...keys, nameOf(key)], false, depth + 1);
    } else add(keys, isItem, { unusable: 'it is a single value, not rows.' });
  };
  visit(top, [], false, 0);
  return members;
}
