/** The labels of a selection, where a label is a number, a set or a picture's boxes. */
import { classesAt, DROPPED_BOX, parseNames } from '../dataset/tasks.ts';
import type { LabelNumbers, LabelSets, LabelValues } from '../dataset/tasks.ts';
import { formatCount, listed, rounded } from '../words.ts';
import type { StepResult } from './steps.ts';

/** The labels that an export writes: those that steps corrected, over the curator's. */
export function withStepLabels(values: LabelValues, steps: StepResult[]): LabelValues {
  const changes = steps.flatMap(({ corrected, correctedLabels = [] }) =>
    correctedLabels.map((label, at) => ({ row: corrected[at], label })),
  );
  if (changes.length === 0) return values;
  if (values.task === 'regression') {
    const numbers = values.numbers.slice();
    for (const { row, label } of changes) numbers[row] = Number(label);
    return { ...values, numbers };
  }
  const [sets, ofRow] = [[...values.sets], Int32Array.from(values.ofRow)];
  const places = new Map(values.names.map((name, at) => [name, at]));
  for (const { row, label } of changes) {
    const set = (parseNames(label) ?? []).map((name) => places.get(name ?? '') ?? DROPPED_BOX);
    ofRow[row] = sets.push(values.task === 'detection' ? set : set.sort((a, b) => a - b)) - 1;
  }
  return { ...values, sets, ofRow };
}

/** A figure of all the training rows beside that of the kept ones. NaN where no row has a label. */
export interface LabelFigure {
  name: string;
  all: number;
  kept: number;
}

const QUANTILES = {
  Lowest: 0,
  '5th percentile': 0.05,
  Median: 0.5,
  '95th percentile': 0.95,
  Highest: 1,
};

function quantiles({ numbers }: LabelNumbers, rows: Int32Array): number[] {
  const sorted = Float64Array.from(rows, (row) => numbers[row])
    .filter((number) => !Number.isNaN(number))
    .sort();
  return Object.values(QUANTILES).map((share) => {
    const place = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (above - below) * (place % 1);
  });
}

function counts(values: LabelSets, rows: Int32Array): number[] {
  const found = values.names.map(() => 0);
  for (const row of rows) for (const label of classesAt(values, row)) found[label]++;
  return found;
}

/** A number's quantiles; or for each name its rows or boxes, the rarest first. */
export function labelFigures(
  values: LabelValues,
  training: Int32Array,
  keptRows: Int32Array,
): LabelFigure[] {
  const isNumber = values.task === 'regression';
  const [all, kept] = [training, keptRows].map((rows) =>
    isNumber ? quantiles(values, rows) : counts(values, rows),
  );
  const names = isNumber ? Object.keys(QUANTILES) : values.names;
  const figures = names.map((name, at) => ({ name, all: all[at], kept: kept[at] }));
  return isNumber ? figures : figures.filter((each) => each.all > 0).sort((a, b) => a.all - b.all);
}

export function formatFigure(figure: number): string {
  if (Number.isNaN(figure)) return '–';
  const text = String(Number.isInteger(figure) ? figure : rounded(figure, 7));
  return text.replace(/^-?\d+(?=\.\d+$|$)/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** One sentence on what `labelFigures` gives; empty where no kept row has a label to tell of. */
export function describeFigures(task: LabelValues['task'], figures: LabelFigure[]): string {
  if (figures.length === 0 || Number.isNaN(figures[0].kept)) return '';
  if (task === 'regression') {
    const [kept, all] = (['kept', 'all'] as const).map((side) => {
      const [lowest, , median, , highest] = figures.map((figure) => formatFigure(figure[side]));
      return `from ${lowest} to ${highest}, with a median of ${median}`;
    });
    return `The kept values run ${kept}; all run ${all}.`;
  }
  const each = figures.map(
    ({ name, all, kept }) => `${name} (${formatCount(kept)} of ${formatCount(all)})`,
  );
  const subject = task === 'detection' ? 'boxes of each class' : 'rows with each label';
  return `Kept ${subject}, the rarest first: ${listed(each, 5)}.`;
}
