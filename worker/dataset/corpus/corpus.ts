import { InputError } from '../../../protocol/errors.ts';

/** A stretch of a row's text. A model is trained on the targets, and only reads the rest. */
export interface Segment {
  text: string;
  target: boolean;
}

/** A turn as chat templates take it. */
export interface Message {
  role: 'system' | 'user' | 'assistant' | 'tool';
  content: string;
  target: boolean;
}

/** A dataset's text as language-model data. Rows are source rows, of every split. */
export interface Corpus {
  /** The dataset's, for messages. */
  name: string;
  rowCount: number;
  /** How prompts and responses were found, as a phrase, such as "Alpaca records". */
  form: string;
  /** Joined, they are exactly the text that a model scores. None for a row without text. */
  segments(row: number): Segment[];
  /** The same as a conversation. Null for plain text, which has no prompt. */
  messages(row: number): Message[] | null;
  /** The row's own words, a turn or a cell at a time, without what the template adds. */
  texts(row: number): string[];
  /** The row's value in the id column; null where there is no such column. */
  idOf: ((row: number) => string) | null;
  /** Rows with one value answer one question: the group column, or else the prompt itself. */
  groupOf(row: number): string;
  /** Where each row comes from, such as its teacher or its dataset; null where no column says. */
  sourceOf: ((row: number) => string) | null;
  /** The column that says whether a response is right, such as `is_correct`, if there is one. */
  verdicts?: { column: string; isWrong(row: number): boolean };
  /** A hash of all the text. */
  readonly key: string;
}

export function requireCorpus({ corpus }: { corpus?: Corpus }): Corpus {
  if (corpus) return corpus;
  throw new InputError('The dataset has no text to score. Name its column with --text.');
}
