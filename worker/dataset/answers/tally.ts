import { labelOrigins, rowStates, type LabelOrigin } from '../../../protocol/dataset/edits.ts';
import { quoted } from '../../../protocol/words.ts';
import { sourceLabels, type Dataset } from '../dataset.ts';
import type { Labels } from '../labels.ts';
import { AnswerFault } from './cells.ts';
import type { Entry } from './entries.ts';
import type { LabelFinder } from './finder.ts';
import { finders } from './finders.ts';
import { GONE } from './locate.ts';
import { RowFinder } from './rows.ts';

/** What is to become of one row. Without a label, it has the one that it had. */
export interface Answer {
  label: string | undefined;
  origin: LabelOrigin;
  state: (typeof rowStates)[number];
  /** Of its record in the file. */
  position: number;
}

function oneOf<Word extends string>(words: readonly Word[], text: string, noun: string): Word {
  const word = text === '' ? words[0] : words.find((each) => each === text);
  if (word) return word;
  throw new AnswerFault(`the ${noun} ${quoted(text)} is not one of ${words.join(', ')}.`);
}

/** Gathers the entries of one file into one answer a row, in the order of the file. */
export class Tally {
  readonly answers = new Map<number, Answer>();
  readonly passedOver = { blank: 0, skipped: 0, gone: 0 };
  /** The rows that only an index names, and whose label in the dataset's files is not the file's. */
  readonly strangers: number[] = [];
  readonly classes: LabelFinder;
  private readonly rows: RowFinder;
  private readonly located: Map<Entry, number>;
  private readonly current: Labels;
  private readonly source: Labels | undefined;

  constructor(dataset: Dataset, entries: Entry[], located: Map<Entry, number>) {
    this.located = located;
    const written = entries.flatMap(({ labels, record }) => [...labels, record?.original ?? '']);
    this.classes = finders[dataset.task](dataset, written);
    this.rows = new RowFinder(dataset);
    this.current = dataset.labels;
    this.source = sourceLabels(dataset);
  }

  add(entry: Entry, position: number): void {
    const { names, labels, skipped, record } = entry;
    if (labels.length === 0 && !record?.state && !entry.key && !Object.values(names).some(Boolean))
      return;
    if (this.located.get(entry) === GONE) {
      if (record ? record.state !== 'untouched' : labels.length > 0) this.passedOver.gone++;
      return;
    }
    if (record) return this.addRecorded(entry, record, position);
    const classes = labels.flatMap((text) => this.classes.find(text) ?? []);
    if (classes.length === 0) this.passedOver[skipped ? 'skipped' : 'blank']++;
    for (const label of classes)
      this.settle(this.rowOf(entry), {
        label,
        origin: 'import',
        state: 'relabelled',
        position,
      });
  }

  private rowOf(entry: Entry): number {
    return this.located.get(entry) ?? this.rows.find(entry.names);
  }

  /**
   * A row of `writeLabels`. An untouched one says nothing, whatever the source has now, unless its
   * label has been changed by hand and so differs from its own `original_label`.
   */
  private addRecorded(entry: Entry, record: NonNullable<Entry['record']>, position: number): void {
    const [row, [text = '']] = [this.rowOf(entry), entry.labels];
    const state = oneOf(rowStates, record.state, 'state');
    const origin = oneOf(labelOrigins, record.origin, 'origin');
    const given = this.source?.classNames[this.source.ofRow[row]];
    const isKnown = this.located.has(entry) || entry.names.id || entry.names.file;
    if (
      !isKnown &&
      given !== undefined &&
      ![record.original ?? given, text].some((name) => this.classes.isSame(given, name))
    )
      this.strangers.push(row);
    const isAsItWas = this.classes.isSame(record.original ?? text, text);
    if (state === 'untouched' && isAsItWas) return;
    // A row that was only dropped takes the label that the source has for it now.
    const label =
      state === 'dropped' && isAsItWas && record.original !== undefined
        ? given
        : this.classes.find(text, origin !== 'source', given);
    if (label === undefined && given !== undefined) this.passedOver.blank++;
    const isNew = label !== undefined && label !== given;
    if (state === 'untouched' && !isNew) return;
    // A label that is the source's is named only to take back another.
    const stands = !isNew && label === this.current.classNames[this.current.ofRow[row]];
    this.settle(row, {
      label: stands ? undefined : label,
      origin: origin === 'source' ? 'import' : origin,
      state,
      position,
    });
  }

  private settle(row: number, answer: Answer): void {
    const earlier = this.answers.get(row);
    if (!earlier) return void this.answers.set(row, answer);
    const [now, before] = [answer, earlier].map(({ label, state }) =>
      state === 'dropped' || label === undefined ? state : quoted(label),
    );
    if (now === before && answer.label === earlier.label) return;
    throw new AnswerFault(
      `row ${row} is answered both ${before} and ${now}. Leave one answer.`,
      earlier.position === answer.position ? undefined : earlier.position,
    );
  }
}
