import { createHash } from 'node:crypto';
import { splits, type Split } from '../../../protocol/dataset/dataset.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { ExportChoice } from '../../../protocol/exports.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import type { Reporting } from '../files/chunks.ts';
import { splitFile } from '../recipe.ts';
import type { Entry } from '../writers/entries.ts';
import { columnarWriter } from './columnar.ts';
import type { Exportable } from './exportable.ts';
import { extraColumns } from './rows.ts';

function jsonEntry(name: string, value: object): Entry {
  return { name, content: Buffer.from(`${JSON.stringify(value, null, 2)}\n`) };
}

/** `load_dataset` finds the splits by this header, and would otherwise take the JSON for data. */
function cardOf(names: Split[]): string {
  const files = names.map((name) => `      - split: ${name}\n        path: ${splitFile(name)}\n`);
  return (
    `---\nconfigs:\n  - config_name: default\n    data_files:\n${files.join('')}---\n\n` +
    'Exported by Winnow. Open this folder with `datasets.load_from_disk` or `datasets.load_dataset`.\n'
  );
}

/**
 * The chosen training rows and the held-out splits, laid out as `DatasetDict.save_to_disk` does.
 * Rows that the curator dropped from a held-out split are left out.
 */
export async function* datasetEntries(
  source: Exportable,
  choice: ExportChoice,
  report: Reporting,
): AsyncGenerator<Entry> {
  const { splitOfRow, rowCount, isDiscarded } = source;
  if (source[choice.side].length === 0) {
    throw new InputError(`No row is ${choice.side}, so the dataset would have no training split.`);
  }
  const heldOut = (at: number): Int32Array =>
    rowsWhere(positions(rowCount), (row) => splitOfRow?.[row] === at && !isDiscarded?.(row));
  const present = splits
    .map((name, at) => ({ name, rows: at === 0 ? source[choice.side] : heldOut(at) }))
    .filter(({ rows }) => rows.length > 0);
  const allRows = Int32Array.from(present.flatMap(({ rows }) => [...rows])).sort();
  const extra = extraColumns(source, choice, report.warnings);
  const writer = await columnarWriter(source, 'dataset', allRows, extra, report);
  const recipe = JSON.stringify(await source.recipe());

  for (const { name, rows } of present) {
    const file = splitFile(name);
    yield { name: file, content: writer.arrow(rows), compressible: true };
    // The features are in the Arrow file's own metadata.
    yield jsonEntry(`${name}/dataset_info.json`, {});
    yield jsonEntry(`${name}/state.json`, {
      _data_files: [{ filename: file.slice(name.length + 1) }],
      // `datasets` caches what is computed from a split under this.
      _fingerprint: createHash('sha256').update(`${name} ${recipe}`).digest('hex').slice(0, 16),
      _format_columns: null,
      _format_kwargs: {},
      _format_type: null,
      _output_all_columns: false,
      _split: name,
    });
  }
  const names = present.map(({ name }) => name);
  yield jsonEntry('dataset_dict.json', { splits: names });
  yield { name: 'README.md', content: Buffer.from(cardOf(names)) };
}
