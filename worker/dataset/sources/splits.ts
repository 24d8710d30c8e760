import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import { quoted } from '../../../protocol/words.ts';
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';

const words: Record<Split, string> = {
  train: 'train(?:ing|set)?',
  validation: 'val(?:id(?:ation)?)?|dev|eval',
  test: 'test(?:ing|set)?|t10k|holdout',
};

/** The word alone, in camel case, or after an x or y, as in Xtest. */
function patternOf(split: Split): RegExp {
  return new RegExp(`(?<=^[xy]?|[^a-z])(?:${words[split]})(?![a-z])`, 'i');
}

const patterns = splits.map(patternOf);

function spaced(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, '$1_$2');
}

/** The split that a file, folder, array or cell is named after. */
export function splitNamed(name: string): Split | undefined {
  return splits.find((_, at) => patterns[at].test(spaced(name)));
}

/** For a folder or a cell, whose whole name has to be the word: "test tube" is a class. */
export function splitCalled(name: string): Split | undefined {
  const bare = name.trim().replace(/^seg_|[ _-]?(set|data|images)$|\d{4}$/i, '');
  return splits.find((split) => new RegExp(`^(?:${words[split]})$`, 'i').test(bare));
}

/** "x_train" and "x_test" are both "x". */
export function withoutSplit(name: string): string {
  if (!splitNamed(name)) return name;
  const rest = patterns.reduce((text, pattern) => text.replace(pattern, ''), spaced(name));
  return rest.replace(/^[-_. ]+|[-_. ]+$/g, '').replace(/([-_. ])[-_. ]+/g, '$1');
}

/** Each row's position in `splits`. A row that names no split is a training row. */
export function readSplits(column: Column & { file: string }, rowCount: number): Uint8Array {
  const known = new Map<string, number>();
  const ofRow = new Uint8Array(rowCount).map((_, row) => {
    const text = cellText(column, row);
    if (!known.has(text)) known.set(text, splits.indexOf(splitCalled(text) ?? 'train'));
    return known.get(text) as number;
  });
  if (![...known.keys()].some(splitCalled)) {
    throw new InputError(
      `${column.file}, column ${quoted(column.name)}: a split column holds train, validation or test, not ${quoted(cellText(column, 0))}.`,
    );
  }
  // A file that holds only a test split is itself the data to curate.
  return ofRow.includes(0) ? ofRow : ofRow.fill(0);
}
