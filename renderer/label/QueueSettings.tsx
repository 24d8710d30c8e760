import { useMemo, type ReactElement } from 'react';
import { budgetWarnings, labelsOf } from '../../protocol/methods/intended-budgets.ts';
import { formatCount } from '../../protocol/words.ts';
import { MethodNotes } from '../method/MethodNotes.tsx';
import { useClassSizes } from '../method/use-budget-warnings.ts';
import { SignalSource } from '../recording/SignalSource.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { nextBatch, queueMethodOf, useLabelling } from '../state/screens/labelling.ts';
import { useView } from '../state/view/view.ts';
import { ActionButton } from '../ui/ActionButton.tsx';
import { CountField } from '../ui/CountField.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Section } from '../ui/Section.tsx';
import { LabellingParameters } from './LabellingParameters.tsx';

const LARGEST_BATCH = 100_000;

export function QueueSettings({ unlabelled }: { unlabelled: number }): ReactElement {
  const [{ method: wanted, batchSize, failure, queue }, summary, classSizes] = [
    useLabelling(),
    useSummary(),
    useClassSizes(),
  ];
  const method = useMemo(() => queueMethodOf(summary, wanted), [summary, wanted]);
  const next = {
    title: 'Next batch',
    keys: ['N'],
    disabled: unlabelled === 0,
    run: () => {
      // A row that undo has brought up from an earlier batch gives way to the new one.
      useView.setState({ changedRow: null });
      void nextBatch();
    },
  };
  return (
    <Section
      title="Queue"
      aside={<span className="caption numeric">{formatCount(unlabelled)} unlabelled</span>}
    >
      <select
        aria-label="Queue method"
        aria-description={method.summary}
        value={method.id}
        onChange={({ target }) => {
          useLabelling.setState({ method: target.value });
          target.blur();
        }}
      >
        {summary.labelling.queues.map((each) => (
          <option
            key={each.id}
            value={each.id}
            disabled={each.unavailable !== null}
            title={each.unavailable ?? undefined}
          >
            {each.title}
          </option>
        ))}
      </select>
      <MethodNotes
        method={method}
        warnings={budgetWarnings(method, { rows: batchSize, ...labelsOf(classSizes) })}
      />
      <LabellingParameters method={method} />
      <CountField
        label="Rows in a batch"
        help={
          summary.task === 'detection'
            ? 'How many pictures to send for annotation at once.'
            : 'The model learns from your answers after each batch.'
        }
        value={batchSize}
        max={LARGEST_BATCH}
        onChange={(value) => useLabelling.setState({ batchSize: value })}
      />
      <ActionButton action={next} />
      <SignalSource of={queue} />
      {failure && <Notice error>{failure}</Notice>}
    </Section>
  );
}
