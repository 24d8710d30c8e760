/** The one reader of class probabilities, or logits, from the curator's own models. */
import { InputError } from '../../../protocol/errors.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { countClasses } from '../../dataset/classes.ts';
import type { Pool } from '../../features/pool.ts';
import { tableRows } from '../../features/table-rows.ts';
import { readTable } from '../../formats/read.ts';
import type { Table } from '../../formats/table.ts';
import type { Context } from '../signal.ts';
import { classColumns } from './probability-columns.ts';
import { scaleOf, type Scale } from './probability-scale.ts';

export interface Probabilities {
  file: string;
  models: number;
  /** How many rows each model has. */
  rowCount: number;
  /** The class of each logit. */
  classes: number[];
  /** Whether the columns were matched to the classes by name, or else by position. */
  byName: boolean;
  /** One model's logits by pool row. */
  of(pool: Pool, model?: number): Scale;
}

interface Layout {
  /** For a table that holds several models one below the other: the rows of each. */
  rowsEach?: number;
  /** The array's own classes count, whether or not the dataset has labels of them. */
  ownClasses?: boolean;
}

/** An array of models × rows × classes becomes its models one below the other. */
function stacked(table: Table, { rowsEach = table.rowCount }: Layout): [Table, number] {
  const [column, ...others] = table.columns;
  if (others.length > 0 || column?.kind !== 'vector') return [table, rowsEach];
  const [rows, width] = column.shape;
  if (column.shape.length !== 2 || rows < 2 || width < 2) return [table, rowsEach];
  const columns = [{ ...column, shape: [width], width, faults: undefined }];
  return [{ ...table, columns, rowCount: table.rowCount * rows }, rows];
}

export async function readProbabilities(
  { dataset, job }: Context,
  path: string,
  layout: Layout = {},
): Promise<Probabilities> {
  const read = await readTable(path, { job, expectedRows: dataset.trainingRows.length });
  const [table, rowCount] = stacked(read, layout);
  const {
    file,
    columns: [first],
  } = table;
  if (table.rowCount === 0 || table.rowCount % rowCount !== 0) {
    throw new InputError(
      `${file}: it has ${counted(table.rowCount, 'row')}. Give ${formatCount(rowCount || dataset.trainingRows.length)} for each model or snapshot, one below the other.`,
    );
  }
  const models = table.rowCount / rowCount;
  if (layout.ownClasses && (models < 2 || first.kind !== 'vector')) {
    throw new InputError(
      `${file}: expected an array of models × rows × classes, from two models or more.`,
    );
  }
  const { labels, trainingRows } = dataset;
  const counts = countClasses(labels, trainingRows);
  const own = layout.ownClasses && first.kind === 'vector' && [...Array(first.width).keys()];
  const trained = own || [...counts.keys()].filter((label) => counts[label].count > 0);
  if (trained.length < 2) {
    throw new InputError(
      `${dataset.sources.name}: probabilities are matched to the classes of its files, which have fewer than two.`,
    );
  }
  const rowsOf = tableRows({ file, rowCount }, dataset);
  const { columns, byName } = classColumns(
    table,
    own ? own.map(String) : labels.classNames,
    trained,
  );
  const classes = [...new Set([...columns.map(({ label }) => label), ...trained])];
  const of: Probabilities['of'] = (pool, model = 0) => {
    const rows = rowsOf(pool).map((row) => model * rowCount + row);
    const placeOf = (row: number): string =>
      `${file}, ${models > 1 ? `model ${model}, ` : ''}row ${row % rowCount}`;
    const { logitsAt, warnings } = scaleOf({ file, placeOf }, columns, rows);
    return { logitsAt: (row) => logitsAt(rows[row]), warnings: [...table.warnings, ...warnings] };
  };
  return { file, models, rowCount, classes, byName, of };
}
