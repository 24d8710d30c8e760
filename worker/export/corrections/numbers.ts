/** A regression's corrected numbers. */
import { quoted } from '../../../protocol/words.ts';
import type { Column } from '../../formats/table.ts';
import { isWhole } from '../writers/values.ts';
import { changeTest, firstRowsOfLabels, respelled } from './corrected-column.ts';
import type { Changes, CorrectedColumn, Speller } from './corrected-column.ts';
import { numberSpeller } from './number-style.ts';

export function correctedNumbers(changes: Changes): CorrectedColumn[] {
  const { dataset, form, after, rows, warnings } = changes;
  const [[given], before] = [form.columns, dataset.labels];
  const numberAt = (row: number): string => after.classNames[after.ofRow[row]];
  const speller: Speller = (models, decimal) => {
    const valueAt = (row: number): number => Number(before.classNames[before.ofRow[row]]);
    const written = models.map(({ row, cell }) => ({ cell, value: valueAt(row) }));
    const spell = numberSpeller(written, decimal);
    return (_, row) => spell(numberAt(row));
  };
  const cells = { modelRows: firstRowsOfLabels(before), speller };

  let column: Column;
  if (given.kind === 'number' || given.kind === 'vector') {
    const values =
      given.values instanceof Uint8Array ? Float32Array.from(given.values) : given.values.slice();
    const strays = new Map(given.kind === 'number' ? given.strays : []);
    for (const row of rows) {
      values[row] = Number(numberAt(row));
      strays.delete(row);
    }
    column = { ...given, values, strays } as Column;
  } else column = respelled(given, cells, rows, dataset.sources.rowCount);

  const fraction = rows.map(numberAt).find((number) => Number(number) % 1);
  const wasWhole = given.kind === 'number' && !given.dtype?.startsWith('f') && isWhole(given);
  const gainsFractions = wasWhole && fraction !== undefined;
  const misfit = gainsFractions
    ? `${quoted(given.name)} held only whole numbers. It now holds fractions too, such as ${fraction}, so it is a column of floats.`
    : `The type of ${quoted(given.name)} cannot hold every corrected number, so the column has a wider one.`;
  if (gainsFractions) warnings.push(misfit);
  return [{ replaced: given, column, isChanged: changeTest(changes), misfit, cells, numberAt }];
}
