/** Judges numbers and sets by the curator's own predictions, as the proxy's are judged. */
import type { LabelNumbers, LabelValues } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import { listed } from '../../../protocol/words.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { readTable } from '../../formats/read.ts';
import type { Table } from '../../formats/table.ts';
import { proxyLabelNoise } from '../label-checks.ts';
import type { LabelNoise } from '../label-noise.ts';
import type { Context } from '../signal.ts';
import { doubted } from '../undertrained.ts';
import { checkNumbers } from '../values/numbers/number-noise.ts';
import { checkSets } from '../values/sets/set-noise.ts';
import { valueNoise, type Judgement } from '../values/value-noise.ts';
import { outputsWord } from '../weak-evidence.ts';
import { FEWEST_WITNESSES, inSampleWarning, SURELY_WRONG } from './in-sample.ts';
import { predictedNumbers, predictedSets } from './predicted-values.ts';
import type { Signals } from './provider.ts';

/** Predictions that doubt under this share of the labels are tested for having seen them. */
const FEW_DOUBTS = 0.01;
/** A label's column is of no use if its average precision is under so many times that of guessing. */
const USELESS = 1.3;

type Judge = (context: Context, table: Table) => Promise<{ found: Judgement; warnings: string[] }>;

function refuseChance({ file }: Table, order?: string[]): never {
  throw new InputError(
    `${file}: it agrees with the labels no more than chance would. Its rows must be in the dataset's order${order ? `, and its columns in this order: ${listed(order)}` : ''}.`,
  );
}

const judgeNumbers: Judge = async (context, table) => {
  const { numbers } = context.pool.target.values as LabelNumbers;
  const own = predictedNumbers(context, table);
  if (own.every((value, row) => Math.fround(value) === Math.fround(numbers[row])))
    throw new InputError(`${table.file}: it holds the labels themselves, not predictions of them.`);
  return { found: (await checkNumbers(context, own)) ?? refuseChance(table), warnings: [] };
};

const judgeSets: Judge = async (context, table) => {
  const { logits, order, warnings } = predictedSets(context, table);
  const found = (await checkSets(context, logits)) ?? refuseChance(table, order);
  const tags = found.predictability.task === 'multi-label' ? found.predictability.tags : [];
  const useless = tags
    .filter(
      ({ rows, averagePrecision }) =>
        averagePrecision < Math.min(0.9, (USELESS * rows) / context.pool.size),
    )
    .map(({ label }) => context.pool.target.classNames[label]);
  if (order && useless.length > 1) {
    warnings.push(
      `${table.file}: it says next to nothing about ${listed(useless)}. Its columns were taken in this order: ${listed(order)}. Name them if that is wrong.`,
    );
  }
  return { found, warnings };
};

/** A model that trained on the rows backs even the labels that the proxy finds plainly wrong. */
async function looksInSample(context: Context, own: LabelNoise): Promise<boolean> {
  const { size } = context.pool;
  const proxy = doubted(own) < FEW_DOUBTS * size && (await proxyLabelNoise(context));
  if (!proxy) return false;
  const witnesses = rowsWhere(positions(size), (row) => proxy.wrong[row] > SURELY_WRONG);
  const backed = rowsWhere(witnesses, (row) => own.wrong[row] <= 0.5).length;
  return backed >= Math.max(FEWEST_WITNESSES, FEW_DOUBTS * size) && backed > witnesses.length / 2;
}

export async function importValueNoise(
  context: Context,
  path: string,
  { task }: LabelValues,
): Promise<Signals['labelNoise']['value']> {
  const { pool, dataset, job } = context;
  if (task === 'detection') {
    throw new InputError(
      `${dataset.sources.name}: a picture's boxes have no one row of probabilities. Give a row for each box to the audit of the objects (--objects).`,
    );
  }
  const table = await readTable(path, { job, expectedRows: dataset.trainingRows.length });
  const { found, warnings } = await (task === 'regression' ? judgeNumbers : judgeSets)(
    context,
    table,
  );
  const noise = valueNoise(pool.target, found);
  if (await looksInSample(context, noise))
    warnings.push(inSampleWarning(table.file, outputsWord(dataset)));
  return { pool, noise, warnings: [...table.warnings, ...warnings] };
}
