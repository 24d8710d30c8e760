/** Reads the sets of labels of a multi-label task, in whichever form the source has them. */
import { UNLABELLED, type OpenOptions } from '../../../protocol/dataset/dataset.ts';
import { spellSet } from '../../../protocol/dataset/tasks.ts';
import { emptyCellsNote } from '../../../protocol/dataset/target-words.ts';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import { sharedIntegers } from '../../compute/matrix.ts';
import { compareNames } from '../labels.ts';
import { plainName, TARGET_NAME } from '../roles/column-names.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { isFlagColumn } from './flags.ts';
import { cellsIn, columnCells, type Cells } from './set-cells.ts';
import { setFormOf, type SetForm } from './set-form.ts';
import { unreadWarning, type Target } from './target.ts';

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

interface Parsed {
  /** The items of each different cell, and each row's position among those. */
  lists: string[][];
  ofRow: Int32Array;
  /** The rows whose cell is no set of labels. */
  unread: number[];
  emptyCells: number;
}

function parsed(cells: Cells, splitOfRow: Uint8Array, { emptyLabels }: OpenOptions): Parsed {
  const [positions, lists] = [new Map<string, number>(), [] as string[][]];
  const ofRow = sharedIntegers(splitOfRow.length).fill(UNLABELLED);
  const [unread, blank, filledSplits] = [[] as number[], [] as number[], new Set<number>()];
  const positionOf = (cell: string): number => {
    if (!positions.has(cell)) {
      const items = cells.itemsOf(cell);
      positions.set(cell, items ? lists.push(items) - 1 : UNLABELLED);
    }
    return positions.get(cell) as number;
  };
  splitOfRow.forEach((split, row) => {
    const cell = cells.at(row);
    if (cell === '') blank.push(row);
    if (!cell) return;
    filledSplits.add(split);
    if ((ofRow[row] = positionOf(cell)) === UNLABELLED) unread.push(row);
  });
  // A split that has no labels at all, as a competition's test rows, says nothing by its empty cells.
  const empty = blank.filter((row) => filledSplits.has(splitOfRow[row]));
  if (emptyLabels === 'none') for (const row of empty) ofRow[row] = positionOf('[]');
  return { lists, ofRow, unread, emptyCells: empty.length };
}

/** The labels in their order, and the label of each number where the cells hold numbers. */
function vocabularyOf(
  columns: SourceColumn[],
  form: SetForm,
  lists: string[][],
  sources: Sources,
): { vocabulary: string[]; names?: string[]; usesLabelNames?: boolean } {
  if (form.kind === 'columns') {
    const names = columns.map(({ name }) => name.trim());
    return { names, vocabulary: names };
  }
  const items =
    form.kind === 'multi-hot'
      ? Array.from({ length: form.labelCount }, (_, at) => String(at))
      : [...new Set(lists.flat())].sort(compareNames);
  const listed = namesFor(items, sources);
  if (listed) return { names: listed, vocabulary: listed.flat(), usesLabelNames: true };
  const stored = sources.stack?.[0]?.classOrders?.get(columns[0].name) ?? [];
  const vocabulary = [...new Set([...stored.map((name) => name.trim().normalize()), ...items])];
  return { names: form.kind === 'multi-hot' ? items : undefined, vocabulary };
}

export function readSets(
  columns: SourceColumn[],
  sources: Sources,
  options: OpenOptions,
  splitOfRow: Uint8Array,
): Target {
  const [[column], form] = [columns, formOf(columns)];
  const { kind, delimiter, labelCount } = form;
  const cells = kind === 'columns' ? columnCells(columns) : cellsIn(column, form);
  const { lists, ofRow, unread, emptyCells } = parsed(cells, splitOfRow, options);
  const { names, vocabulary, usesLabelNames } = vocabularyOf(columns, form, lists, sources);

  const spellings = new Map<string, number>();
  const spelled = lists.map((items) => {
    const spelling = spellSet(items.map((item) => names?.[Number(item)] ?? item));
    return spellings.get(spelling) ?? spellings.set(spelling, spellings.size).size - 1;
  });
  for (let row = 0; row < ofRow.length; row++)
    if (ofRow[row] !== UNLABELLED) ofRow[row] = spelled[ofRow[row]];

  const wanted = kind === 'multi-hot' ? `${labelCount} zeros and ones` : 'labels';
  const warnings = unreadWarning(column, unread, `a list of ${wanted}`);
  // Where the cells are lists, whoever wrote them had `[]` for no labels.
  const isInDoubt = !options.emptyLabels && (kind === 'delimited' || kind === 'columns');
  if (emptyCells > 0 && isInDoubt) warnings.push(emptyCellsNote(emptyCells));
  return {
    labels: { classNames: [...spellings.keys()], vocabulary, ofRow },
    form: { kind, columns, delimiter, names },
    warnings,
    emptyCells,
    usesLabelNames,
  };
}
