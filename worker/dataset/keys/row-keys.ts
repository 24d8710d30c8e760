/** What a decision is attached to, so that it follows its row when the source changes. */

import { setImmediate } from 'node:timers/promises';
import { inputRoles } from '../../../protocol/dataset/dataset.ts';
import type { KeyColumnNames, StoredKeys } from '../../../protocol/dataset/row-keys.ts';
import type { Job } from '../../compute/job.ts';
import { Memo } from '../../compute/memo.ts';
import { positions } from '../../compute/order.ts';
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { columnsWith, idColumnOf, pictureColumn, type Dataset } from '../dataset.ts';
import { Hasher } from './hasher.ts';
import { pictureDigests } from './pictures.ts';

/** The words of one row's key: two of content, one of detail, and two of its id or its file's name. */
export const [CONTENT, DETAIL, NAME, KEY_WORDS] = [0, 2, 3, 5];
const PAUSE_AFTER_MS = 20;

export interface RowKeys {
  words: Uint32Array;
  names: StoredKeys['names'];
}

/** Spreadsheets and pandas respell 007 as 7 or 7.0, and Windows a path's slashes. */
export function looseName(text: string): string {
  const name = text
    .replace(/^'(?=\s*[=+\-@])/, '')
    .trim()
    .normalize()
    .replaceAll('\\', '/');
  return name.replace(/^0*(\d+)(?:[.,]00?)?$/, '$1');
}

/** An empty text leaves zeros, which match nothing. */
export function putText(words: Uint32Array, at: number, text: string): void {
  if (text === '') return;
  const hasher = new Hasher().reset();
  hasher.text(text);
  words.set([hasher.digest(0), hasher.digest(1)], at);
}

/** Recorded embeddings change with every epoch, so the columns that they displace stand for a row. */
function lastingInputs(dataset: Dataset): Column[] {
  const inputs = columnsWith(dataset, ...inputRoles);
  const isLasting = ({ fromRecording }: (typeof inputs)[number]): boolean => !fromRecording;
  if (inputs.length === 0 || inputs.some(isLasting)) return inputs.filter(isLasting);
  return columnsWith(dataset, 'score', 'ignore').filter(isLasting);
}

export function keyColumnsOf(dataset: Dataset): KeyColumnNames {
  const inputs = lastingInputs(dataset);
  const telling = (['image', 'text', 'vector'] as const).map((role): Column[] =>
    columnsWith(dataset, role).filter((column) => inputs.includes(column)),
  );
  const content = telling.find(({ length }) => length > 0) ?? inputs;
  const detail = [
    ...inputs.filter((column) => !content.includes(column)),
    ...columnsWith(dataset, 'label'),
  ];
  const pictures = pictureColumn(dataset);
  const id =
    idColumnOf(dataset) ??
    (pictures?.kind === 'image' && pictures.values.some(Boolean) ? pictures : null);
  const namesOf = (columns: Column[]): string[] => columns.map(({ name }) => name);
  return { content: namesOf(content), detail: namesOf(detail), id: id?.name ?? null };
}

export function hasKeyColumns(
  { sources }: Dataset,
  { content, detail, id }: KeyColumnNames,
): boolean {
  const names = new Set(sources.columns.map(({ name }) => name));
  return [content, detail, id ?? []].flat().every((name) => names.has(name));
}

async function feederOf(column: Column, hasher: Hasher, job: Job): Promise<(row: number) => void> {
  if (column.kind === 'number') return (row) => hasher.number(column.values[row]);
  if (column.kind === 'vector') {
    const { values, width } = column;
    return (row) => {
      for (let at = row * width; at < (row + 1) * width; at++) hasher.number(values[at]);
    };
  }
  const texts = column.kind === 'image' ? await pictureDigests(column, job) : column.values;
  return (row) => hasher.text((texts[row] ?? '').trim().replaceAll('\r', '').normalize());
}

export function namesIn(column: Column | undefined): RowKeys['names'] {
  if (!column) return 'none';
  if (column.kind === 'image') return 'files';
  const counts =
    column.kind === 'number' &&
    column.values.every((value, row) => value - row === column.values[0]);
  return counts ? 'counts' : 'ids';
}

async function hashRows(dataset: Dataset, named: KeyColumnNames, job: Job): Promise<RowKeys> {
  const [{ columns, rowCount, boxes }, hasher] = [dataset.sources, new Hasher()];
  const byName = new Map(columns.map((column) => [column.name, column]));
  const feeders = (names: string[]): Promise<((row: number) => void)[]> =>
    Promise.all(names.map((name) => feederOf(byName.get(name) as Column, hasher, job)));
  const [content, detail, id] = [
    await feeders(named.content),
    await feeders(named.detail),
    byName.get(named.id ?? ''),
  ];
  const words = new Uint32Array(KEY_WORDS * rowCount);
  let resumed = performance.now();
  for (let row = 0, at = 0; row < rowCount; row++, at += KEY_WORDS) {
    hasher.reset();
    for (const feed of content) feed(row);
    // An edit gives a class to each box by its position, so with other boxes it is another row.
    for (
      let edge = 4 * (boxes?.starts[row] ?? 0);
      boxes && edge < 4 * boxes.starts[row + 1];
      edge++
    )
      hasher.number(boxes.edges[edge]);
    words[at + CONTENT] = hasher.digest(0);
    words[at + CONTENT + 1] = hasher.digest(1);
    hasher.reset().word(dataset.splitOfRow[row]);
    for (const feed of detail) feed(row);
    words[at + DETAIL] = hasher.digest(1);
    if (id) putText(words, at + NAME, looseName(cellText(id, row)));
    if (row % 256 > 0 || performance.now() - resumed < PAUSE_AFTER_MS) continue;
    await setImmediate();
    job.throwIfCancelled();
    resumed = performance.now();
  }
  return { words, names: namesIn(id) };
}

/** By the array of splits, which every edited form of a dataset shares. */
const remembered = new WeakMap<Uint8Array, Memo<RowKeys>>();

export function rowKeysOf(
  dataset: Dataset,
  job: Job,
  named = keyColumnsOf(dataset),
): Promise<RowKeys> {
  const memo = remembered.get(dataset.splitOfRow) ?? new Memo<RowKeys>(2);
  remembered.set(dataset.splitOfRow, memo);
  return memo.get(JSON.stringify(named), job, () => hashRows(dataset, named, job));
}

/** A row's content and detail, for a file. The letter keeps a spreadsheet from reading a number. */
export function keyText({ words }: RowKeys, row: number): string {
  const own = words.subarray(KEY_WORDS * row, KEY_WORDS * row + NAME);
  return `k${Array.from(own, (word) => word.toString(16).padStart(8, '0')).join('')}`;
}

/** Undefined for anything that `keyText` did not write. */
export function parseKeyText(text: string): number[] | undefined {
  return /^k(\w{8})(\w{8})(\w{8})$/i
    .exec(text)
    ?.slice(1)
    .map((word) => parseInt(word, 16));
}

/** The column `row_key` of exported labels and queues. */
export async function rowKeyColumn(dataset: Dataset, job: Job, rows?: Int32Array): Promise<Column> {
  const [keys, { rowCount }] = [await rowKeysOf(dataset, job), dataset.sources];
  const values = new Array<string | null>(rowCount).fill(null);
  for (const row of rows ?? positions(rowCount)) values[row] = keyText(keys, row);
  return { kind: 'text', name: 'row_key', values };
}
