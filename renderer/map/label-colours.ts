import type { RowLabels } from '../labels/row-labels.ts';
import type { ValueScale } from '../labels/value-scale.ts';
import { rememberLast } from '../state/newest.ts';
import { classColour, type Rgb } from '../ui/colours.ts';

/** The map is painted again at every move of the budget, and the values stay as they are. */
const valueColours = rememberLast((numbers: Float64Array, scale: ValueScale) =>
  Array.from(numbers, scale.colourOf),
);

/**
 * A row has the colour of its class or its number. With several labels it has that of the rarest,
 * among the `chosen` ones if there are any.
 */
export function byLabel(
  { classes, labels, values }: RowLabels,
  chosen: ReadonlySet<number>,
  scale: ValueScale | undefined,
): (row: number) => Rgb {
  const palette = Array.from({ length: classes.length + 1 }, (_, at) => classColour(at - 1));
  if (values?.task === 'regression') {
    const colours = scale ? valueColours(values.numbers, scale) : [];
    return (row) => colours[row] ?? palette[0];
  }
  if (!values || chosen.size === 0) return (row) => palette[labels[row] + 1];
  const rarestFirst = [...classes.keys()]
    .filter((label) => chosen.has(label))
    .sort((a, b) => classes[a].count - classes[b].count);
  const ofSet = values.sets.map(
    (set) => palette[(rarestFirst.find((label) => set.includes(label)) ?? -1) + 1],
  );
  return (row) => ofSet[values.ofRow[row]] ?? palette[0];
}
