/** A project's edits as its dataset is to have them. The others are kept aside, and lose nothing. */
import { rowsOf, withRows, type Edit, type History } from '../../protocol/dataset/edits.ts';
import { savedTask } from '../../protocol/dataset/saved-roles.ts';
import { taskWords, type LabelledTask } from '../../protocol/dataset/tasks.ts';
import { quoted } from '../../protocol/words.ts';
import { rowCountOf, type Contents } from './contents.ts';

/** What a label was given for. It holds only under the same column and task. */
export interface LabelOwner {
  column: string | undefined;
  task: LabelledTask;
}

export function ownerOf({ roles, reading }: Pick<Contents, 'roles' | 'reading'>): LabelOwner {
  return { column: roles.label?.join(', '), task: savedTask(reading) };
}

/**
 * The edits of a project whose labels were `earlier`'s, each marked with what it does not share with
 * the present owner. Labels that were given where there was no label column hold under the first one.
 */
export function historyUnder(
  contents: Contents,
  earlier: LabelOwner,
): { history: Contents['history']; note?: string } {
  const [now, { edits, applied }] = [ownerOf(contents), contents.history];
  const marked = edits.map(({ column = earlier.column, task = earlier.task, ...edit }) => ({
    ...edit,
    ...(column !== undefined && column !== now.column && { column }),
    ...(task !== now.task && { task }),
  }));
  const aside = marked.slice(0, applied).find((edit, at) => {
    const isNewlyAside = (edit.column ?? edit.task) && !(edits[at].column ?? edits[at].task);
    return isNewlyAside && (edit.relabel ?? edit.keep ?? edit.rename ?? edit.boxes);
  });
  const [owner, role] = aside?.column
    ? [`the column ${quoted(aside.column)}`, 'label']
    : [`the task ${quoted(taskWords[earlier.task].title)}`, 'task'];
  const note = `The labels that you gave or confirmed belong to ${owner}, and are kept aside until it is the ${role} again. Drops and pins still hold.`;
  return { history: { edits: marked, applied }, note: aside && note };
}

/** What an edit says of rows, without what it says of labels. */
function withoutLabels(edit: Edit): Edit {
  const { classes, rename, restore, undrop, keep, relabel, boxes, ...rest } = edit;
  return { ...rest, undrop: rowsOf({ restore, undrop, keep, relabel }) };
}

/** Without the rows that are gone, and without the labels of another column or task. */
export function historyFor(contents: Contents): History {
  const [rowCount, now] = [rowCountOf(contents), ownerOf(contents)];
  const edits = contents.history.edits.map(({ column = now.column, task = now.task, ...edit }) =>
    withRows(column === now.column && task === now.task ? edit : withoutLabels(edit), (rows) =>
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
