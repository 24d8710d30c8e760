import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Pins } from '../../../protocol/methods/results.ts';
import { rowsHaving, type RowLabels } from '../../labels/row-labels.ts';
import { useSummary } from '../dataset/dataset.ts';
import { rememberLast } from '../newest.ts';
import { useLabelling } from '../screens/labelling.ts';
import { useReview } from '../screens/review.ts';
import { useRun } from '../screens/run.ts';
import { useSchedule } from '../screens/schedule.ts';
import { useDynamics } from './cartography.ts';
import { useSearch } from './search.ts';
import { useRowLabels } from './step-rows.ts';
import { useView, type Brush } from './view.ts';

/** 1 for each row that is in; null when every row is. */
export type Mask = Uint8Array | null;

export function maskOf(rows: Int32Array, rowCount: number): Uint8Array {
  const mask = new Uint8Array(rowCount);
  for (let at = 0; at < rows.length; at++) mask[rows[at]] = 1;
  return mask;
}

const keptMask = rememberLast(maskOf);

/** Null while there is no selection, and on the screens that are not about it. */
export function useKept(): Mask {
  const [kept, screen, { rowCount }] = [
    useRun((run) => run.selection?.kept),
    useView((view) => view.screen),
    useSummary(),
  ];
  return kept && screen === 'select' ? keptMask(kept, rowCount) : null;
}

/** What the selection on screen does with a row; undefined where there is none. */
export function useFate(row: number): 'kept' | 'dropped' | 'held out' | undefined {
  const [kept, { training }] = [useKept(), useSummary()];
  if (!kept) return undefined;
  return kept[row] ? 'kept' : training?.[row] === 0 ? 'held out' : 'dropped';
}

const allScores = rememberLast((...lists: (ScoreColumn[] | undefined)[]) =>
  lists
    .flatMap((list) => list ?? [])
    .filter(({ name }, at, all) => all.findIndex((score) => score.name === name) === at),
);

/** The screen's scores, then the curator's own, then those of the training run. */
export function useScores(): ScoreColumn[] {
  const screen = useView((view) => view.screen);
  const computed = {
    select: useRun((run) => run.fit?.scores),
    review: useReview((review) => review.audit?.scores),
    label: useLabelling((labelling) => labelling.queue?.scores),
    compare: undefined,
    schedule: useSchedule((state) => state.made?.scores),
    compress: undefined,
  };
  return allScores(computed[screen], useSummary().scores, useDynamics()?.scores);
}

/** The score that the histogram, the map's colours and the grid's order follow. */
export function useScore(): ScoreColumn | undefined {
  const [scores, wanted] = [useScores(), useView((view) => view.scoreName)];
  return scores.find(({ name }) => name === wanted) ?? scores.at(0);
}

/** The brush, while the score that it was drawn on is the one shown. */
export function useBrush(): Brush | null {
  const [brush, score] = [useView((view) => view.brush), useScore()];
  return brush?.score === score?.name ? brush : null;
}

const classMask = rememberLast((labels: RowLabels, classes: ReadonlySet<number>): Mask =>
  classes.size > 0 ? rowsHaving(labels, classes) : null,
);

const brushMask = rememberLast((values: Float32Array | undefined, brush: Brush | null): Mask => {
  if (!values || !brush) return null;
  const within = (value: number): number => Number(value >= brush.low && value <= brush.high);
  return new Uint8Array(values.length).map((_, row) => within(values[row]));
});

function intersect(...masks: Mask[]): Mask {
  return masks.reduce((a, b) => (a && b ? a.map((value, row) => value & b[row]) : (a ?? b)));
}

const intersections = {
  classes: rememberLast(intersect),
  brush: rememberLast(intersect),
  lasso: rememberLast(intersect),
  none: rememberLast(intersect),
};

/** The rows that pass every filter but one: a view never filters itself. */
export function useFilter(except: keyof typeof intersections): Mask {
  const { [except]: own, ...others } = {
    classes: classMask(
      useRowLabels(),
      useView((view) => view.classes),
    ),
    brush: brushMask(useScore()?.values, useBrush()),
    lasso: useView((view) => view.lasso),
    search: useSearch((search) => search.mask),
    none: null,
  };
  return intersections[except](...(Object.values(others) as Mask[]));
}

const rowsInBoth = rememberLast((lasso: Mask, filter: Mask): Int32Array => {
  const rows = new Int32Array(lasso?.length ?? 0);
  let count = 0;
  for (let row = 0; row < rows.length; row++)
    if (lasso?.[row] && filter?.[row] !== 0) rows[count++] = row;
  return rows.subarray(0, count);
});

/** The rows inside the lasso that the other filters let through. */
export function useLassoedRows(): Int32Array {
  return rowsInBoth(
    useView((view) => view.lasso),
    useFilter('lasso'),
  );
}

const pinSides = rememberLast((pins: Pins, rowCount: number): Uint8Array => {
  const sides = maskOf(Int32Array.from(pins.in), rowCount);
  for (const row of pins.out) sides[row] = 2;
  return sides;
});

/** For each row: 1 if it is pinned in, and 2 if it is pinned out. */
export function usePinSides(): Uint8Array {
  const { edits, rowCount } = useSummary();
  return pinSides(edits.pins, rowCount);
}
