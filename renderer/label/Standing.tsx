import type { ReactNode } from 'react';
import { DROPPED } from '../../protocol/dataset/edits.ts';
import type { Task } from '../../protocol/dataset/tasks.ts';
import { labelWords } from '../labels/label-words.ts';
import { hasLabel } from '../labels/row-labels.ts';
import { RowLabel, SpelledLabel } from '../labels/RowLabel.tsx';
import { useSummary } from '../state/dataset/dataset.ts';

function howToAnswer(task: Task, isTyping: boolean, hasClasses: boolean): string {
  if (task === 'regression') return 'Type its value and press Enter.';
  if (task === 'multi-label')
    return isTyping
      ? 'Type each label and press Enter, then Enter again to save. Esc leaves the box.'
      : 'Toggle its labels by digit, or press C to type one. Enter saves them.';
  if (isTyping) return 'Type its class and press Enter. Esc leaves the box.';
  return hasClasses
    ? 'Press its digit, or press C to type a new class.'
    : 'Press C to type its class. Each class then gets a digit.';
}

interface Props {
  row: number;
  /** As an edit spells it. */
  guess?: string;
  isTyping: boolean;
}

/** What is known of the row's label, or else how to give it one. */
export function Standing({ row, guess, isTyping }: Props): ReactNode {
  const summary = useSummary();
  const { task, classes, edits } = summary;
  if (edits.states[row] === DROPPED)
    return `You have dropped this row. ${labelWords[task].answer} brings it back.`;
  if (hasLabel(summary, row))
    return (
      <>
        Labelled <RowLabel wraps row={row} />
      </>
    );
  if (guess === undefined) return howToAnswer(task, isTyping, classes.length > 0);
  return (
    <>
      <span className="unbroken">The model guesses</span> <SpelledLabel wraps spelling={guess} />
    </>
  );
}
