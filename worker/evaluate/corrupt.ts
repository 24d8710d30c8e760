/** Makes labels wrong on purpose, for a comparison's stress test. */
import { DROPPED_BOX, spellLabel } from '../../protocol/dataset/tasks.ts';
import type { LabelNumbers, LabelSets, LabelValues } from '../../protocol/dataset/tasks.ts';
import { positions } from '../compute/order.ts';
import { Random, seedFor } from '../compute/random.ts';
import { countNames, labelValuesAt } from '../dataset/label-values.ts';
import type { Pool } from '../features/pool.ts';
import { classTarget, hasSameLabel, valueTarget, type Target } from '../features/target.ts';

/** Where nearly all rows share a label, another is not sought for ever. */
const MOST_DRAWS = 1000;

function shareOf(count: number, percent: number, random: Random): Int32Array {
  return random.sample(positions(count), Math.round((percent * count) / 100));
}

function movedClasses({ labels, classNames }: Target, percent: number, random: Random): Target {
  const [moved, classes] = [labels.slice(), classNames.length];
  for (const row of shareOf(moved.length, percent, random))
    moved[row] = (moved[row] + 1 + random.below(classes - 1)) % classes;
  return classTarget(moved, classNames);
}

/** Each wrong label is another row's, so none is implausible by itself. */
function swapped(values: LabelValues, size: number, percent: number, random: Random): LabelValues {
  const donors = positions(size);
  for (const row of shareOf(size, percent, random)) {
    const own = spellLabel(values, row);
    for (let draw = 0; draw < MOST_DRAWS && spellLabel(values, donors[row]) === own; draw++)
      donors[row] = random.below(size);
  }
  return labelValuesAt(values, donors);
}

/** The share is of the boxes. */
function movedBoxes(values: LabelSets, percent: number, random: Random): LabelSets {
  const sets = Array.from(values.ofRow, (set) => [...values.sets[set]]);
  const counts = countNames(values);
  const classes = positions(counts.length).filter((label) => counts[label] > 0);
  const boxes = sets.flatMap((set) =>
    set.flatMap((label, box) => (label === DROPPED_BOX ? [] : { set, box })),
  );
  for (const at of shareOf(boxes.length, percent, random)) {
    const { set, box } = boxes[at];
    const step = 1 + random.below(Math.max(1, classes.length - 1));
    set[box] = classes[(classes.indexOf(set[box]) + step) % classes.length];
  }
  return { ...values, sets, ofRow: positions(sets.length) };
}

/** Whether a corrupted row has got its label back. A number must have lost most of its error. */
function isRestored(row: number, original: Target, wrong: Target, now: Target): boolean {
  if (original.values?.task !== 'regression') return hasSameLabel(now, original, row);
  const [truth, given, value] = [original, wrong, now].map(
    ({ values }) => (values as LabelNumbers).numbers[row],
  );
  return Math.abs(value - truth) < Math.abs(given - truth) / 2;
}

/** Of the boxes that the pictures still have. */
function wrongBoxPercent(rows: Int32Array, [truth, given, now]: LabelSets[]): number {
  let [boxes, wrong] = [0, 0];
  for (const row of rows) {
    const [own, corrupted] = [truth, given].map(({ sets, ofRow }) => sets[ofRow[row]]);
    now.sets[now.ofRow[row]].forEach((label, box) => {
      if (label === DROPPED_BOX) return;
      boxes++;
      if (corrupted[box] !== own[box] && label !== own[box]) wrong++;
    });
  }
  return (100 * wrong) / (boxes || 1);
}

/** How many of `rows` were corrupted and are still wrong. For detection it counts their boxes. */
export function wrongPercent(
  rows: Int32Array,
  corrupted: Uint8Array,
  targets: [original: Target, wrong: Target, now: Target],
): number {
  const values = targets.map((target) => target.values);
  if (values[0]?.task === 'detection') return wrongBoxPercent(rows, values as LabelSets[]);
  const wrong = rows.filter((row) => corrupted[row] === 1 && !isRestored(row, ...targets));
  return (100 * wrong.length) / (rows.length || 1);
}

/** The pool, in which every row has a label, with a share of them made wrong; and which rows those are. */
export function corrupt(
  pool: Pool,
  percent: number,
  seed: number,
): { pool: Pool; corrupted: Uint8Array } {
  const corrupted = new Uint8Array(pool.size);
  if (percent === 0) return { pool, corrupted };
  const [{ values }, random] = [pool.target, new Random(seedFor(seed, 'corruption'))];
  const target = !values
    ? movedClasses(pool.target, percent, random)
    : valueTarget(
        values.task === 'detection'
          ? movedBoxes(values, percent, random)
          : swapped(values, pool.size, percent, random),
      );
  return {
    pool: { ...pool, target },
    corrupted: corrupted.map((_, row) => Number(!hasSameLabel(target, pool.target, row))),
  };
}
