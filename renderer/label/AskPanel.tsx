import type { ReactElement } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { DROPPED, type Edit } from '../../protocol/dataset/edits.ts';
import type { Queue } from '../../protocol/methods/labelling.ts';
import { formatCount } from '../../protocol/words.ts';
import { Neighbours } from '../detail/RowCards.tsx';
import { useDetail } from '../detail/use-detail.ts';
import { ClassPicker } from '../edits/ClassPicker.tsx';
import type { Cursor } from '../edits/cursor.ts';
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

function Ask({
  row,
  queue,
  cursor,
  unlabelled,
}: Props & { row: number; queue: Queue }): ReactElement {
  const [{ labels, classes, edits }, { answered }] = [useSummary(), useLabelling()];
  const { skipped } = edits;
  const detail = useDetail(row);
  const guesses = queue.guesses[cursor.position].filter(({ label }) => label < classes.length);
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
  const guess = guesses.at(0);
  const accept = {
    title: 'Accept the guess',
    keys: ['A'],
    disabled: !guess,
    run: () => guess && label(classes[guess.label].name, 'suggestion'),
  };
  const place = `${formatCount(cursor.position + 1)} of ${formatCount(queue.rows.length)}`;
  return (
    <>
      <Section title={`Row ${row}`} aside={<span className="caption numeric">← {place} →</span>}>
        <RowInFull detail={detail} />
        <div className="row finding" data-testid="verdict">
          {labels[row] !== UNLABELLED ? (
            <>
              Labelled <ClassName wraps label={labels[row]} />
            </>
          ) : guess ? (
            <>
              The model guesses <ClassName wraps label={guess.label} />
            </>
          ) : classes.length > 0 ? (
            'Press its digit, or type a new class.'
          ) : (
            'Type its class and press Enter. Each class then gets a digit.'
          )}
        </div>
        <ClassPicker
          focusKey="C"
          prompt="Type a class"
          guesses={guesses}
          onPick={(name) => label(name, 'curator')}
        />
        <div className="row verdicts">
          <ActionButton action={accept} />
          <ActionButton action={{ title: 'Skip', keys: ['S'], run: skip }} />
          <ActionButton
            action={{ title: 'Drop', keys: ['D'], run: () => answer({ drop: [row] }) }}
          />
        </div>
      </Section>
      <div className="section">{detail && <Neighbours detail={detail} />}</div>
    </>
  );
}

/** The queue's current row, and the ways to answer. The last answer fetches the next batch. */
export function AskPanel(props: Props): ReactElement {
  const [queue, job, { row }] = [
    useLabelling((state) => state.queue),
    useJob('queue'),
    props.cursor,
  ];
  if (!job && queue && row !== undefined) return <Ask {...props} row={row} queue={queue} />;
  const idle =
    props.unlabelled > 0
      ? 'Ask for a batch to begin.'
      : 'Every row has a label. Review finds the wrong ones.';
  return <div className="placeholder">{job ? <JobProgress job={job} /> : idle}</div>;
}
