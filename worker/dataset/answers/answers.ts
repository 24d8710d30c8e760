import { DROPPED, KEPT, RELABELLED, type Edit } from '../../../protocol/dataset/edits.ts';
import type { Task } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Dataset } from '../dataset.ts';
import type { Overlay } from '../overlay.ts';
import { AnswerFault } from './cells.ts';
import { entryReader, type Entry } from './entries.ts';
import { locateEntries } from './locate.ts';
import { openSheet, type Sheet } from './sheet.ts';
import { Tally, type Answer } from './tally.ts';

const ENTRIES_PER_TICK = 1 << 12;
/** With more of a file's original labels unlike the dataset's, its indices are of other rows. */
const MOST_STRANGERS = 0.05;

export interface Answers {
  /** Empty where the file answers nothing. */
  edit: Edit;
  warnings: string[];
  /** Where the edit would undo decisions that have been made: how many, and an edit that spares them. */
  conflicts?: { restored: number; overwritten: number; sparing: Edit };
}

/** Runs of one class are grouped, and no more, so that rows get their labels in the file's order. */
function editOf({ classes }: Tally, answers: Iterable<[number, Answer]>): Edit {
  const parts: Required<Pick<Edit, 'classes' | 'keep' | 'relabel' | 'drop'>> = {
    classes: classes.added.toSorted(new Intl.Collator('en', { numeric: true }).compare),
    keep: [],
    relabel: [],
    drop: [],
  };
  for (const [row, { label, origin, state }] of answers) {
    if (state === 'dropped') parts.drop.push(row);
    if (label === undefined) {
      if (state === 'kept') parts.keep.push(row);
      continue;
    }
    const run = parts.relabel.at(-1);
    if (run?.label === label && run.origin === origin) run.rows.push(row);
    else parts.relabel.push({ rows: [row], label, origin });
  }
  return Object.fromEntries(Object.entries(parts).filter(([, part]) => part.length > 0));
}

function warningsOf({ answers, passedOver, strangers, classes }: Tally, task: Task): string[] {
  const [one, several] = task === 'multi-label' ? ['label', 'labels'] : ['class', 'classes'];
  const { blank, skipped, gone } = passedOver;
  const { added } = classes;
  return [
    blank > 0 && `passed over ${counted(blank, 'blank answer')}.`,
    skipped > 0 && `passed over ${counted(skipped, 'skipped task')}.`,
    gone > 0 && `passed over ${counted(gone, 'answer')} for rows that the dataset no longer has.`,
    added.length > 0 &&
      `${counted(added.length, `new ${one}`, `new ${several}`)}: ${listed(added.map(quoted), 20)}.`,
    strangers.length > 0 &&
      `original_label is not the dataset's label in ${counted(strangers.length, 'row')} (the first is row ${strangers[0]}). Was this file made for other data?`,
    answers.size === 0 && 'it holds no answers or edits, so nothing changes.',
  ].filter((warning) => warning !== false);
}

function conflictsOf(tally: Tally, { states, labels }: Overlay): Answers['conflicts'] {
  const counts = { restored: 0, overwritten: 0 };
  const others = [...tally.answers].filter(([row, { label, state }]) => {
    const restores = states[row] === DROPPED && state !== 'dropped';
    const overwrites =
      [KEPT, RELABELLED].includes(states[row]) &&
      label !== undefined &&
      label !== labels.classNames[labels.ofRow[row]];
    counts.restored += Number(restores);
    counts.overwritten += Number(overwrites);
    return !restores && !overwrites;
  });
  return others.length < tally.answers.size
    ? { ...counts, sparing: editOf(tally, others) }
    : undefined;
}

async function placed(error: unknown, sheet: Sheet, position: number): Promise<unknown> {
  if (!(error instanceof AnswerFault)) return error;
  const both = error.earlier === undefined ? [position] : [error.earlier, position];
  const places = await Promise.all(both.map((each) => sheet.placeOf(each)));
  return new InputError(`${sheet.file}, ${places.join(' and ')}: ${error.message}`);
}

/**
 * Reads a filled-in queue, an export of Label Studio, or the file of `writeLabels`, as one edit of
 * the dataset as it now stands. Any fault in the file is an `InputError`, so none of it applies.
 */
export async function readAnswers(
  dataset: Dataset,
  path: string,
  job: Job,
  overlay?: Overlay,
): Promise<Answers> {
  const sheet = await openSheet(path, job);
  const entryOf = entryReader(dataset, sheet);
  const entries: Entry[] = [];
  let position = 0;
  try {
    for await (const record of sheet.records()) position = entries.push(entryOf(record));
    const tally = new Tally(
      dataset,
      entries,
      await locateEntries(dataset, sheet.file, entries, job),
    );
    for (position = 0; position < entries.length; position++) {
      if (position % ENTRIES_PER_TICK === 0)
        job.progress(`Checking ${sheet.file}`, position / entries.length);
      tally.add(entries[position], position);
    }
    const { strangers } = tally;
    if (strangers.length > Math.max(1, MOST_STRANGERS * entries.length)) {
      throw new InputError(
        `${sheet.file}: original_label is not the dataset's label in ${counted(strangers.length, 'row')} (the first is row ${strangers[0]}), so its indices are of other rows. Apply it to the data that it was made from and export the labels again; the new file can follow rows that move.`,
      );
    }
    const own = warningsOf(tally, dataset.task).map((warning) => `${sheet.file}: ${warning}`);
    const conflicts = overlay && conflictsOf(tally, overlay);
    return { edit: editOf(tally, tally.answers), warnings: [...sheet.warnings, ...own], conflicts };
  } catch (error) {
    throw await placed(error, sheet, position);
  }
}
