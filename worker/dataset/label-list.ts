import { canonicalLabel, parseNames, type Task } from '../../protocol/dataset/tasks.ts';
import { UsageError } from '../../protocol/errors.ts';
import { quoted } from '../../protocol/words.ts';
import type { Labels } from './labels.ts';

export interface KnownLabels extends Pick<Labels, 'classNames' | 'vocabulary'> {
  /** For each of `classNames`, the one that it has been renamed to, or itself. */
  renamed: number[];
}

const WANTED: Partial<Record<Task, string>> = {
  regression: 'a number',
  'multi-label': 'a list of labels, such as ["joy","love"]',
  detection: 'a list with the class of each box, such as ["cat",null,"dog"]',
};

/** The distinct labels while one edit is applied. It only adds to them, and changes no list that it was given. */
export class LabelList {
  readonly known: KnownLabels;
  private readonly task: Task;
  private readonly given: KnownLabels;
  private positions: Map<string, number> | undefined;
  private lookUps = 0;

  constructor(task: Task, { classNames, vocabulary, renamed }: KnownLabels) {
    this.task = task;
    this.given = { classNames, vocabulary, renamed };
    this.known = { ...this.given };
  }

  /** Adds the label if it is new. */
  positionOf(text: string): number {
    const { known, given, task } = this;
    const name = canonicalLabel(task, text);
    if (name === undefined)
      throw new UsageError(`${quoted(text)} is no label here. Give ${WANTED[task]}.`);
    // A regression may have a million labels, which are worth indexing only for many look-ups.
    if (++this.lookUps === 16)
      this.positions = new Map(known.classNames.map((each, at) => [each, at]));
    const found = this.positions ? this.positions.get(name) : known.classNames.indexOf(name);
    if (found !== undefined && found >= 0) return found;
    if (known.classNames === given.classNames) known.classNames = [...given.classNames];
    if (known.renamed === given.renamed) known.renamed = [...given.renamed];
    if (known.vocabulary) for (const part of parseNames(name) ?? []) if (part) this.add(part);
    this.positions?.set(name, known.classNames.length);
    known.renamed.push(known.classNames.length);
    return known.classNames.push(name) - 1;
  }

  /** A class, or a name that sets may hold, before any row has it. */
  add(name: string): void {
    const { vocabulary } = this.known;
    if (!vocabulary) this.positionOf(name);
    else if (!vocabulary.includes(name)) this.known.vocabulary = [...vocabulary, name];
  }

  /** What each label that is, or that holds, `from` becomes. */
  rename(from: string, to: string): Map<number, number> {
    const { known } = this;
    const changed = (label: string): string | undefined => {
      if (!known.vocabulary) return label === from ? to : undefined;
      const names = parseNames(label);
      return names?.includes(from)
        ? JSON.stringify(names.map((name) => (name === from ? to : name)))
        : undefined;
    };
    if (known.vocabulary?.includes(from)) this.add(to);
    const moves = new Map<number, number>();
    known.classNames.map(changed).forEach((label, old) => {
      if (label !== undefined) moves.set(old, this.positionOf(label));
    });
    known.renamed = known.renamed.map((now) => moves.get(now) ?? now);
    return moves;
  }
}
