import type { ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { capitalised, labelWords } from '../labels/label-words.ts';
import { hasVariedLabels } from '../labels/row-labels.ts';
import { SignalSource } from '../recording/SignalSource.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import { runAudit, useReview } from '../state/screens/review.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { Field } from '../ui/Field.tsx';
import { FileField } from '../ui/FileField.tsx';
import { formatShare } from '../ui/numbers.ts';
import { Section } from '../ui/Section.tsx';
import './review.css';

const MOST_PAIRS = 6;

/** How noisy the labels are, and which classes are taken for which. */
export function NoisePanel(): ReactElement | null {
  const [{ audit, pair, probabilities }, summary] = [useReview(), useSummary()];
  if (!audit || !hasVariedLabels(summary)) return null;
  const words = labelWords[summary.task];
  const own = words.outputs;
  const { noiseRate, confusions, evidence, predictability } = audit.labels;
  if (!own && noiseRate === null && !predictability) return null;
  const estimate = evidence === 'weak' ? 'rough estimate' : 'estimate';
  return (
    <Section title="Label noise">
      {noiseRate !== null && (
        <div>
          <p className="kept-count">
            <strong>{formatShare(noiseRate)}</strong>{' '}
            <span className="muted">{words.share ?? `wrong, by ${estimate}`}</span>
          </p>
          <p className="small muted">
            {words.share && `This is ${evidence === 'weak' ? 'a' : 'an'} ${estimate}. `}Those that
            can be singled out are listed
            {probabilities || summary.task === 'detection' || summary.objectsOf
              ? '.'
              : ', and Auto leaves them out.'}
          </p>
        </div>
      )}
      {noiseRate === null && predictability && (
        <p className="muted">Wrong labels cannot be told from hard rows.</p>
      )}
      <SignalSource of={audit} />
      {confusions.length > 0 && (
        <div className="choices pairs" role="group" aria-label="Most confused classes">
          <p className="caption">
            <span>Labelled</span>
            <span>Probably</span>
            <span>{summary.objectsOf ? 'Boxes' : capitalised(words.counts[1])}</span>
          </p>
          {confusions.slice(0, MOST_PAIRS).map((each) => (
            <button
              key={`${each.given} ${each.actual}`}
              aria-pressed={each === pair}
              onClick={() =>
                useReview.setState({ list: 'label', pair: each === pair ? null : each })
              }
            >
              <span className="row">
                <ClassName label={each.given} />
              </span>
              <span className="row">
                <ClassName label={each.actual} />
              </span>
              <span className="muted numeric">{formatCount(each.count)}</span>
            </button>
          ))}
        </div>
      )}
      {own && (
        <Field help={`${own.help} for every row, best out of sample, in place of Winnow’s own.`}>
          <FileField
            prompt={`Use my model's ${own.noun}…`}
            path={probabilities}
            onChange={(path) => void runAudit(path)}
          />
        </Field>
      )}
    </Section>
  );
}
