import { UNLABELLED } from '../../protocol/dataset/dataset.ts';
import { useSummary } from '../state/dataset/dataset.ts';
import { rememberLast } from '../state/newest.ts';
import { classColour, type Rgb } from '../ui/colours.ts';
import type { RowLabels } from './row-labels.ts';
import { valueScale, type ValueScale } from './value-scale.ts';

const scaleOf = rememberLast(valueScale);

/** Undefined unless the label is a number. */
export function useValueScale(): ValueScale | undefined {
  const { values } = useSummary();
  return values?.task === 'regression' ? scaleOf(values.numbers) : undefined;
}

const rangeColours = rememberLast((classes: RowLabels['classes'], scale: ValueScale) => {
  const total = classes.reduce((sum, { count }) => sum + count, 0) || 1;
  let below = 0;
  const colours = classes.map(({ count }) =>
    scale.colourOf(scale.quantile(((below += count) - count / 2) / total)),
  );
  return (label: number) => colours[label] ?? classColour(UNLABELLED);
});

/** The colour of each of the summary's classes. A range of values has that of its middle row. */
export function useClassColour(): (label: number) => Rgb {
  const [{ classes }, scale] = [useSummary(), useValueScale()];
  return scale ? rangeColours(classes, scale) : classColour;
}
