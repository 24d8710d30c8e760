/** Reads the rows that a list names: one of Winnow's own exports, or the same made by hand. */
import { stat } from 'node:fs/promises';
import { InputError } from '../../../protocol/errors.ts';
import type { Job } from '../../compute/job.ts';
import { parseOwnJson } from '../../formats/own-json.ts';
import { readTables } from '../../formats/read.ts';
import { openSource, type ByteSource } from '../../formats/source.ts';
import type { Table } from '../../formats/table.ts';
import { surveyText } from '../../formats/text-survey.ts';
import { chunksOf } from '../../formats/text.ts';
import { cellText } from '../cells.ts';
import { idColumnOf, type Dataset } from '../dataset.ts';
import { plainName } from '../roles/column-names.ts';
import { AnswerFault, answerText } from './cells.ts';
import { maskedItems } from './mask.ts';
import { keyColumns, RowFinder } from './rows.ts';
import { openSheet, type Sheet } from './sheet.ts';

type Kind = 'index' | 'id' | 'file';

interface Listed {
  /** What the items are; undefined where the file does not say. */
  kind: Kind | undefined;
  /** An empty one is passed over. */
  items: string[];
  /** In step with `items`, where the list has them. */
  weights?: string[];
  /** In step with `items`, for a table of every row: its column `keep`. */
  keeps?: string[];
  placeOf(position: number): string | Promise<string>;
}

export interface RowList {
  rows: number[];
  warnings: string[];
}

const INDEX_HEADER = /^(idx|indices|rows?|positions?)$/i;

const itemAt = (position: number): string => `item ${position + 1}`;

const namesNoRows = (file: string): InputError =>
  new InputError(`${file} has no column "index", "id" or "file", so it names no rows.`);

function kindNamed(dataset: Dataset, name: string): Kind | undefined {
  if (name === idColumnOf(dataset)?.name && name !== 'index') return 'id';
  return (['index', 'id', 'file'] as const).find((kind) => kind === plainName({ name }));
}

/** A column that an export adds. Where the data has one of that name, ours has a prefix. */
function addedColumn(
  dataset: Dataset,
  { names }: Pick<Sheet, 'names'>,
  name: string,
): string | undefined {
  const isTheirs = (each: string): boolean =>
    dataset.sources.columns.some((column) => column.name === each);
  const alike = names.filter((each) => [name, `${name}s`].includes(plainName({ name: each })));
  // A bare list has no column of the data but the ids, so there the name is free.
  const holdsData = names.some(
    (each) => !alike.includes(each) && isTheirs(each) && !kindNamed(dataset, each),
  );
  const own = alike.find((each) => !holdsData || !isTheirs(each));
  return names.find((each) => each === `winnow_${name}`) ?? own;
}

/** Of findings, a duplicate without a suggestion is the copy to keep, or one that is still to be chosen. */
async function fromTable(dataset: Dataset, sheet: Sheet): Promise<Listed | undefined> {
  const name = sheet.names.find((each) => kindNamed(dataset, each));
  if (name === undefined) return undefined;
  const items: string[] = [];
  const added = ['weight', 'keep'].map((each) => addedColumn(dataset, sheet, each));
  const [weights, keeps] = added.map((column): string[] | undefined => (column ? [] : undefined));
  for await (const record of sheet.records()) {
    weights?.push(answerText(record.get(added[0] as string)));
    keeps?.push(answerText(record.get(added[1] as string)));
    const isOriginal =
      record.get('issue') === 'duplicate' && answerText(record.get('suggestion')) === '';
    items.push(isOriginal ? '' : answerText(record.get(name)));
  }
  return { kind: kindNamed(dataset, name), items, weights, keeps, placeOf: sheet.placeOf };
}

/** An exported list, or a bare one. */
function fromJson(file: string, text: string): Listed | undefined {
  const value = parseOwnJson(file, text) ?? {};
  const lists = Object.entries({ index: value.indices, id: value.ids, file: value.files });
  const [kind, list] = lists.find(([, each]) => Array.isArray(each)) ?? [undefined, value];
  if (!Array.isArray(list) || list.some((item) => item && typeof item === 'object'))
    return undefined;
  return {
    kind: kind as Kind | undefined,
    items: list.map((item) => String(item ?? '')),
    weights: Array.isArray(value.weights) ? value.weights.map(String) : undefined,
    placeOf: itemAt,
  };
}

/** pandas writes its index as a first column without a name, which is no part of the list. */
function withoutPandasIndex(file: string, [header, ...lines]: string[]): string[] {
  if (!header.startsWith(',')) return [header, ...lines];
  const isCounted = lines.every((line, at) => line === '' || line.startsWith(`${at},`));
  if (!isCounted || header.split(',').length > 2) throw namesNoRows(file);
  return ['', ...lines.map((line) => line.slice(line.indexOf(',') + 1))];
}

/** An item a line. Numbers may also share one. */
function fromLines(dataset: Dataset, file: string, text: string): Listed {
  const written = text.split(/\r\n?|\n/).map((line) => line.trim());
  const lines = withoutPandasIndex(file, written);
  const kind =
    kindNamed(dataset, lines[0].split(',')[0]) ??
    (INDEX_HEADER.test(lines[0]) ? 'index' : undefined);
  if (kind) lines[0] = '';
  const areNumbers = lines.every((line) => /^[\d,\s]*$/.test(line));
  const found = lines.flatMap((line, at) =>
    (areNumbers ? line.split(/[,\s]+/) : [line]).map((item) => ({ item, at })),
  );
  return {
    kind,
    items: found.map(({ item }) => item),
    placeOf: (position) => `line ${found[position].at + 1}`,
  };
}

async function textOf(source: ByteSource, job: Job): Promise<string> {
  let text = '';
  for await (const chunk of chunksOf(await surveyText(source, { job }))) text += chunk.text;
  return text;
}

/** A bare array, or those of an .npz that are named `index` and `weight`, as an export's are. */
function fromArrays(dataset: Dataset, file: string, tables: Table[]): Listed {
  const names = tables.map(({ part }) => part ?? '');
  const arrayOf = (name: string, plural: string): Table | undefined =>
    tables[names.indexOf(addedColumn(dataset, { names }, name) ?? plural)];
  const textsOf = ({ columns, rowCount }: Table): string[] =>
    Array.from({ length: rowCount }, (_, at) => cellText(columns[0], at));
  const indices = tables.length === 1 ? tables[0] : arrayOf('index', 'indices');
  if (!indices) throw new InputError(`${file} has no array "index", so it names no rows.`);
  const weights = tables.length > 1 ? arrayOf('weight', 'weights') : undefined;
  return {
    kind: 'index',
    items: textsOf(indices),
    weights: weights && textsOf(weights),
    placeOf: itemAt,
  };
}

async function listIn(dataset: Dataset, source: ByteSource, job: Job): Promise<Listed> {
  const { file, extension } = source;
  if (['npy', 'npz'].includes(extension))
    return fromArrays(dataset, file, await readTables(source, { job }));
  const listed = extension === 'json' ? fromJson(file, await textOf(source, job)) : undefined;
  const sheet = listed ? undefined : await openSheet(source.path, job).catch(() => undefined);
  const found = listed ?? (sheet && (await fromTable(dataset, sheet)));
  if (!found && sheet && ['parquet', 'arrow', 'xlsx'].includes(extension)) throw namesNoRows(file);
  return found ?? fromLines(dataset, file, await textOf(source, job));
}

const ascends = (rows: number[]): boolean =>
  rows.every((row, at) => at === 0 || row > rows[at - 1]);

/** A selection that keeps no row is written as an empty file. */
export async function openList(
  dataset: Dataset,
  path: string,
  job: Job,
): Promise<Listed & { file: string }> {
  if ((await stat(path).catch(() => undefined))?.size === 0)
    return { file: path, kind: 'index', items: [], placeOf: itemAt };
  const source = await openSource(path);
  const list = { file: source.file, ...(await listIn(dataset, source, job)) };
  const items = maskedItems(dataset, list.file, list.items);
  return items ? { ...list, kind: 'index', items } : list;
}

export async function readRowList(dataset: Dataset, path: string, job: Job): Promise<RowList> {
  return rowsListed(dataset, await openList(dataset, path, job));
}

/** A row for each item that is not empty. */
export async function rowsListed(
  dataset: Dataset,
  { file, kind, items, placeOf }: Listed & { file: string },
): Promise<RowList> {
  const finder = new RowFinder(dataset);
  const readAs = async (own: string): Promise<number[] | InputError> => {
    const rows: number[] = [];
    for (const [position, text] of items.entries()) {
      try {
        if (text !== '') rows.push(finder.find({ index: '', id: '', file: '', [own]: text }));
      } catch (error) {
        if (!(error instanceof AnswerFault)) throw error;
        return new InputError(`${file}, ${await placeOf(position)}: ${error.message}`);
      }
    }
    return rows;
  };
  const names = keyColumns(dataset).map(({ name }) => name);
  if (kind && kind !== 'index' && !names.includes(kind))
    throw new InputError(`${file} lists ${kind}s, and ${dataset.sources.name} has none.`);
  const isNumeric = items.every((text) => /^\d*$/.test(text));
  const readings = await Promise.all(
    (kind ? [kind] : isNumeric ? ['index', ...names] : [...names, 'index']).map(readAs),
  );
  const [first, second] = readings.filter((reading) => Array.isArray(reading));
  if (!first) throw readings[0];
  if (!second || first.join() === second.join()) return { rows: first, warnings: [] };
  // Winnow writes a list in the order of the rows, which tells its ids from its indices.
  if (ascends(first) !== ascends(second))
    return { rows: ascends(first) ? first : second, warnings: [] };
  const doubt = `${file}: its numbers were read as indices, but could be ids. For ids, begin it with the line "id".`;
  return { rows: first, warnings: [doubt] };
}
