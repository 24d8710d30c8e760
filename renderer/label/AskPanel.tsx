import { useState, type ReactElement } from 'react';
import { DROPPED, type Edit } from '../../protocol/dataset/edits.ts';
import { Neighbours } from '../detail/RowCards.tsx';
import { useDetail } from '../detail/use-detail.ts';
import type { Cursor } from '../edits/cursor.ts';
import { CursorPlace } from '../edits/CursorPlace.tsx';
import { LabelEditor } from '../edits/LabelEditor.tsx';
import { RowInFull } from '../edits/RowInFull.tsx';
import { labelWords } from '../labels/label-words.ts';
import { hasLabel } from '../labels/row-labels.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { takeStep } from '../state/dataset/edits.ts';
import { nextBatch, useLabelling } from '../state/screens/labelling.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { JobProgress, useJob } from '../ui/JobProgress.tsx';
import { Section } from '../ui/Section.tsx';
import { Standing } from './Standing.tsx';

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

function Ask({ row, cursor, unlabelled, isTyping, stopTyping }: AskProps): ReactElement {
  const [summary, { queue, answered }] = [useSummary(), useLabelling()];
  const { task, classes, values, edits } = summary;
  const { skipped } = edits;
  const detail = useDetail(row);
  // No answer is given on a row that the curator cannot see yet.
  const disabled = detail.content === undefined;
  const position = cursor.position ?? -1;
  const guesses = queue?.guesses[position]?.filter(({ label }) => label < classes.length) ?? [];
  const guess = values
    ? (queue?.suggestions?.[position] ?? undefined)
    : guesses.map(({ label }) => classes[label].name).at(0);
  const isOpen = (other: number): boolean =>
    !hasLabel(summary, other) &&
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
  const skip = (): void => {
    if (isOpen(row)) answer({ skip: [row] });
    else goOn();
  };
  const isDropped = edits.states[row] === DROPPED;
  const accept = {
    title: 'Accept the guess',
    keys: ['A'],
    // A guess never replaces an answer.
    disabled: disabled || !guess || isDropped || hasLabel(summary, row),
    run: () => guess && answer({ relabel: [{ rows: [row], label: guess, origin: 'suggestion' }] }),
  };
  const actions = [
    accept,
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
          <Standing row={row} guess={guess} isTyping={isTyping} />
        </div>
        <LabelEditor
          rows={[row]}
          focusKey="C"
          prompt={labelWords[task].ask}
          guesses={guesses}
          disabled={disabled}
          holdsFocus={isTyping}
          onLeave={stopTyping}
          onRelabel={(relabel) => answer({ relabel })}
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
