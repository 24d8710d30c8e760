import { counted, quoted } from '../../../protocol/words.ts';
import { isMissing, parseNumber } from '../../formats/csv/cells.ts';
import type { Column } from '../../formats/table.ts';
import { cellText } from '../cells.ts';
import { idColumnOf, pictureColumn, type Dataset } from '../dataset.ts';
import { looseName, namesIn } from '../keys/row-keys.ts';
import { plainName } from '../roles/column-names.ts';
import { AnswerFault } from './cells.ts';

/** What names a row besides its index, under the names `id` and `file`. */
export function keyColumns(dataset: Dataset): Column[] {
  const [ids, pictures] = [idColumnOf(dataset), pictureColumn(dataset)];
  const keys: Column[] = ids ? [{ ...ids, name: 'id', path: undefined }] : [];
  if (pictures?.kind === 'image' && pictures.values.some(Boolean))
    keys.push({ kind: 'text', name: 'file', values: pictures.values });
  return keys;
}

/** Whether a column of the data, written among answers, would be taken for part of them. */
export function isAnswerColumn({ name }: Column): boolean {
  return /^(index|row_key|(row_|annotation_)?id|file|(original_)?label|state|was_cancelled)$/.test(
    plainName({ name }),
  );
}

/** Finds the row that an answer is for, or throws an `AnswerFault`. */
export class RowFinder {
  private readonly keys: Column[];
  private readonly rowCount: number;
  private readonly rowsByKey = new Map<Column, Map<string, number[]>>();

  constructor(dataset: Dataset) {
    this.keys = keyColumns(dataset);
    this.rowCount = dataset.sources.rowCount;
  }

  /** `given` holds the answer's `index`, `id` and `file`, each of which may be empty. */
  find(given: Record<string, string>): number {
    const keys = this.keys.filter(({ name }) => given[name] !== '');
    if (isMissing(given.index) && keys.length === 0)
      throw new AnswerFault('the answer names no row: it has no index and no id.');
    const isBeyond = Number(given.index) >= this.rowCount && keys.length > 0;
    const row =
      isMissing(given.index) || isBeyond
        ? this.byKey(keys[0], given[keys[0].name])
        : this.byIndex(given.index);
    const other = keys.find((key) => looseName(cellText(key, row)) !== looseName(given[key.name]));
    if (!other) return row;
    const named = this.lookUp(other).get(looseName(given[other.name])) ?? [];
    if (named.length === 1 && namesIn(other) !== 'counts') return named[0];
    throw new AnswerFault(
      `row ${row} has the ${other.name} ${quoted(cellText(other, row))}, not ${quoted(given[other.name])}. Were these answers made for other data?`,
    );
  }

  private byIndex(text: string): number {
    // No index has a fraction, so 1.234 is as surely grouped as 1,234.
    const grouped = /^[1-9]\d{0,2}(\.\d{3})+$/.test(text);
    if (grouped && /^\d+\.000$/.test(text))
      throw new AnswerFault(`the index ${quoted(text)} could be two rows. Write only its digits.`);
    const readings = grouped
      ? [parseNumber(text, ',')]
      : [parseNumber(text, '.'), parseNumber(text, ',')];
    const row = readings.find((value) => Number.isInteger(value) && value >= 0);
    if (row === undefined) throw new AnswerFault(`the index ${quoted(text)} is not a row number.`);
    if (row < this.rowCount) return row;
    throw new AnswerFault(
      `there is no row ${row}. The dataset has ${counted(this.rowCount, 'row')}, numbered from 0.`,
    );
  }

  byKey(key: Column, text: string): number {
    const alike = this.lookUp(key).get(looseName(text)) ?? [];
    const exact = alike.filter((row) => cellText(key, row) === text);
    const [row, twin] = exact.length > 0 ? exact : alike;
    if (row === undefined) throw new AnswerFault(`no row has the ${key.name} ${quoted(text)}.`);
    if (twin === undefined) return row;
    throw new AnswerFault(
      `rows ${row} and ${twin} both have the ${key.name} ${quoted(text)}. Add a column "index".`,
    );
  }

  private lookUp(key: Column): Map<string, number[]> {
    let rows = this.rowsByKey.get(key);
    if (rows) return rows;
    this.rowsByKey.set(key, (rows = new Map()));
    for (let row = 0; row < this.rowCount; row++) {
      const text = looseName(cellText(key, row));
      if (!rows.get(text)?.push(row)) rows.set(text, [row]);
    }
    return rows;
  }
}
