/** Tells how a column writes sets of labels, and whether it does at all. */
import type { Column } from '../../formats/table.ts';
import { MOST_LISTED_LABELS } from '../../formats/vector-text/shape.ts';
import { isOneHot } from '../labels.ts';
import { plainName, SET_NAME } from '../roles/column-names.ts';
import { isBracketed, listText, splitCell } from './cell-lists.ts';
import { areFlagLists, isMultiHot } from './flags.ts';
import type { LabelForm } from './label-form.ts';

export interface SetForm extends Pick<LabelForm, 'kind' | 'delimiter'> {
  /** Whether the cells themselves show that a row can have several labels. */
  isEvident: boolean;
  /** How many different labels the cells that were looked at have. */
  labelCount: number;
}

const DELIMITERS = ['|', ';', ',', ' '];
const LITTLE_WORDS = ['the', 'of', 'to', 'is', 'and', 'not', 'in', 'on', 'with', 'very'];
const MOST_CELLS = 20_000;
/** Fewer rows with several labels than this share are slips in a column of classes. */
const LEAST_SHARE = 0.01;
/** Lists that repeat an item in more than this share are sequences. */
const MOST_REPEATING = 0.05;

type Cells = Map<string, number>;

/** The different cells, with their numbers of rows, until there are enough to judge by. */
function cellsOf(column: Column): Cells {
  const cells: Cells = new Map();
  const rowCount = column.values.length / (column.kind === 'vector' ? column.width : 1);
  for (let row = 0; row < rowCount && cells.size < MOST_CELLS; row++) {
    const cell = listText(column, row);
    if (cell !== '') cells.set(cell, (cells.get(cell) ?? 0) + 1);
  }
  return cells;
}

function rowsWith(cells: Cells, test: (cell: string) => boolean = () => true): number {
  return [...cells].reduce((sum, [cell, count]) => sum + (test(cell) ? count : 0), 0);
}

function repeats(items: string[]): boolean {
  const labels = items.filter((item) => item !== '-1');
  return new Set(labels).size < labels.length;
}

function areSets(lists: string[][]): boolean {
  return lists.filter(repeats).length <= Math.max(1, MOST_REPEATING * lists.length);
}

/** Fractions and negative numbers are no labels, unless they are codes in quotes. */
function isMeasured(cell: string): boolean {
  return !/["']/.test(cell) && /(^|[[(\s,;|])(-?\d*\.\d*[1-9]|-(?!1\b)\d)/.test(cell);
}

/**
 * In a set, a label comes first in one row and later in another. The parts of a class's name keep
 * their places, as in "tench, Tinca tinca", "Austin, TX" and "Books|Fiction".
 */
function partsMove(lists: string[][], isNamedAsSet: boolean): boolean {
  const [places, moving] = [new Map<string, number>(), new Set<string>()];
  for (const items of lists) {
    items.forEach((item, at) => {
      if (!places.has(item)) places.set(item, at);
      else if (places.get(item) !== at || isNamedAsSet) moving.add(item);
    });
  }
  const several = lists.filter((items) => items.length > 1);
  return (
    2 * several.filter((items) => items.some((item) => moving.has(item))).length >= several.length
  );
}

/** Whether cells such as "2,14" are two labels, and not 2.14 or a number with thousands. */
function areNoNumbers(lists: string[][]): boolean {
  const several = lists.filter((items) => items.length > 1);
  if (several.every((items) => items.slice(1).every(({ length }) => length === 3))) return false;
  if (several.some(({ length }) => length > 2)) return true;
  const [firsts, seconds] = [0, 1].map((at) => new Set(several.map((items) => items[at])));
  const ascend = several.every(([first, second]) => Number(first) < Number(second));
  const alone = new Set(lists.flatMap((items) => (items.length === 1 ? items : [])));
  const known = [...seconds].filter((item) => alone.has(item)).length;
  return (
    firsts.size > 1 &&
    seconds.size > 1 &&
    known > seconds.size / 2 &&
    (ascend || several.length >= 30)
  );
}

/** Words of a phrase move too, as in "agree" and "strongly agree", so spaces have more to show. */
function areNoPhrases(lists: string[][], labels: Set<string>, isNamedAsSet: boolean): boolean {
  if ([...labels].every((label) => /^\d+$/.test(label))) return true;
  const most = lists.reduce((longest, { length }) => Math.max(longest, length), 0);
  if (most < 3 || lists.length <= labels.size) return false;
  return (
    isNamedAsSet ||
    (lists.length > 2 * labels.size && !LITTLE_WORDS.some((word) => labels.has(word)))
  );
}

function delimitedForm(column: Column, cells: Cells, delimiter: string): SetForm {
  const lists = Array.from(cells.keys(), (cell) => splitCell(cell, delimiter) ?? []);
  if (areFlagLists(lists) && lists.every(({ length }) => length === lists[0].length))
    return { ...flagListForm(lists), delimiter };
  const labels = new Set(lists.flat());
  const isNamedAsSet = SET_NAME.test(plainName(column));
  const several = rowsWith(cells, (cell) => cell.includes(delimiter));
  const isEvident =
    (isNamedAsSet || several >= Math.max(2, LEAST_SHARE * rowsWith(cells))) &&
    areSets(lists) &&
    (isNamedAsSet || ![...cells.keys()].some(isMeasured)) &&
    partsMove(lists, isNamedAsSet && delimiter !== ' ') &&
    (column.kind !== 'number' || delimiter !== ',' || areNoNumbers(lists)) &&
    (delimiter !== ' ' || areNoPhrases(lists, labels, isNamedAsSet));
  return { kind: 'delimited', delimiter, isEvident, labelCount: labels.size };
}

function flagListForm(lists: string[][]): SetForm {
  const hasSeveral = (items: string[]): boolean =>
    items.filter((item) => /^(1|true)$/i.test(item)).length > 1;
  return { kind: 'multi-hot', isEvident: lists.some(hasSeveral), labelCount: lists[0].length };
}

function listForm(cells: Cells): SetForm | undefined {
  const parsed = Array.from(cells.keys(), (cell) => splitCell(cell));
  const lists = parsed.filter((items) => items !== undefined);
  if (2 * lists.length < parsed.length) return undefined;
  if (areFlagLists(lists)) return flagListForm(lists);
  const isEvident = areSets(lists) && ![...cells.keys()].some(isMeasured);
  return { kind: 'list', isEvident, labelCount: new Set(lists.flat()).size };
}

function measure(column: Column): SetForm | undefined {
  if (column.kind === 'image') return undefined;
  if (column.kind === 'vector') {
    const { values, width, shape, written } = column;
    const hasOtherLabels = [...(written?.values() ?? [])].some((cell) => /[2-9]|\d\d/.test(cell));
    if (isMultiHot(column) && !hasOtherLabels)
      return { kind: 'multi-hot', isEvident: !isOneHot(column, Infinity), labelCount: width };
    const isWhole = (value: number): boolean => !(value < -1 || value % 1 > 0 || value % 1 < 0);
    if (shape.length > 1 || width > MOST_LISTED_LABELS || !values.every(isWhole)) return undefined;
    const form = listForm(cellsOf(column));
    return form?.isEvident ? form : undefined;
  }
  if (column.kind === 'number') {
    const isWhole = (value: number, row: number): boolean =>
      !(Math.abs(value % 1) > 0) || Boolean(column.written?.has(row));
    if (!column.values.every(isWhole)) return undefined;
  }
  const cells = cellsOf(column);
  if (column.kind === 'text' && column.delimiter)
    return { ...delimitedForm(column, cells, column.delimiter), isEvident: true };
  if (
    2 * rowsWith(cells, (cell) => isBracketed(cell) && cell !== '[]') >
    rowsWith(cells, (cell) => cell !== '[]')
  )
    return listForm(cells);
  if (cells.size === 1 && cells.has('[]')) return { kind: 'list', isEvident: true, labelCount: 0 };

  const uses = DELIMITERS.map((each) => rowsWith(cells, (cell) => cell.includes(each)));
  // A semicolon in the odd name does not part labels that otherwise have commas between.
  const used = DELIMITERS.filter((_, at) => uses[at] > Math.max(...uses.slice(0, -1)) / 10);
  const forms = used.map((delimiter) => delimitedForm(column, cells, delimiter));
  // A space beside another delimiter only pads it, or is part of a name.
  const marked = forms.filter(({ delimiter }) => delimiter !== ' ');
  const single: SetForm = {
    kind: 'delimited',
    delimiter: ',',
    isEvident: false,
    labelCount: cells.size,
  };
  const spaced = forms.filter(({ isEvident, labelCount }) => isEvident || labelCount < cells.size);
  return marked.find(({ isEvident }) => isEvident) ?? marked[0] ?? spaced[0] ?? single;
}

const forms = new WeakMap<object, SetForm | undefined>();

/** How the column is read as sets of labels. Undefined if it cannot be, as with fractions. */
export function setFormOf(column: Column): SetForm | undefined {
  if (!forms.has(column.values)) forms.set(column.values, measure(column));
  return forms.get(column.values);
}
