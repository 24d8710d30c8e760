import { rowStates } from '../../../protocol/dataset/edits.ts';
import { InputError } from '../../../protocol/errors.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { isFields, type Fields } from '../../formats/records/value.ts';
import { spellingKey } from '../cells.ts';
import { idColumnOf, pictureColumn, type Dataset } from '../dataset.ts';
import { LABEL_NAMES, plainName } from '../roles/column-names.ts';
import { answerText } from './cells.ts';
import { answersOfTask, chosenLabel, isSkipped } from './label-studio.ts';
import { isAnswerColumn } from './rows.ts';
import type { Sheet } from './sheet.ts';
import { tellingColumns } from './telling-columns.ts';

/** What one record says, whatever the kind of file. A cell that it lacks is empty. */
export interface Entry {
  names: { index: string; id: string; file: string };
  /** As Winnow wrote it in `row_key`. */
  key: string;
  /** The cells that were there to be read by whoever answered, in the order of `tellingColumns`. */
  shown: string[];
  /** Several where a task has several annotations; none for a blank. */
  labels: string[];
  skipped: boolean;
  /** From a file that `writeLabels` wrote. */
  record?: { original?: string; origin: string; state: string };
}

type Wanted = (string | null | undefined)[];

/** The first of the `wanted` that is among `names`, in any case. */
function nameAmong(names: string[], wanted: Wanted): string | undefined {
  const plain = names.map((name) => plainName({ name }));
  return (
    wanted.map((name) => name && names[plain.indexOf(plainName({ name }))]).find(Boolean) ??
    undefined
  );
}

function cellOf(record: Fields, name: string | undefined): string {
  return name === undefined ? '' : answerText(record.get(name));
}

/** The columns that may name a row. In Label Studio's flat exports, `id` numbers the tasks. */
function rowColumns(dataset: Dataset, names: string[]): Partial<Entry['names']> {
  const isFlatExport = names.includes('annotation_id');
  const usable = names.filter((name) => !(isFlatExport && name === 'id'));
  const [ids, pictures] = [idColumnOf(dataset), pictureColumn(dataset)];
  const index = nameAmong(names, ['index']);
  const others = usable.filter((name) => name !== index);
  return {
    index,
    id: ids && nameAmong(others, [ids.name, 'row_id', 'id']),
    // In a task, the picture's own column holds an address or the picture itself.
    file:
      pictures?.kind === 'image'
        ? nameAmong(others, ['file', ...(index ? [] : [pictures.name, 'file_name', 'path'])])
        : undefined,
  };
}

type RowOfEntry = Pick<Entry, 'names' | 'key' | 'shown'>;

/** Reads all that says which row a record is for, from records with these `names`. */
function rowReader(dataset: Dataset, names: string[]): (record: Fields) => RowOfEntry {
  const [{ index, id, file }, key] = [rowColumns(dataset, names), nameAmong(names, ['row_key'])];
  const shown = tellingColumns(dataset).map((column, _, { length }) =>
    nameAmong(names, [
      isAnswerColumn(column) ? `source_${column.name}` : column.name,
      length === 1 ? 'text' : null,
    ]),
  );
  return (record) => ({
    names: { index: cellOf(record, index), id: cellOf(record, id), file: cellOf(record, file) },
    key: cellOf(record, key),
    shown: shown.includes(undefined) ? [] : shown.map((name) => cellOf(record, name)),
  });
}

function taskReader(dataset: Dataset): (task: Fields) => Entry {
  return (task) => {
    const given = task.get('data');
    const data: Fields = isFields(given) ? given : new Map();
    return { ...rowReader(dataset, [...data.keys()])(data), ...answersOfTask(task, dataset.task) };
  };
}

/** Tells the kind of file by its columns, and gives what reads its records. */
export function entryReader(dataset: Dataset, { file, names }: Sheet): (record: Fields) => Entry {
  const has = (...wanted: Wanted): string | undefined => nameAmong(names, wanted);
  if (has('data') && (has('annotations', 'completions') ?? names.length === 1))
    return taskReader(dataset);

  const refuse = (cause: string): never => {
    throw new InputError(`${file}: ${cause} The columns are: ${listed(names.map(quoted), 12)}.`);
  };
  const rows = rowColumns(dataset, names);
  if (!(rows.index ?? rows.id ?? rows.file ?? has('row_key')))
    refuse('there is no column "index", nor one with the ids of the dataset, to name the rows.');
  const usual = LABEL_NAMES.map((pattern) =>
    names.find((name) => pattern.test(plainName({ name }))),
  );
  const label =
    has('label', dataset.label, 'choice', ...usual) ??
    refuse('there is no column "label" to hold the answers.');
  const [original, origin, state] = [has('original_label'), has('origin'), has('state')];
  const isFlatExport = names.includes('annotation_id');

  const rowOf = rowReader(dataset, names);
  return (record) => {
    const skipped = isFlatExport && isSkipped(record);
    const value = skipped ? null : record.get(label);
    // A task that nobody has done has no annotation, which is not the same as an empty one.
    const isDone = isFlatExport && !skipped && (value || cellOf(record, 'annotation_id'));
    const text = isDone ? chosenLabel(value, dataset.task) : answerText(value);
    const entry = { ...rowOf(record), labels: text ? [text] : [], skipped };
    const words = {
      origin: spellingKey(cellOf(record, origin)),
      state: spellingKey(cellOf(record, state)),
    };
    // Other tables have a state or an origin too, so with a column missing the words must be ours.
    const isOurs = rowStates.some((word) => word === words.state);
    if (!(state && (isOurs ? (original ?? origin) : original && origin))) return entry;
    return { ...entry, record: { ...words, original: original && cellOf(record, original) } };
  };
}
