/** Reads the sets of labels of a multi-label task, in whichever form the source has them. */
import { UNLABELLED, type OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { spellSet } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, quoted } from '../../../protocol/words.ts';
import { sharedIntegers } from '../../compute/matrix.ts';
import { cellText } from '../cells.ts';
import { compareNames, type Labels } from '../labels.ts';
import { plainName, TARGET_NAME } from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { listText, splitCell } from './cell-lists.ts';
import { firstNonFlag, flagOf, flagReader, isFlagColumn } from './flags.ts';
import type { LabelForm } from './label-form.ts';
import { setFormOf, type SetForm } from './set-form.ts';
import { unreadWarning, type Target } from './target.ts';

/** A row's cell as text that `itemsOf` takes apart, so that each different one is parsed once. */
interface Cells {
  /** Empty for an empty cell, and null where the labels are withheld. */
  at(row: number): string | null;
  /** Undefined for a cell that is no set of labels. */
  itemsOf(cell: string): string[] | undefined;
}

const NO_FLAGS = '[]';

/** `flagAt` gives 1, 0, -1 or NaN. The items are the positions of the ones. */
function flagCells(width: number, flagAt: (row: number, at: number) => number): Cells {
  return {
    at(row) {
      let [hot, missing, negative] = ['', 0, 0];
      for (let at = 0; at < width; at++) {
        const flag = flagAt(row, at);
        if (flag === 1) hot += `${at},`;
        else if (flag === -1) negative++;
        else if (flag !== 0) missing++;
      }
      return missing === width ? '' : negative === width ? null : hot || NO_FLAGS;
    },
    itemsOf: (cell) => splitCell(cell, ','),
  };
}

function columnCells(columns: SourceColumn[]): Cells {
  for (const column of columns) {
    const row = firstNonFlag(column);
    if (row < 0) continue;
    throw new InputError(
      `${column.file}, row ${row}, column ${quoted(column.name)}: ${quoted(cellText(column, row))} is neither 0 nor 1. Several columns can be the label only if each says whether one label applies.`,
    );
  }
  const readers = columns.map(flagReader);
  return flagCells(columns.length, (row, at) => readers[at](row));
}

function cellsIn(column: SourceColumn, { kind, delimiter, labelCount }: SetForm): Cells {
  const at = (row: number): string => listText(column, row);
  if (kind !== 'multi-hot') {
    // -1 pads a list to one length, or stands in place of one that is withheld.
    const itemsOf = (cell: string): string[] | undefined =>
      splitCell(cell, delimiter)?.filter((item) => item !== '-1');
    return { at: (row) => (at(row) === '-1' ? null : at(row)), itemsOf };
  }
  const itemsOf = (cell: string): string[] | undefined => {
    const items = splitCell(cell, delimiter);
    if (items?.length !== labelCount && items?.length !== 0) return undefined;
    return items.flatMap((item, place) => (flagOf(item) ? String(place) : []));
  };
  if (column.kind !== 'vector') return { at, itemsOf };
  const { values, width, written, faults } = column;
  const flags = flagCells(width, (row, place) => values[row * width + place]);
  const isOdd = (row: number): boolean => Boolean(written?.has(row) || faults?.has(row));
  return {
    at: (row) =>
      isOdd(row) && at(row) !== '[]' ? '?' : written?.has(row) ? NO_FLAGS : flags.at(row),
    itemsOf: (cell) => (cell === '?' ? undefined : flags.itemsOf(cell)),
  };
}

/** The names that a file beside the data gives to these numbers, if it fits them. */
function namesFor(items: string[], { labelNames }: Sources): string[] | undefined {
  if (!labelNames || !items.every((item) => /^\d+$/.test(item))) return undefined;
  const [{ names }, most] = [labelNames, items.reduce((a, b) => Math.max(a, Number(b)), 0)];
  if (most < names.length) return names;
  return most === names.length && !items.includes('0')
    ? new Array<string>(1).concat(names)
    : undefined;
}

function formOf(columns: SourceColumn[]): SetForm {
  const [column] = columns;
  // Under a name such as `label`, 0 and 1 are two labels; under `toxic` they say whether one applies.
  const isOneFlag = column.named && !TARGET_NAME.test(plainName(column)) && isFlagColumn(column);
  if (columns.length > 1 || isOneFlag)
    return { kind: 'columns', isEvident: true, labelCount: columns.length };
  const form = setFormOf(column);
  if (form) return form;
  throw new InputError(
    `${column.file}, column ${quoted(column.name)}: it does not hold sets of labels. Give lists, labels with commas between, multi-hot rows, or a 0/1 column for each label.`,
  );
}

export function readSets(
  columns: SourceColumn[],
  sources: Sources,
  { emptyLabels }: OpenOptions,
): Target {
  const [[column], found, { rowCount }] = [columns, formOf(columns), sources];
  const { kind, delimiter, labelCount } = found;
  const cells = kind === 'columns' ? columnCells(columns) : cellsIn(column, found);
  const [positions, lists] = [new Map<string, number>(), [] as (string[] | undefined)[]];
  const [ofRow, unread] = [sharedIntegers(rowCount), [] as number[]];
  let emptyCells = 0;
  for (let row = 0; row < rowCount; row++) {
    const cell = cells.at(row);
    if (cell === '') emptyCells++;
    ofRow[row] = UNLABELLED;
    if (cell === null || (cell === '' && emptyLabels !== 'none')) continue;
    if (!positions.has(cell)) positions.set(cell, lists.push(cells.itemsOf(cell)) - 1);
    if (lists[positions.get(cell) as number]) ofRow[row] = positions.get(cell) as number;
    else unread.push(row);
  }

  const isPositional = kind === 'columns' || kind === 'multi-hot';
  const items = isPositional
    ? Array.from({ length: labelCount }, (_, at) => String(at))
    : [...new Set(lists.flatMap((list) => list ?? []))].sort(compareNames);
  const listed = kind === 'columns' ? undefined : namesFor(items, sources);
  const names =
    kind === 'columns'
      ? columns.map(({ name }) => name.trim())
      : (listed ?? (isPositional ? items : undefined));
  const nameOf = (item: string): string => names?.[Number(item)] ?? item;
  const stored = sources.stack?.[0]?.classOrders?.get(column.name) ?? [];
  const known = isPositional
    ? items.map(nameOf)
    : (names?.flat() ?? stored.map((name) => name.trim().normalize()));
  const vocabulary = [...new Set([...known, ...items.map(nameOf)])];

  const spellings = new Map<string, number>();
  const spelled = lists.map((list) => {
    const spelling = list && spellSet(list.map(nameOf));
    if (spelling && !spellings.has(spelling)) spellings.set(spelling, spellings.size);
    return spellings.get(spelling as string) as number;
  });
  for (let row = 0; row < rowCount; row++) ofRow[row] = spelled[ofRow[row]] ?? UNLABELLED;
  const labels: Labels = { classNames: [...spellings.keys()], vocabulary, ofRow };

  const warnings = unreadWarning(
    column,
    unread,
    kind === 'multi-hot' ? `a list of ${labelCount} zeros and ones` : 'a list of labels',
  );
  if (emptyCells > 0 && emptyLabels !== 'none' && kind !== 'list' && kind !== 'multi-hot') {
    warnings.push(
      `${counted(emptyCells, 'row has', 'rows have')} nothing in ${kind === 'columns' ? 'the label columns' : column.name}, which is read as not yet labelled. If it means that no label applies, say so under Columns in the window, or with --empty-labels none.`,
    );
  }
  const form: LabelForm = { kind, columns, delimiter, names };
  return { labels, form, warnings, emptyCells, usesLabelNames: listed !== undefined };
}
