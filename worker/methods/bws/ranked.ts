/** What sweeps work on: the rankings, the windows on them, and the features for each budget. */
import type { Work } from '../../compute/compute.ts';
import { toShared } from '../../compute/matrix.ts';
import { Memo } from '../../compute/memo.ts';
import { countAtMost, groupRows, joinRows, positions } from '../../compute/order.ts';
import type { Random } from '../../compute/random.ts';
import type { Examples } from '../../models/classifier.ts';
import { apportion, sizesOf, takeProportionally } from '../quotas.ts';
import { extractedInFull, extractorRows, suitsExtractor, trainExtractor } from './extractor.ts';
import type { FeatureSpace } from './extractor.ts';
import { lastStart, rankAt, windowAt, type Window } from './windows.ts';

/** Beyond this, a full sweep is too slow to follow a budget that is being dragged. */
const MOST_ROWS_SWEPT_IN_FULL = 100_000;
const MOST_JUDGED_ROWS = 20_000;
/** A large pool keeps only its extractors' weights, and others the features of every row. */
const KEPT_SPACES = { large: 16, usual: 3 };

/** The rows on which windows are measured: a sample for the curve, all for the final choice. */
export interface Judges {
  all: Int32Array;
  sample: Int32Array;
}

export interface Ranked {
  examples: Examples;
  /** Its sweeps are estimated, from some of each window's rows. */
  isLarge: boolean;
  /** Each class, hardest first. */
  rankings: Int32Array[];
  /** In step with `rankings`: the ranks among all rows, if that is where a start is measured. */
  sharedRanks?: Int32Array[];
  /** Each class in shuffled order, so that its windows are random subsets. */
  shuffled: Int32Array[];
  everyRow: Judges;
  easierHalf: Judges;
  /** Extractors learn from the fronts of these classes, which are shuffled apart from `shuffled`. */
  extraction: { classes: Int32Array[]; seed: number; spaces: Memo<FeatureSpace> };
}

/** Everything that sweeps need and that does not depend on the budget. */
export function prepareSweeps(
  examples: Examples,
  hardestFirst: Int32Array,
  isShared: boolean,
  random: Random,
): Ranked {
  const { labels, classCount } = examples;
  const byClass = (rows: Int32Array): Int32Array[] => groupRows(rows, labels, classCount);
  const inAnyOrder = (rows: Int32Array): Int32Array[] => byClass(random.shuffle(rows.slice()));
  const judges = (rows: Int32Array): Judges => {
    const sample = takeProportionally(inAnyOrder(rows), Math.min(MOST_JUDGED_ROWS, rows.length));
    return { all: rows.toSorted(), sample: sample.sort() };
  };
  const [rankings, all] = [byClass(hardestFirst), positions(hardestFirst.length)];
  const labelsByRank = hardestFirst.map((row) => labels[row]);
  const isLarge = all.length > MOST_ROWS_SWEPT_IN_FULL;
  const spaces = new Memo<FeatureSpace>(KEPT_SPACES[isLarge ? 'large' : 'usual']);
  return {
    examples,
    isLarge,
    rankings: rankings.map(toShared),
    sharedRanks: isShared ? groupRows(all, labelsByRank, classCount) : undefined,
    shuffled: inAnyOrder(all).map(toShared),
    everyRow: judges(hardestFirst),
    easierHalf: judges(joinRows(rankings.map((rows) => rows.subarray(rows.length >> 1)))),
    extraction: { classes: inAnyOrder(all), seed: random.below(2 ** 31), spaces },
  };
}

/**
 * The window of `budget` rows that skips the hardest `start` percent: of all rows where the ranking
 * is shared, and otherwise of each class. Either way, each class then fills its own share.
 */
export function windowOf(
  { examples, rankings, sharedRanks }: Pick<Ranked, 'examples' | 'rankings' | 'sharedRanks'>,
  budget: number,
  start: number,
): Window {
  const [{ rows }, sizes] = [examples.features, sizesOf(rankings)];
  const skipped =
    sharedRanks?.map((ranks) => countAtMost(ranks, rankAt(start, rows) - 1)) ??
    sizes.map((size) => rankAt(start, size));
  const isLast = start >= lastStart(budget, rows);
  return windowAt(isLast ? sizes : skipped, sizes, apportion(budget, sizes));
}

/** The features on which the windows of a budget are judged. */
export async function spaceFor(
  work: Work,
  { examples, isLarge, extraction: { classes, seed, spaces } }: Ranked,
  { budget, extractor: isWanted }: { budget: number; extractor: boolean },
): Promise<FeatureSpace> {
  if (!isWanted || !suitsExtractor(examples)) return { examples };
  const count = extractorRows(budget, examples.features.rows);
  return spaces.get(String(count), work.job, async () => {
    const training = { examples, rows: takeProportionally(classes, count), seed };
    const extractor = await work.compute.run(trainExtractor, training, work.job);
    return isLarge ? { examples, extractor } : extractedInFull(work, { examples, extractor });
  });
}
