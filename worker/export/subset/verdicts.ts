import { quoted } from '../../../protocol/words.ts';
import type { Column } from '../../formats/table.ts';
import type { Exportable } from './exportable.ts';

/** A name for an added column that none of `columns` has, in any case. */
export function freeName(wanted: string, columns: Column[], warnings: string[]): string {
  const taken = new Set(
    columns.flatMap(({ name, path }) => [name, path?.[0] ?? name].map((key) => key.toLowerCase())),
  );
  if (!taken.has(wanted.toLowerCase())) return wanted;
  let name = `winnow_${wanted}`;
  for (let number = 2; taken.has(name); number++) name = `winnow_${wanted}_${number}`;
  warnings.push(`The data has a column ${quoted(wanted)}, so the added one is ${quoted(name)}.`);
  return name;
}

/** A `weight` column for the kept rows, if the method gave weights. */
export function weightColumns(
  { weights, kept, rowCount }: Exportable,
  present: Column[],
  warnings: string[],
): Column[] {
  if (!weights) return [];
  const values = new Float32Array(rowCount).fill(NaN);
  kept.forEach((row, at) => (values[row] = weights[at]));
  return [{ kind: 'number', name: freeName('weight', present, warnings), values }];
}

/**
 * `keep`, which is missing for test rows that stay, then `score` and any further scores by their
 * names, then `score_name`, which says what `score` is, and `reason`.
 */
export function verdictColumns(source: Exportable, warnings: string[]): Column[] {
  const present = source.columns;
  const keep = Array.from({ length: source.rowCount }, (_, row): string | null =>
    source.isDiscarded?.(row) ? 'false' : null,
  );
  for (const row of source.kept) keep[row] = 'true';
  for (const row of source.dropped) keep[row] = 'false';

  const added: Column[] = [
    { kind: 'text', name: freeName('keep', present, warnings), values: keep, spells: 'boolean' },
  ];
  source.scores.forEach(({ name, values }, position) => {
    const wanted = position === 0 ? 'score' : `score_${name.toLowerCase().replace(/\W+/g, '_')}`;
    added.push({
      kind: 'number',
      name: freeName(wanted, [...present, ...added], warnings),
      values,
    });
  });
  const addText = (name: string, textOf: (row: number) => string | undefined): void => {
    const values = Array.from({ length: source.rowCount }, (_, row) => textOf(row) ?? null);
    added.push({ kind: 'text', name: freeName(name, [...present, ...added], warnings), values });
  };
  const [{ scorer, reasonOf }, [score]] = [source, source.scores];
  if (scorer && score) {
    const name = `${score.name} (${scorer})`;
    addText('score_name', (row) => (Number.isNaN(score.values[row]) ? undefined : name));
  }
  if (reasonOf) addText('reason', (row) => reasonOf(row)?.text);
  return [...added, ...weightColumns(source, present, warnings)];
}
