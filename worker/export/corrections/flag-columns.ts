/** Corrected sets, where each label has a column of its own. A new label adds a column. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { flagReader } from '../../dataset/tasks/flags.ts';
import type { Column } from '../../formats/table.ts';
import { freeName } from '../subset/verdicts.ts';
import { textAt } from '../writers/values.ts';
import { firstRowsOfLabels } from './corrected-column.ts';
import type { Changes, CorrectedColumn, Speller } from './corrected-column.ts';
import { flagWords } from './flag-style.ts';
import { namesAt, newNames, noteEmptied } from './set-changes.ts';

/** `given` with the flags of `rows` set, in its own type and words. */
function withFlags(given: Column, words: string[], rows: number[], has: Set<number>): Column {
  const wordAt = (row: number): string => words[Number(has.has(row))];
  if (given.kind === 'number') {
    const values = given.values.slice();
    for (const row of rows) values[row] = Number(wordAt(row));
    return { ...given, values };
  }
  const values = Array.from(given.values as (string | null)[]);
  for (const row of rows) values[row] = wordAt(row) || null;
  return { ...given, values } as Column;
}

export function correctedFlagColumns(changes: Changes): CorrectedColumn[] {
  const { dataset, form, after, rows, warnings } = changes;
  const [{ labels: before, sources }, added] = [dataset, newNames(changes)];
  const holders = new Map<string, Set<number>>();
  for (const row of rows)
    for (const name of namesAt(after, row))
      holders.set(name, (holders.get(name) ?? new Set()).add(row));
  const modelRows = firstRowsOfLabels(before);
  const wordsIn = (column: Column): string[] =>
    flagWords(modelRows.map((row) => textAt(column, row) ?? ''));
  if (form.columns.every((column) => wordsIn(column)[0] === '')) noteEmptied(changes);

  const own = form.columns.flatMap((given, at): CorrectedColumn[] => {
    const [has, flagAt] = [
      holders.get(form.names?.[at] ?? '') ?? new Set<number>(),
      flagReader(given),
    ];
    const changed = new Set(
      rows.filter(
        (row) => before.ofRow[row] === UNLABELLED || (flagAt(row) === 1) !== has.has(row),
      ),
    );
    if (changed.size === 0) return [];
    const speller: Speller = (models) => {
      const words = flagWords(models.map(({ cell }) => cell));
      return (_, row) => words[Number(has.has(row))];
    };
    return [
      {
        replaced: given,
        column: withFlags(given, wordsIn(given), [...changed], has),
        isChanged: (row) => changed.has(row),
        misfit: `The type of ${quoted(given.name)} cannot hold the corrected cells, so the column has another.`,
        cells: { modelRows, speller },
      },
    ];
  });

  const [model] = form.columns;
  const labelled = [
    ...positions(sources.rowCount).filter((row) => after.ofRow[row] !== UNLABELLED),
  ];
  const more = added.map((name): CorrectedColumn => {
    const column = withFlags(model, wordsIn(model), labelled, holders.get(name) as Set<number>);
    const named = { ...column, name: freeName(name, sources.columns, warnings), path: undefined };
    return { replaced: undefined, column: named, isChanged: () => true, misfit: '' };
  });
  if (added.length > 0)
    warnings.push(`A column is added for each new label: ${listed(added.map(quoted), 20)}.`);
  return [...own, ...more];
}
