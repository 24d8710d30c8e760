import type { Edit } from '../../../protocol/dataset/edits.ts';
import { InputError } from '../../../protocol/errors.ts';
import { counted, listed, quoted } from '../../../protocol/words.ts';
import type { Job } from '../../compute/job.ts';
import type { Dataset } from '../dataset.ts';
import { AnswerFault } from './cells.ts';
import { entryReader, type Entry } from './entries.ts';
import { openSheet, type Sheet } from './sheet.ts';
import { Tally } from './tally.ts';

const ENTRIES_PER_TICK = 1 << 12;

export interface Answers {
  /** Empty where the file answers nothing. */
  edit: Edit;
  warnings: string[];
}

/** Runs of one class are grouped, and no more, so that rows get their labels in the file's order. */
function editOf({ answers, classes }: Tally): Edit {
  const parts: Required<Omit<Edit, 'restore'>> = {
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

function warningsOf({ answers, passedOver, strangers, classes }: Tally): string[] {
  const { blank, skipped } = passedOver;
  const { added } = classes;
  return [
    blank > 0 && `passed over ${counted(blank, 'blank answer')}.`,
    skipped > 0 && `passed over ${counted(skipped, 'skipped task')}.`,
    added.length > 0 &&
      `${counted(added.length, 'new class', 'new classes')}: ${listed(added.map(quoted), 20)}.`,
    strangers.length > 0 &&
      `original_label is not the dataset's label in ${counted(strangers.length, 'row')} (the first is row ${strangers[0]}). Was this file made for other data?`,
    answers.size === 0 && 'it holds no answers or edits, so nothing changes.',
  ].filter((warning) => warning !== false);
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
export async function readAnswers(dataset: Dataset, path: string, job: Job): Promise<Answers> {
  const sheet = await openSheet(path, job);
  const entryOf = entryReader(dataset, sheet);
  const entries: Entry[] = [];
  let position = 0;
  try {
    for await (const record of sheet.records()) position = entries.push(entryOf(record));
    const tally = new Tally(dataset, entries);
    for (position = 0; position < entries.length; position++) {
      if (position % ENTRIES_PER_TICK === 0)
        job.progress(`Checking ${sheet.file}`, position / entries.length);
      tally.add(entries[position], position);
    }
    const own = warningsOf(tally).map((warning) => `${sheet.file}: ${warning}`);
    return { edit: editOf(tally), warnings: [...sheet.warnings, ...own] };
  } catch (error) {
    throw await placed(error, sheet, position);
  }
}
