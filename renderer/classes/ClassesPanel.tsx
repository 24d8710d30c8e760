import { useMemo, useState, type ReactElement } from 'react';
import { formatCount } from '../../protocol/words.ts';
import { useLabelWords } from '../labels/label-words.ts';
import { isLabelled } from '../labels/row-labels.ts';
import { useClassColour } from '../labels/use-class-colour.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFilter, useKept } from '../state/view/masks.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { toggleClass, useView } from '../state/view/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { css } from '../ui/colours.ts';
import { Section } from '../ui/Section.tsx';
import './classes.css';
import { tallyClasses } from './tally.ts';
import { ValueHistogram } from './ValueHistogram.tsx';

const FIRST_SHOWN = 40;

/** Kept and total for each class, among the rows that the other filters let through. */
export function ClassesPanel(): ReactElement | null {
  const [{ task, training }, labels, words] = [useSummary(), useRowLabels(), useLabelWords()];
  const [kept, filter, chosen] = [useKept(), useFilter('classes'), useView((view) => view.classes)];
  const [[most, setMost], colourOf] = [useState(FIRST_SHOWN), useClassColour()];
  const counts = useMemo(
    () => tallyClasses(labels, kept, [filter, training]),
    [labels, training, kept, filter],
  );
  const selects = useView((view) => view.screen === 'select');
  if (!isLabelled(labels)) return null;

  const { classes, values } = labels;
  const numbers = values?.task === 'regression' ? values.numbers : undefined;
  const largest = counts.reduce((size, { all }) => Math.max(size, all), 1);
  return (
    <Section
      title={words.panel}
      aside={
        <span className="caption">
          {values && !numbers && `${words.counts[1]} `}
          {selects && 'kept / '}total{filter && ', filtered'}
        </span>
      }
    >
      {numbers && classes.some(({ count }) => count > 0) && (
        <ValueHistogram numbers={numbers} filter={filter} />
      )}
      <div className="class-list">
        {counts.slice(0, most).map(({ label, all, kept: keptRows }) => (
          <button key={label} aria-pressed={chosen.has(label)} onClick={() => toggleClass(label)}>
            <span className="row clipped">
              <ClassName label={label} />
              {task === 'detection' && label < 0 && <span className="muted">(pictures)</span>}
            </span>
            <span className="class-bar" style={{ width: `${(100 * all) / largest}%` }}>
              <span
                style={{
                  width: `${selects ? (100 * keptRows) / (all || 1) : 100}%`,
                  background: css(colourOf(label)),
                }}
              />
            </span>
            <span className="class-count numeric">
              {selects && `${kept ? formatCount(keptRows) : '–'} `}
              <span className="muted">
                {selects && '/ '}
                {formatCount(all)}
              </span>
            </span>
          </button>
        ))}
      </div>
      {counts.length > most && (
        <button className="link" onClick={() => setMost(4 * most)}>
          Show more of the {formatCount(classes.length)} {words.many}
        </button>
      )}
    </Section>
  );
}
