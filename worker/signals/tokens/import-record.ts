import { InputError } from '../../../protocol/errors.ts';
import { isRecord, listIn, member, requireLength, valuesOf } from './import-json.ts';

/** Half-precision arithmetic can leave a certain token a hair above 0. */
const SLACK = 1e-3;

const perToken = [
  'target',
  'logprob',
  'tokens',
  'token_ids',
  'ref_logprob',
  'top_logprobs',
  'sum_p2',
  'lse',
  'rank',
] as const;

export type ListName = (typeof perToken)[number];
export type Lists = Partial<Record<ListName, unknown[]>> & Record<'target' | 'logprob', unknown[]>;

/** A record's per-token lists, all of one length; undefined if it has none. */
export function listsOf(record: unknown): Lists | undefined {
  const found = perToken.flatMap((name): [string, unknown[]][] => {
    const list = listIn(record, name);
    return list ? [[name, list]] : [];
  });
  const lists = Object.fromEntries(found);
  if (!lists.logprob && ['loss', 'pmp_score'].some((name) => member(record, name) !== undefined))
    return undefined;
  if (!lists.logprob)
    throw new InputError('logprob is missing. Give logprob and target, or loss, or pmp_score');
  if (!lists.target)
    throw new InputError('target is missing. Give 1 for each response token and 0 for the others');
  for (const list of found) requireLength(list, ['logprob', lists.logprob]);
  return lists as Lists;
}

function refuse(name: string, at: number | undefined, value: unknown, rule: string): never {
  const what =
    typeof value === 'string'
      ? 'text'
      : typeof value === 'object' && value
        ? 'a list or a record'
        : String(value);
  throw new InputError(`${name}${at === undefined ? '' : `[${at}]`} is ${what}, but ${rule}`);
}

const ranges = {
  logprob: [-Infinity, 0, 'a log-probability is a finite number, at most 0'],
  sum_p2: [0, 1, 'a sum of squared probabilities is between 0 and 1'],
  brier: [0, 2, 'a Brier score is between 0 and 2'],
  loss: [0, Infinity, 'a loss is a finite number, at least 0'],
  rank: [1, Infinity, 'ranks count from 1'],
  id: [0, 2 ** 32 - 1, "a token's id is a whole number, at least 0"],
  any: [-Infinity, Infinity, 'it must be a finite number'],
} as const;

/** `at` is the place in the list called `name`, if it is a list. */
export function numberOf(
  value: unknown,
  range: keyof typeof ranges,
  name: string,
  at?: number,
): number {
  const [least, most, rule] = ranges[range];
  const fits = typeof value === 'number' && Number.isFinite(Math.fround(value));
  if (!fits || value < least - SLACK || value > most + SLACK) refuse(name, at, value, rule);
  if (range === 'id' && !Number.isInteger(value)) refuse(name, at, value, rule);
  return Math.min(most, Math.max(least, value));
}

/** Null, or the NaN that numpy has for it. */
export function isAbsent(value: unknown): boolean {
  return value === null || value === undefined || Number.isNaN(value);
}

export function isTarget({ target }: Lists, at: number): boolean {
  const value = target[at];
  if (value === 1 || value === true) return true;
  return value === 0 || value === false ? false : refuse('target', at, value, 'a mask is 0 or 1');
}

/** From a list of numbers, or a record of tokens and theirs. */
export function topOf(value: unknown, at: number): number[] {
  const top = isRecord(value) ? valuesOf(value) : value;
  if (!Array.isArray(top) || top.length === 0)
    refuse('top_logprobs', at, value, 'it must hold at least one log-probability');
  for (const each of top) {
    if (typeof each === 'number' && each <= SLACK) continue;
    refuse('a value in top_logprobs', at, each, 'a log-probability is a number, at most 0');
  }
  return top;
}

/** An id, a source or a group. */
export function nameIn(record: unknown, key: string): string | undefined {
  const value = member(record, key);
  if (typeof value === 'object') refuse(key, undefined, value, 'it must be text or a number');
  return value === undefined ? undefined : String(value);
}
