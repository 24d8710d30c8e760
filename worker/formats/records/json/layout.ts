import { listed, quoted } from '../../../../protocol/words.ts';
import { isUsualName } from '../../csv/header.ts';
import { isFields, isList, type Fields, type List, type Value } from '../value.ts';
import { ofOneType, orientLists, orientRecords, type Orientation } from './orientation.ts';
import type { RecordLists } from './outline.ts';

const WRAPPER = /^(data|rows|records|items|results|examples|samples|instances|values|dataset)$/i;
const SPLIT = /^(train(ing)?|test(ing)?|val(id(ation)?)?|dev|eval)$/i;

/** An object with up to this many keys may be a single record. */
const RECORD_KEYS = 50;

export type Named<T> = [name: string, content: T];

/** Where the rows are in a file that is one object. `notes` lack the file's name. */
export type Layout = { notes: string[] } & (
  | { kind: 'record' }
  /** Each list is a table. */
  | { kind: 'lists'; lists: Named<List>[] }
  | { kind: 'columns'; columns: Named<List>[] }
  /** pandas' orient "split". */
  | { kind: 'grid'; names: List; rows: List; index: Value | undefined }
  /** An id and a label or vector to each row. `name` is the key that wraps them. */
  | { kind: 'map'; fields: Fields; name: string | undefined }
  | { kind: 'records'; records: Named<Fields>[]; keys: Orientation['keys'] }
);

export interface Clues {
  recordLists: RecordLists;
  expectedRows: number | undefined;
  /** Whether the file's name promises a record to each line. */
  lines: boolean;
}

export function layoutOf(fields: Fields, clues: Clues, name?: string): Layout {
  const members = [...fields];
  const lists = members.filter((member): member is Named<List> => isList(member[1]));
  const records = members.filter((member): member is Named<Fields> => isFields(member[1]));
  const present = members.filter(([, value]) => value !== null).length;
  const wrapper = members.find(([key, value]) => WRAPPER.test(key) && typeof value === 'object');
  if (present === 0 || (clues.lines && !wrapper)) return { kind: 'record', notes: [] };

  const [names, rows] = [fields.get('columns'), wrapper?.[1]];
  if (isList(names) && isList(rows) && isList(rows[0]) && rows[0].length === names.length) {
    return { kind: 'grid', names, rows, index: fields.get('index'), notes: [] };
  }
  if (records.length > 0 && members.length <= RECORD_KEYS && !isList(rows)) {
    const holders = records.filter(([, record]) =>
      [...record.values()].some((value) => clues.recordLists.has(value)),
    );
    const lone = members.length === 1 ? records[0] : records.find(([key]) => WRAPPER.test(key));
    const inner = lone ?? (holders.length === 1 && lists.length === 0 ? holders[0] : undefined);
    if (inner) return layoutOf(inner[1], { ...clues, lines: false }, inner[0]);
  }
  if (records.length === present) {
    const orientation = orientRecords(records, clues.expectedRows);
    const all = members.map(([key, value]): Named<Fields> => [
      key,
      isFields(value) ? value : new Map(),
    ]);
    return { kind: 'records', records: all, keys: orientation.keys, notes: doubt(orientation) };
  }
  const map: Layout = { kind: 'map', fields, name, notes: [] };
  if (lists.length > 0) {
    const layout = layoutOfLists(lists, lists.length === present, clues);
    if (layout) return 'kind' in layout ? layout : { ...map, notes: doubt(layout) };
  }
  const recordLike = !ofOneType([...fields.values()]) || members.some(([key]) => isUsualName(key));
  return members.length <= RECORD_KEYS && recordLike ? { kind: 'record', notes: [] } : map;
}

/** An orientation if the keys are ids. Undefined if the lists are no more than a record's fields. */
function layoutOfLists(
  lists: Named<List>[],
  alone: boolean,
  { recordLists, expectedRows }: Clues,
): Layout | Orientation | undefined {
  const lengthOf = (list: List): number => recordLists.get(list)?.length ?? list.length;
  const nested = lists.filter(([, list]) => isList(list[0]) || isFields(list[0]));
  const splits = nested.filter(([key]) => SPLIT.test(key));
  if (splits.length > 1) return { kind: 'lists', lists: splits, notes: passedOver(lists, splits) };

  const wrapped = lists.filter(([key, list]) => WRAPPER.test(key) && list.length > 0);
  const candidates = [wrapped, nested, lists].find((found) => found.length > 0) ?? lists;
  const length = candidates.reduce((most, [, list]) => Math.max(most, lengthOf(list)), 0);
  const columns = lists.filter(([, list]) => lengthOf(list) === length);
  const even = columns.length === lists.length;
  const many = lists.length > RECORD_KEYS;

  if (alone && lists.length > 1 && nested.length === 0) {
    const numeric = lists.every(([, list]) => !Array.isArray(list) || list.every(isNumberOrNull));
    if (numeric && even) {
      const orientation = orientLists(lists, length, expectedRows);
      if (orientation.keys === 'rows') return orientation;
      return { kind: 'columns', columns, notes: doubt(orientation) };
    }
    const named = !many && lists.some(([key]) => isUsualName(key) || WRAPPER.test(key));
    if (!named && (!even || (many && lists.length > length))) return { keys: 'rows', sure: many };
  }
  if (many && nested.length > RECORD_KEYS) return { keys: 'rows', sure: true };
  const plain = wrapped.length + nested.length === 0;
  const plural = lists.some(([key]) => /^(labels|targets|texts|classes|y)$/i.test(key));
  if (!alone && plain && columns.length === 1 && !plural) return undefined;
  const notes = passedOver(lists, columns);
  return columns.length === 1
    ? { kind: 'lists', lists: columns, notes }
    : { kind: 'columns', columns, notes };
}

function isNumberOrNull(value: Value): boolean {
  return value === null || typeof value === 'number';
}

function doubt({ keys, sure }: Orientation): string[] {
  if (sure) return [];
  const [taken, other] = keys === 'rows' ? ['a row', 'columns'] : ['a column', 'rows'];
  return [`each key was read as ${taken}. If the keys are ${other}, save a list of records.`];
}

function passedOver(lists: Named<List>[], read: Named<List>[]): string[] {
  const taken = new Set(read);
  const left = lists.filter((member) => !taken.has(member) && member[1].length > 0);
  if (left.length === 0) return [];
  const names = (members: Named<List>[]): string => listed(members.map(([key]) => quoted(key)));
  return [`the rows were read from ${names(read)}. Other lists were passed over: ${names(left)}.`];
}
