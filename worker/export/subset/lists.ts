import { InputError } from '../../../protocol/errors.ts';
import type { ExportChoice } from '../../../protocol/exports.ts';
import { counted, formatCount, quoted, rounded } from '../../../protocol/words.ts';
import { encodeNpy } from '../../formats/npy-write.ts';
import type { Column } from '../../formats/table.ts';
import { batchesOf, type Chunks, type Reporting } from '../files/chunks.ts';
import { csvChunks } from '../writers/csv.ts';
import { jsonAt, textAt, weigher } from '../writers/values.ts';
import type { Exportable } from './exportable.ts';
import { maskColumns } from './masks.ts';
import { weightColumns } from './verdicts.ts';

/** Each row's number in the source. */
export function indexColumn(name: string, rowCount: number): Column {
  return { kind: 'number', name, values: new Float64Array(rowCount).map((_, row) => row) };
}

/** The value that `column` has in each chosen row: its index, its id or its picture's path. */
export async function* listChunks(
  source: Exportable,
  column: Column,
  { content, format, side }: ExportChoice,
  report: Reporting,
): Chunks {
  const rows = source[side];
  const weights = side === 'kept' ? source.weights : undefined;
  const noun = content === 'files' ? 'path' : 'id';
  const missing = rows.filter((row) => textAt(column, row) === null);
  if (missing.length > 0) {
    report.warnings.push(
      `The ${noun} is missing in ${counted(missing.length, 'row')} (the first is row ` +
        `${formatCount(missing[0])}), and was left empty.`,
    );
  }

  const batches = batchesOf(rows, report.job, weigher([column]));
  if (format === 'npy') {
    yield encodeNpy(BigInt64Array.from(rows, BigInt), [rows.length]);
  } else if (format === 'csv') {
    const added = side === 'kept' ? [weightColumns, maskColumns] : [];
    const columns = added.flatMap((columnsOf) => columnsOf(source, [column], report.warnings));
    yield* csvChunks([column, ...columns], rows, report);
  } else if (format === 'json') {
    const about = {
      recipe: await source.recipe(),
      rows: source.rowCount,
      side,
      weights: weights && Array.from(weights, (weight) => rounded(weight, 7)),
    };
    yield* jsonList(about, content, column, batches);
  } else {
    const broken = rows.find((row) => /[\n\r]/.test(textAt(column, row) ?? ''));
    if (broken !== undefined) {
      throw new InputError(
        `Row ${formatCount(broken)}: the ${noun} ${quoted(textAt(column, broken) ?? '')} holds a ` +
          'line break, so it cannot go in a .txt file. Export to .csv or .json.',
      );
    }
    for await (const batch of batches) {
      yield batch.map((row) => `${textAt(column, row) ?? ''}\n`).join('');
    }
  }
}

/** Laid out as `JSON.stringify` would with an indent of two, with the list as the last field. */
async function* jsonList(
  about: object,
  key: string,
  column: Column,
  batches: AsyncIterable<number[]>,
): Chunks {
  // Long integers stay text, which no JSON reader rounds.
  const plain = column.kind === 'text' ? { ...column, spells: undefined } : column;
  yield JSON.stringify({ ...about, [key]: [] }, null, 2).slice(0, -']\n}'.length);
  let started = false;
  for await (const batch of batches) {
    yield (started ? ',' : '') + batch.map((row) => `\n    ${jsonAt(plain, row)}`).join(',');
    started = true;
  }
  yield started ? '\n  ]\n}\n' : ']\n}\n';
}
