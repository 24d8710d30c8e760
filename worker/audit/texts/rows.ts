/** A dataset's rows as the search for copies of text sees them. */
import { scramble } from '../../compute/random.ts';
import { cellText } from '../../dataset/cells.ts';
import { columnsWith, type Dataset } from '../../dataset/dataset.ts';
import { textOfRow } from '../../dataset/texts.ts';
import { similarityOfTexts, wordingOf, type Wording } from './compare.ts';
import type { Texts } from './text-links.ts';

/** So many comparisons are remembered, and so many texts are kept ready for them. */
const KEPT = { pairs: 2 ** 20, wordings: 4096 };

/** Rows with the same picture or text are not copies if the table beside it tells them apart. */
export function tableAgrees(dataset: Dataset, a: number, b: number): boolean {
  return columnsWith(dataset, 'features').every(
    (column) => cellText(column, a) === cellText(column, b),
  );
}

/** Rows have the same salt when `tableAgrees`. */
export function textsOf(dataset: Dataset, rows: Int32Array): Texts {
  const [columns, table] = [columnsWith(dataset, 'text'), columnsWith(dataset, 'features')];
  const salts = new Int32Array(dataset.sources.rowCount);
  for (const column of table) {
    for (const row of rows) {
      const cell = cellText(column, row);
      let salt = scramble(salts[row] ^ cell.length);
      for (let at = 0; at < cell.length; at++) salt = scramble(salt + cell.charCodeAt(at));
      salts[row] = salt;
    }
  }
  return { rows, textOf: (row) => textOfRow(columns, row) ?? '', saltOf: (row) => salts[row] };
}

/** Compares the texts of two rows when asked, and remembers the answer for the next threshold. */
export function textComparer(
  dataset: Dataset,
  stock: Int32Array,
): (a: number, b: number) => number {
  const columns = columnsWith(dataset, 'text');
  const [answers, wordings] = [new Map<number, number>(), new Map<number, Wording>()];
  const wordingAt = (row: number): Wording => {
    const wording = wordings.get(row) ?? wordingOf(textOfRow(columns, row) ?? '', stock);
    if (wordings.size === KEPT.wordings) wordings.clear();
    wordings.set(row, wording);
    return wording;
  };
  return (a, b) => {
    const pair = Math.min(a, b) * dataset.sources.rowCount + Math.max(a, b);
    const similarity = answers.get(pair) ?? similarityOfTexts(wordingAt(a), wordingAt(b));
    if (answers.size === KEPT.pairs) answers.clear();
    answers.set(pair, similarity);
    return similarity;
  };
}
