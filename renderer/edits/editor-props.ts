import type { Edit } from '../../protocol/dataset/edits.ts';

/** What every box that takes a label is told. */
export interface BoxProps {
  /** The key that moves to the box. */
  focusKey: string;
  prompt: string;
  /** Whether the choices show only while the curator types. */
  brief?: boolean;
  /** What else an answer would do. It shows while the curator types. */
  caution?: string;
  /** No answer is taken. The box still takes letters, which would otherwise act as keys. */
  disabled?: boolean;
  autoFocus?: boolean;
  /** The box takes the focus and keeps it between answers, until the curator leaves it. */
  holdsFocus?: boolean;
  onLeave?(): void;
}

export interface Guess {
  /** A position in the dataset's classes. */
  label: number;
  /** Left out where it is not worth showing. */
  probability?: number;
}

export type Relabel = NonNullable<Edit['relabel']>;

export interface EditorProps extends BoxProps {
  rows: number[];
  /** The rows are those of a list, however few, and not the one on show. */
  isBulk?: boolean;
  /** Best first. With more classes than digits, these come first. */
  guesses?: Guess[];
  onRelabel(relabel: Relabel): void;
}

export function givenTo(rows: number[], label: string): Relabel {
  return [{ rows, label, origin: 'curator' }];
}
