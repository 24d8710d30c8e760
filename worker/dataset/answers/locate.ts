/** Finds the rows of a file's entries by what they hold, for data that has changed since it was written. */
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { isMissing, parseNumber } from '../../formats/csv/cells.ts';
import { cellText } from '../cells.ts';
import type { Dataset } from '../dataset.ts';
import { inStretches } from '../filter/text.ts';
import { matchRows } from '../keys/match.ts';
import {
  KEY_WORDS,
  looseName,
  NAME,
  namesIn,
  parseKeyText,
  putText,
  rowKeysOf,
} from '../keys/row-keys.ts';
import type { RowKeys } from '../keys/row-keys.ts';
import { conversationText } from '../texts.ts';
import type { Entry } from './entries.ts';
import { keyColumns } from './rows.ts';
import { tellingColumns } from './telling-columns.ts';

/** In place of a row, for an entry whose row the dataset no longer has. */
export const GONE = -1;
/** With fewer entries, that none has its row's text may only mean that the texts were corrected. */
const FEWEST_TO_REFUSE = 3;

/** Letters and digits alone, and six digits of a number, which is what survives a spreadsheet. */
function looseCells(cells: string[]): string {
  const loose = cells.map((cell) => {
    const number = [parseNumber(cell, '.'), parseNumber(cell, ',')].find(Number.isFinite);
    if (number !== undefined) return number.toPrecision(6);
    return isMissing(cell)
      ? ''
      : (conversationText(cell) ?? cell).toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  });
  return loose.some(Boolean) ? loose.join() : '';
}

/** Several entries may be of one row, as when several people answered it. */
function matchEntries(
  entries: Entry[],
  now: RowKeys,
  put: (entry: Entry, words: Uint32Array, at: number) => void,
): number[] {
  const identity = ({ names, key, shown }: Entry): string => JSON.stringify([names, key, shown]);
  const distinct = new Map(entries.map((entry) => [identity(entry), entry]));
  const words = new Uint32Array(KEY_WORDS * distinct.size);
  const own = [...distinct.values()];
  const nameOf = ({ names }: Entry): string => (now.names === 'files' ? names.file : names.id);
  own.forEach((entry, at) => {
    put(entry, words, KEY_WORDS * at);
    putText(words, KEY_WORDS * at + NAME, looseName(nameOf(entry)));
  });
  const places = own.map(({ names }) => parseInt(names.index));
  const offsets = new Set(own.map((entry, at) => Number(nameOf(entry)) - places[at]));
  const counts = offsets.size === 1 && !offsets.has(NaN);
  const names = !own.some(nameOf)
    ? 'none'
    : now.names === 'files'
      ? 'files'
      : counts
        ? 'counts'
        : 'ids';
  const rows = matchRows({ words, names }, now, places);
  const rowOf = new Map(Array.from(distinct.keys(), (key, at) => [key, rows[at]]));
  return entries.map((entry) => rowOf.get(identity(entry)) ?? GONE);
}

async function shownKeys(dataset: Dataset, job: Job): Promise<RowKeys> {
  const [columns, { rowCount }] = [tellingColumns(dataset), dataset.sources];
  const words = new Uint32Array(KEY_WORDS * rowCount);
  await inStretches(rowCount, job, (start, end) => {
    for (let row = start; row < end; row++)
      putText(words, KEY_WORDS * row, looseCells(columns.map((column) => cellText(column, row))));
  });
  return { words, names: 'none' };
}

/**
 * The row of each entry that has a `row_key`. In a file without keys or ids, the same by the text
 * that it shows, if that says that rows have moved. Any other entry goes by its index and id.
 */
export async function locateEntries(
  dataset: Dataset,
  file: string,
  entries: Entry[],
  job: Job,
): Promise<Map<Entry, number>> {
  const refusal = new InputError(
    `${file}: none of its rows is in ${dataset.sources.name}. Was it made for other data, or with other columns as the features?`,
  );
  const keyed = entries.filter(({ key }) => parseKeyText(key));
  if (keyed.length > 0) {
    const rows = matchEntries(keyed, await rowKeysOf(dataset, job), ({ key }, words, at) =>
      words.set(parseKeyText(key) ?? [], at),
    );
    if (rows.some((row) => row !== GONE))
      return new Map(keyed.map((entry, at) => [entry, rows[at]]));
  }

  const hasIds =
    namesIn(keyColumns(dataset).at(0)) !== 'counts' &&
    entries.some(({ names }) => names.id || names.file);
  const telling = hasIds ? [] : entries.filter(({ shown }) => looseCells(shown));
  const rows =
    telling.length === 0
      ? []
      : matchEntries(telling, await shownKeys(dataset, job), ({ shown }, words, at) =>
          putText(words, at, looseCells(shown)),
        );
  const found = rows.filter((row) => row !== GONE).length;
  if (found === 0 && (keyed.length > 0 || telling.length >= FEWEST_TO_REFUSE)) throw refusal;
  const haveMoved = rows.some(
    (row, at) => row !== GONE && row !== parseInt(telling[at].names.index),
  );
  // Where rows are in their places, a text that is not found has been corrected by whoever answered.
  return new Map(
    haveMoved || (found > 0 && found < telling.length / 2)
      ? telling.map((entry, at) => [entry, rows[at]])
      : [],
  );
}
