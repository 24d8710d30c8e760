import { isUsualName } from '../../csv/header.ts';
import { isFields, isList, type Fields, type List, type Value } from '../value.ts';

const EMBEDDING_WIDTHS = [128, 256, 384, 512, 768, 1024, 1280, 1536, 2048, 3072, 4096];
const SAMPLE = 200;

/** Whether an object's keys stand for rows or for columns. An unsure guess deserves a warning. */
export interface Orientation {
  keys: 'rows' | 'columns';
  sure: boolean;
}

/** For an object of numeric lists of one `length`: ids with their vectors, or named columns. */
export function orientLists(lists: [string, List][], length: number, rows?: number): Orientation {
  const counted = byRowCount(lists.length, length, rows);
  if (counted) return counted;
  const whole = lists.filter(([, list]) => Array.from<Value>(list).every(Number.isInteger));
  if (whole.some(([key]) => isUsualName(key))) return { keys: 'columns', sure: true };
  if (lists.length > length) return { keys: 'rows', sure: lists.length > 2 * length };
  const mixed = whole.length > 0 && whole.length < lists.length;
  if (mixed || lists.some(([key]) => isUsualName(key))) return { keys: 'columns', sure: true };
  const files = lists.every(([key]) => /\.[a-z]{3,4}$/i.test(key));
  return { keys: files || EMBEDDING_WIDTHS.includes(length) ? 'rows' : 'columns', sure: files };
}

/** For an object of objects: pandas' orient "index" has rows outside, and "columns" inside. */
export function orientRecords(records: [string, Fields][], rows?: number): Orientation {
  const innerKeys = [...records[0][1].keys()];
  const sample = records.slice(0, SAMPLE);
  const numbered = (keys: string[]): boolean => keys.every((key) => /^-?\d+$/.test(key));
  const outerNumbered = numbered(sample.map(([key]) => key));
  const counted = byRowCount(records.length, innerKeys.length, rows);
  if (counted) return counted;

  // A column holds one type, while a row may hold several.
  const innerAlike = sample.every(([, record]) => ofOneType([...record.values()]));
  const outerAlike = innerKeys
    .slice(0, SAMPLE)
    .every((key) => ofOneType(sample.map(([, record]) => record.get(key) ?? null)));
  if (outerNumbered !== numbered(innerKeys) && (outerNumbered || innerAlike || !outerAlike)) {
    return { keys: outerNumbered ? 'rows' : 'columns', sure: true };
  }
  if (innerAlike !== outerAlike) return { keys: outerAlike ? 'rows' : 'columns', sure: true };
  const outerNamed = records.length <= SAMPLE && sample.some(([key]) => isUsualName(key));
  const innerNamed = innerKeys.length <= SAMPLE && innerKeys.some(isUsualName);
  if (outerNamed !== innerNamed) return { keys: innerNamed ? 'rows' : 'columns', sure: true };
  const ratio = records.length / innerKeys.length;
  return { keys: ratio > 1 ? 'rows' : 'columns', sure: ratio > 10 || ratio < 0.1 };
}

/** Missing values go with any type. */
export function ofOneType(values: Value[]): boolean {
  const present = values.filter((value) => value !== null && !Number.isNaN(value));
  return new Set(present.map(typeOf)).size <= 1;
}

function typeOf(value: Value): string {
  if (isList(value)) return 'list';
  if (isFields(value)) return 'record';
  return typeof value === 'bigint' ? 'number' : typeof value;
}

function byRowCount(outer: number, inner: number, rows?: number): Orientation | undefined {
  if ((outer === rows) === (inner === rows)) return undefined;
  return { keys: outer === rows ? 'rows' : 'columns', sure: true };
}
