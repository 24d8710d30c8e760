import { useState, type ReactElement, type ReactNode } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { DROPPED, type Edit } from '../../protocol/dataset/edits.ts';
import { Neighbours } from '../detail/RowCards.tsx';
import { useDetail } from '../detail/use-detail.ts';
import { ClassPicker } from '../edits/ClassPicker.tsx';
import type { Cursor } from '../edits/cursor.ts';
import { CursorPlace } from '../edits/CursorPlace.tsx';
import { RowInFull } from '../edits/RowInFull.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { nextBatch, useLabelling } from '../state/screens/labelling.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { ClassName } from '../ui/ClassName.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Section } from '../ui/Section.tsx';

interface Props {
  cursor: Cursor;
  unlabelled: number;
}

interface AskProps extends Props {
  row: number;
  /** Whether the text box holds the focus, so that letters spell a class and are not keys. */
  isTyping: boolean;
  stopTyping(): void;
}

/** What is known of the row's label, or else how to give it one. */
function Standing({
  row,
  guess,
  isTyping,
}: {
  row: number;
  guess?: number;
  isTyping: boolean;
}): ReactNode {
  const { labels, classes, edits } = useSummary();
  if (edits.states[row] === DROPPED) return 'You have dropped this row. A class brings it back.';
  const [words, label] =
    labels[row] === UNLABELLED ? ['The model guesses', guess] : ['Labelled', labels[row]];
  if (label !== undefined) {
    return (
      <>
        {words} <ClassName wraps label={label} />
      </>
    );
  }
  if (isTyping) return 'Type its class and press Enter. Esc leaves the box.';
  return classes.length > 0
    ? 'Press its digit, or press C to type a new class.'
    : 'Press C to type its class. Each class then gets a digit.';
}

function Ask({ row, cursor, unlabelled, isTyping, stopTyping }: AskProps): ReactElement {
  const [{ labels, classes, edits }, { queue, answered }] = [useSummary(), useLabelling()];
  const { skipped } = edits;
  const detail = useDetail(row);
  // No answer is given on a row that the curator cannot see yet.
  const disabled = detail.content === undefined;
  const guessed = cursor.position === undefined ? undefined : queue?.guesses[cursor.position];
  const guesses = guessed?.filter(({ label }) => label < classes.length) ?? [];
  const isOpen = (other: number): boolean =>
    labels[other] === UNLABELLED &&
    edits.states[other] !== DROPPED &&
    !skipped.includes(other) &&
    !answered.includes(other);

  const goOn = (): void => {
    const left = unlabelled - skipped.length - answered.length - 1;
    if (!cursor.advance(isOpen) && isOpen(row) && left > 0) void nextBatch();
  };
  const answer = (edit: Edit): void => {
    // Until the engine confirms it, the row must not come round again.
    useLabelling.setState({ answered: [...answered, row] });
    void takeStep({ edit }).then(() =>
      useLabelling.setState((now) => ({ answered: now.answered.filter((each) => each !== row) })),
    );
    goOn();
  };
  const label = (name: string, origin: 'curator' | 'suggestion'): void =>
    answer({ relabel: [{ rows: [row], label: name, origin }] });
  const skip = (): void => {
    if (isOpen(row)) answer({ skip: [row] });
    else goOn();
  };
  const [guess, isDropped] = [guesses.at(0), edits.states[row] === DROPPED];
  const actions = [
    {
      title: 'Accept the guess',
      keys: ['A'],
      // A guess never replaces an answer.
      disabled: disabled || !guess || isDropped || labels[row] !== UNLABELLED,
      run: () => guess && label(classes[guess.label].name, 'suggestion'),
    },
    { title: 'Skip', keys: ['S'], disabled, run: skip },
    {
      title: 'Drop',
      keys: ['D'],
      disabled: disabled || isDropped,
      run: () => answer({ drop: [row] }),
    },
  ];
  const place = <CursorPlace cursor={cursor} count={queue?.rows.length ?? 0} within="batch" />;
  return (
    <>
      <Section title={`Row ${row}`} aside={place}>
        <RowInFull detail={detail} />
        <div className="row finding" data-testid="verdict">
          <Standing row={row} guess={guess?.label} isTyping={isTyping} />
        </div>
        <ClassPicker
          focusKey="C"
          prompt="Type a class"
          guesses={guesses}
          disabled={disabled}
          holdsFocus={isTyping}
          onLeave={stopTyping}
          onPick={(name) => label(name, 'curator')}
        />
        {/* A click here must not turn the next letters of a class into keys. */}
        <div className="row verdicts" onMouseDown={(event) => isTyping && event.preventDefault()}>
          {actions.map((action) => (
            <ActionButton key={action.title} bare={isTyping} action={action} />
          ))}
        </div>
      </Section>
      <div className="section related-rows">
        <Neighbours detail={detail} />
      </div>
    </>
  );
}

/** The queue's current row, and the ways to answer. The last answer fetches the next batch. */
export function AskPanel(props: Props): ReactElement {
  const [{ classes }, job, { row }] = [useSummary(), useJob('queue'), props.cursor];
  // With no class yet, typing is the only way to answer. It goes on from batch to batch.
  const [isTyping, setIsTyping] = useState(classes.length === 0);
  if (!job && row !== undefined)
    return <Ask {...props} row={row} isTyping={isTyping} stopTyping={() => setIsTyping(false)} />;
  const idle =
    props.unlabelled > 0
      ? 'Ask for a batch to begin.'
      : 'Every row has a label. Review finds the wrong ones.';
  return <div className="placeholder">{job ? <JobProgress job={job} /> : idle}</div>;
}
