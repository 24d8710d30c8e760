import { useMemo, useState, type ReactElement } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { formatCount } from '../../protocol/words.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useFilter, useKept } from '../state/view/masks.ts';
import { useLabels } from '../state/view/step-rows.ts';
import { toggleClass, useView } from '../state/view/view.ts';
import { ClassName } from '../ui/ClassName.tsx';
import { classColour, css } from '../ui/colours.ts';
import { Section } from '../ui/Section.tsx';
import './classes.css';

const FIRST_SHOWN = 40;

/** Kept and total for each class, among the rows that the other filters let through. */
export function ClassesPanel(): ReactElement | null {
  const [{ classes, training }, labels] = [useSummary(), useLabels()];
  const [kept, filter, chosen] = [useKept(), useFilter('classes'), useView((view) => view.classes)];
  const [most, setMost] = useState(FIRST_SHOWN);
  const counts = useMemo(() => {
    const tally = Array.from({ length: classes.length + 1 }, (_, at) => ({
      label: at - 1,
      all: 0,
      kept: 0,
    }));
    for (let row = 0; row < labels.length; row++) {
      if (filter?.[row] === 0 || training?.[row] === 0) continue;
      tally[labels[row] + 1].all++;
      tally[labels[row] + 1].kept += kept?.[row] ?? 0;
    }
    return tally.filter(({ label, all }) =>
      label === UNLABELLED ? all > 0 : !classes[label].merged,
    );
  }, [classes, labels, training, kept, filter]);
  if (classes.length === 0) return null;

  const largest = counts.reduce((size, { all }) => Math.max(size, all), 1);
  return (
    <Section
      title="Classes"
      aside={<span className="caption">kept / total{filter && ', filtered'}</span>}
    >
      <div className="class-list">
        {counts.slice(0, most).map(({ label, all, kept: keptRows }) => (
          <button key={label} aria-pressed={chosen.has(label)} onClick={() => toggleClass(label)}>
            <span className="row clipped">
              <ClassName label={label} />
            </span>
            <span className="class-bar" style={{ width: `${(100 * all) / largest}%` }}>
              <span
                style={{
                  width: `${(100 * keptRows) / (all || 1)}%`,
                  background: css(classColour(label)),
                }}
              />
            </span>
            <span className="class-count numeric">
              {kept ? formatCount(keptRows) : '–'}{' '}
              <span className="muted">/ {formatCount(all)}</span>
            </span>
          </button>
        ))}
      </div>
      {counts.length > most && (
        <button className="link" onClick={() => setMost(4 * most)}>
          Show more of the {formatCount(classes.length)} classes
        </button>
      )}
    </Section>
  );
}
