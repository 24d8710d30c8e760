/** Which of several copies stays. */
import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { LabelValues } from '../../../protocol/dataset/tasks.ts';
import { InputError, UsageError } from '../../../protocol/errors.ts';
import { listed, quoted } from '../../../protocol/words.ts';
import type { CopyLinks } from '../../audit/copy-links.ts';
import { componentsOf, leastThousandths } from '../../audit/link-graph.ts';
import { originalContext } from '../../audit/points.ts';
import { NEARLY_EXACT } from '../../audit/similarity.ts';
import { sortedBy } from '../../compute/order.ts';
import { columnsWith } from '../../dataset/dataset.ts';
import { inStretches } from '../../dataset/filter/text.ts';
import { spokenText } from '../../dataset/texts.ts';
import { remember } from '../../signals/signal.ts';
import type { StepContext } from '../step.ts';
import { centralities, votesFor } from './label-merits.ts';

export const keepRules = ['best', 'first', 'last', 'longest', 'shortest', 'highest', 'lowest'];

interface Rule {
  keep: string;
  column: string;
}

/** The rows that have a copy, with what a rule may know of them. */
export interface Contenders {
  /** Source rows, ascending. */
  rows: Int32Array;
  /** By source row, as are `values`. Equal for equal classes or sets; of a number, it tells only who has one. */
  labels: Int32Array;
  values?: LabelValues;
  copies: CopyLinks;
  threshold: number;
}

/** Numbers by source row, the most telling first. The row with the higher number stays. */
type Merits = ArrayLike<number>[];

export function checkRule({ keep, column }: Rule): void {
  const readsColumn = keep === 'highest' || keep === 'lowest';
  if (readsColumn && !column)
    throw new UsageError(`To keep the ${keep} copy, name the column to compare.`);
}

/** The commonest label or the median number among connected rows, then the largest picture, then the most copies. */
function usualMerits({ rows, labels, values, copies, threshold }: Contenders): Merits {
  const { exact, points, graph, areas } = copies;
  const [least, { length }] = [leastThousandths(threshold), points];
  const sizes = new Int32Array(length);
  for (const row of rows) sizes[points[row]]++;
  const components = componentsOf(graph, least, (point) => sizes[point] > 0);
  const groupOf = (row: number): number =>
    threshold > NEARLY_EXACT ? exact[row] : components[points[row]];

  const labelled = rows.filter((row) => labels[row] !== UNLABELLED);
  const votes =
    values?.task === 'regression'
      ? centralities(labelled, values.numbers, groupOf)
      : votesFor(labelled, labels, groupOf);

  const [pixels, reach] = [new Float32Array(length), sizes.slice()];
  for (let point = 0; point < length; point++) {
    for (let at = graph.starts[point]; at < graph.starts[point + 1]; at++)
      if (graph.thousandths[at] >= least) reach[point] += sizes[graph.others[at]];
  }
  const copiesOf = new Int32Array(length);
  for (const row of rows) {
    pixels[row] = areas?.[points[row]] ?? 0;
    copiesOf[row] = reach[points[row]];
  }
  return [votes, pixels, copiesOf];
}

function textLengths({ workspace, dataset, job }: StepContext, keep: string): Promise<Int32Array> {
  const [columns, { name, rowCount }] = [columnsWith(dataset, 'text'), dataset.sources];
  if (columns.length === 0)
    throw new InputError(`${name}: the ${keep} copy cannot be kept, since the rows have no text.`);
  const key = { name: 'text-lengths', uses: [], memoryOnly: true };
  return remember(originalContext(workspace, 0, job), key, async () => {
    const lengths = new Int32Array(rowCount);
    await inStretches(rowCount, job, (start, end) => {
      for (let row = start; row < end; row++) lengths[row] = spokenText(columns, row).length;
    });
    return lengths;
  });
}

/** A column of text, such as ISO dates, gives each cell's alphabetical rank. Missing values are NaN. */
function columnValues(
  { workspace, dataset, job }: StepContext,
  wanted: string,
): Promise<ArrayLike<number>> {
  const columns = dataset.sources.columns.filter(
    (each) => each.kind === 'number' || each.kind === 'text',
  );
  const column =
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (!column) {
    const names =
      listed(
        columns.map(({ name }) => name),
        20,
      ) || 'none';
    throw new InputError(
      `${dataset.sources.name}: there is no column ${quoted(wanted)} to choose among copies by. The columns of numbers or text are: ${names}.`,
    );
  }
  if (column.kind !== 'text') return Promise.resolve(column.values as ArrayLike<number>);
  const key = { name: 'column-ranks', uses: [], parameters: column.name, memoryOnly: true };
  return remember(originalContext(workspace, 0, job), key, async () => {
    const cells = [...new Set(column.values)].filter((cell) => cell !== null).sort();
    // Whole numbers that are too long for a double are held as text.
    if (column.spells === 'integer') cells.sort((a, b) => Number(BigInt(a) - BigInt(b)));
    const ranks = new Map<string | null, number>(cells.map((cell, rank) => [cell, rank]));
    return Float64Array.from(column.values, (cell) => ranks.get(cell) ?? NaN);
  });
}

/** What a rule other than `best` compares, and which way. It fails early if the data lacks that. */
export async function measureFor(
  context: StepContext,
  { keep, column }: Rule,
): Promise<((row: number) => number) | undefined> {
  if (keep === 'best') return undefined;
  if (keep === 'first' || keep === 'last') return (row) => (keep === 'last' ? row : -row);
  const isOfText = keep === 'longest' || keep === 'shortest';
  const values = await (isOfText ? textLengths(context, keep) : columnValues(context, column));
  const sign = keep === 'longest' || keep === 'highest' ? 1 : -1;
  return (row) => (Number.isNaN(values[row]) ? -Infinity : sign * values[row]);
}

/** The contenders, those with the better claim to stay first. Ties go to the earlier row. */
export function byClaim(
  contenders: Contenders,
  standings: Uint8Array,
  measure: ((row: number) => number) | undefined,
): Int32Array {
  const merits = measure
    ? [measure]
    : usualMerits(contenders).map((values) => (row: number) => values[row]);
  const keys = new Float64Array(standings.length);
  let { rows } = contenders;
  // The sort is stable, so the last one decides first.
  for (const meritOf of [(row: number) => standings[row], ...merits].reverse()) {
    for (const row of rows) keys[row] = -meritOf(row);
    if (rows.some((row) => keys[row] !== keys[rows[0]])) rows = sortedBy(rows, keys);
  }
  return rows;
}
