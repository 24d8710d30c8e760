import { isAboutCommasIn } from '../../formats/csv/decimal.ts';
import type { SourceColumn } from '../sources/piece.ts';
import type { Sources } from '../sources/sources.ts';
import { listText } from './cell-lists.ts';
import { setFormOf } from './set-form.ts';

/**
 * Where a reader has taken lists of labels for numbers or vectors, the label column becomes the text
 * that the file has, so that "2,14" is neither shown nor exported as 2.14.
 */
export function withListsAsWritten(sources: Sources, [column, ...others]: SourceColumn[]): Sources {
  if (!column?.written || others.length > 0 || (column.kind === 'text' && column.delimiter))
    return sources;
  const form = setFormOf(column);
  if (!form || (form.kind === 'multi-hot' && column.kind === 'vector')) return sources;
  const { name, path, file, alone, named, fromLabelsFile } = column;
  const text: SourceColumn = {
    ...{ name, path, file, alone, named, fromLabelsFile },
    kind: 'text',
    values: Array.from({ length: sources.rowCount }, (_, row) => listText(column, row) || null),
    spells: column.kind === 'vector' ? 'json' : column.kind === 'text' ? column.spells : undefined,
  };
  return {
    ...sources,
    columns: sources.columns.map((each) => (each === column ? text : each)),
    warnings: sources.warnings.filter((warning) => !isAboutCommasIn(name, warning)),
  };
}
