import type { ReactElement } from 'react';
import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { classesAt, parseNames } from '../../protocol/dataset/tasks.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { useRowLabels } from '../state/view/step-rows.ts';
import { ClassName, Swatch } from '../ui/ClassName.tsx';
import { classColour, css } from '../ui/colours.ts';
import { formatValue } from '../ui/numbers.ts';
import './labels.css';
import { EMPTY_SET, hasLabel, type RowLabels } from './row-labels.ts';
import { useValueScale } from './use-class-colour.ts';

/** On one line. The others are counted. */
const MOST_CHIPS = 3;

export function Value({ value }: { value: number }): ReactElement {
  const scale = useValueScale();
  return (
    <>
      {scale && <Swatch colour={css(scale.colourOf(value))} />}
      <span className="clipped numeric" title={String(value)}>
        {formatValue(value)}
      </span>
    </>
  );
}

/** A chip for each label of a set, or for each class of a picture's boxes with their number. */
function Chips({ labels, wraps }: { labels: number[]; wraps?: boolean }): ReactElement {
  const { classes, task } = useSummary();
  if (labels.length === 0) return <ClassName label={EMPTY_SET} />;
  const counts = new Map<number, number>();
  for (const label of labels.toSorted((a, b) => a - b))
    counts.set(label, (counts.get(label) ?? 0) + 1);
  const chips = Array.from(counts, ([label, count]) => ({
    label,
    count,
    text: `${task === 'detection' ? `${count} ` : ''}${classes[label]?.name}`,
  }));
  const shown = wraps || chips.length <= MOST_CHIPS ? chips : chips.slice(0, MOST_CHIPS - 1);
  // Three names under a thumbnail are cut to a letter each, and the colours tell the classes.
  const isCrowded = task === 'detection' && !wraps && chips.length >= MOST_CHIPS;
  return (
    <span
      className={wraps ? 'tags wrapped' : 'tags'}
      title={chips.map(({ text }) => text).join(', ')}
    >
      {shown.map(({ label, count, text }) => (
        <span key={label} className="tag">
          <Swatch colour={css(classColour(label))} />
          <span className="clipped">{isCrowded ? count : text}</span>
        </span>
      ))}
      {chips.length > shown.length && <span className="muted">+{chips.length - shown.length}</span>}
    </span>
  );
}

interface Props {
  row: number;
  /** In place of the labels that the screen shows. */
  of?: RowLabels;
  /** Whether it may take several lines, and so leaves nothing out. */
  wraps?: boolean;
}

/** A row's class, number, labels or boxes, for a flex row. */
export function RowLabel({ row, of, wraps }: Props): ReactElement {
  const shown = useRowLabels();
  const { labels, values } = of ?? shown;
  if (!values) return <ClassName wraps={wraps} label={labels[row]} />;
  if (!hasLabel(of ?? shown, row)) return <ClassName label={UNLABELLED} />;
  if (values.task === 'regression') return <Value value={values.numbers[row]} />;
  return <Chips wraps={wraps} labels={classesAt(values, row)} />;
}

/** The same for a label that no row need have, such as a suggestion. */
export function SpelledLabel({
  spelling,
  wraps,
}: { spelling: string } & Pick<Props, 'wraps'>): ReactElement {
  const { classes, values } = useSummary();
  const positionOf = (wanted: string | null): number =>
    classes.findIndex(({ name }) => name === wanted);
  if (!values) return <ClassName wraps={wraps} label={positionOf(spelling)} />;
  if (values.task === 'regression') return <Value value={Number(spelling)} />;
  const labels = (parseNames(spelling) ?? []).map(positionOf).filter((label) => label >= 0);
  return <Chips wraps={wraps} labels={labels} />;
}
