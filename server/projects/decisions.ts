/** A project's edits as its dataset is to have them. The others are kept aside, and lose nothing. */
import { rowsOf, withRows, type Edit, type History } from '../../protocol/dataset/edits.ts';
import { rowCountOf, type Contents } from './contents.ts';

export function labelColumnOf({ roles }: Pick<Contents, 'roles'>): string | undefined {
  return roles.label?.[0];
}

/** What an edit says of rows, without what it says of labels. */
function withoutLabels(edit: Edit): Edit {
  const { classes, rename, restore, undrop, keep, relabel, boxes, ...rest } = edit;
  return { ...rest, undrop: rowsOf({ restore, undrop, keep, relabel }) };
}

/** Without the rows that are gone, and without the labels that were given in another column. */
export function historyFor(contents: Contents): History {
  const [rowCount, label] = [rowCountOf(contents), labelColumnOf(contents)];
  const edits = contents.history.edits.map(({ column = label, ...edit }) =>
    withRows(column === label ? edit : withoutLabels(edit), (rows) =>
      rows.filter((row) => row < rowCount),
    ),
  );
  return { ...contents.history, edits };
}

/** How many rows have a decision but are gone. */
export function asideCount(contents: Contents): number {
  const [{ edits, applied }, rowCount] = [contents.history, rowCountOf(contents)];
  if (!contents.sourceChange) return 0;
  const gone = edits
    .slice(0, applied)
    .flatMap((edit) => rowsOf(edit).filter((row) => row >= rowCount));
  return new Set(gone).size;
}
