/** Row keys as a project keeps them. */
import type { KeyColumnNames, RowMatch, StoredKeys } from '../../../protocol/dataset/row-keys.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import type { Dataset } from '../dataset.ts';
import { matchRows } from './match.ts';
import {
  CONTENT,
  DETAIL,
  hasKeyColumns,
  KEY_WORDS,
  keyColumnsOf,
  NAME,
  rowKeysOf,
} from './row-keys.ts';
import type { RowKeys } from './row-keys.ts';

/** Names that say nothing of a row are kept too: in a shuffled copy, they are ids. */
const widthOf = (names: RowKeys['names']): number => (names === 'none' ? NAME : KEY_WORDS);

function rewrapped(words: Uint32Array, from: number, to: number): Uint32Array {
  if (from === to) return words;
  const result = new Uint32Array((words.length / from) * to);
  for (let row = 0; row < words.length / from; row++)
    for (let at = 0; at < NAME; at++) result[row * to + at] = words[row * from + at];
  return result;
}

function packKeys({ words, names }: RowKeys, columns: KeyColumnNames): StoredKeys {
  const { buffer } = rewrapped(words, KEY_WORDS, widthOf(names));
  return { columns, names, hashes: Buffer.from(buffer).toString('base64') };
}

function unpackKeys({ names, hashes }: StoredKeys): RowKeys {
  const bytes = Uint8Array.from(Buffer.from(hashes, 'base64'));
  if (bytes.length % (4 * widthOf(names)) > 0)
    throw new InputError("The project's row keys are damaged.");
  return { names, words: rewrapped(new Uint32Array(bytes.buffer), widthOf(names), KEY_WORDS) };
}

export async function storedKeysOf(dataset: Dataset, job: Job): Promise<StoredKeys> {
  return packKeys(await rowKeysOf(dataset, job), keyColumnsOf(dataset));
}

/** Of the earlier rows, those in `remember` keep their keys if they are gone, in that order. */
export async function matchStored(
  dataset: Dataset,
  stored: StoredKeys,
  remember: number[],
  job: Job,
): Promise<RowMatch> {
  const lostColumns = !hasKeyColumns(dataset, stored.columns);
  const columns = lostColumns ? keyColumnsOf(dataset) : stored.columns;
  const [before, now] = [unpackKeys(stored), await rowKeysOf(dataset, job, columns)];
  const rows = matchRows(before, now);
  const changed: number[] = [];
  rows.forEach((row, old) => {
    const differs = (at: number): boolean =>
      before.words[KEY_WORDS * old + at] !== now.words[KEY_WORDS * row + at];
    // A picture of the same name with other boxes must not get the edits of the earlier ones.
    if (row >= 0 && dataset.sources.boxes && differs(CONTENT)) rows[old] = -1;
    else if (row >= 0 && (differs(CONTENT) || differs(DETAIL))) changed.push(row);
  });

  const gone = remember.filter((old) => rows[old] < 0);
  // Rows that are gone can be known again only by the columns that their keys were made of.
  if (gone.length === 0)
    return { rows, changed, lostColumns, keys: await storedKeysOf(dataset, job) };
  const words = new Uint32Array(now.words.length + KEY_WORDS * gone.length);
  words.set(now.words);
  gone.forEach((old, at) =>
    words.set(
      before.words.subarray(KEY_WORDS * old, KEY_WORDS * (old + 1)),
      now.words.length + KEY_WORDS * at,
    ),
  );
  return { rows, changed, lostColumns, keys: packKeys({ ...now, words }, columns) };
}
