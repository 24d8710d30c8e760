import { useMemo, type ReactElement } from 'react';
import { Histogram, type Span } from '../scores/Histogram.tsx';
import { useSummary } from '../state/dataset/dataset.ts';
import type { Mask } from '../state/view/masks.ts';
import { useView } from '../state/view/view.ts';
import { valueAxis } from './value-axis.ts';

/** The distribution of a label that is a number. Dragging chooses the ranges that it touches. */
export function ValueHistogram(props: { numbers: Float64Array; filter: Mask }): ReactElement {
  const [{ numbers, filter }, { label, classes, training }] = [props, useSummary()];
  const chosen = useView((view) => view.classes);
  const { isLog, place, places, binning } = useMemo(() => valueAxis(numbers), [numbers]);
  const counted = useMemo(
    () =>
      filter && training ? filter.map((own, row) => own & training[row]) : (filter ?? training),
    [filter, training],
  );
  const ranges = useMemo(() => {
    const edge = (at: number, otherwise: number): number =>
      classes[at]?.from === undefined ? otherwise : place(classes[at].from);
    const [least, most] = binning.range;
    return classes.map((_, at): Span => ({ low: edge(at, least), high: edge(at + 1, most) }));
  }, [classes, place, binning]);
  const spans = useMemo(() => ranges.filter((_, at) => chosen.has(at)), [ranges, chosen]);

  const choose = (span: Span | null): void => {
    const touched = [...ranges.keys()].filter(
      (at) => span && ranges[at].high > span.low && ranges[at].low <= span.high,
    );
    if (touched.join() !== [...chosen].join()) useView.setState({ classes: new Set(touched) });
  };
  const notes = [
    'Training rows.',
    isLog && 'The values are on a log scale.',
    filter && 'Only rows that pass the filters.',
  ];
  return (
    <figure>
      <Histogram
        name={label ?? 'the value'}
        note={notes.filter(Boolean).join(' ')}
        values={places}
        binning={binning}
        filter={counted}
        spans={spans}
        words={isLog ? 'Rows (√) by value (log)' : 'Rows (√) by value'}
        onBrush={choose}
      />
    </figure>
  );
}
