/**
 * A whole set may belong to another row, and then its labels agree with one another. Sets are given
 * to other rows on purpose: real swaps show as a floor under the share of real rows among those.
 */
import type { LabelSets } from '../../../../protocol/dataset/tasks.ts';
import type { Job } from '../../../compute/job.ts';
import { countAtMost, positions, sumOf } from '../../../compute/order.ts';
import { Random } from '../../../compute/random.ts';
import { defineTask } from '../../../compute/task.ts';
import { agreesBeyondChance } from '../rank-test.ts';
import { thinned } from '../thinned.ts';
import { binsOf, chancesIn, fitFloors, logitOf, posteriorOf, type Bins } from './floors.ts';
import type { LabelTable } from './label-table.ts';

const SHARES = [0, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.14, 0.2, 0.28, 0.4];
/** The prior odds that no set is swapped, against each other share. */
const ODDS_OF_NONE = 8;
const FEARED_SHARE = 0.1;
const SEVERAL_LABELS = 1.3;
const FITTED = { share: 0.25, fewestRows: 2500 };
const PLANTED = { fewest: 20_000, mostEach: 8 };
const REFERENCE = { cells: 4_000_000, fewestRows: 100, mostRows: 2000, share: 0.25 };

export interface Swaps {
  /** By row: the chance that its set is another row's, as estimated and at the most. */
  likely: Float32Array;
  feared: Float32Array;
  /** By row, the negative log likelihood of its set. */
  losses: Float32Array;
  /** The share of swapped sets that would be flagged, were a tenth of them swapped. */
  power: number;
  beatsChance: boolean;
  /**
   * Whether the rows that look swapped are wrong about several labels each. With few labels, one wrong
   * tag makes a set look swapped too.
   */
  areWhole: boolean;
}

/** The log likelihood of a set for a row, were the labels independent. */
type Likelihood = (row: number, set: number[]) => number;

function likelihoodIn({ size, chances }: LabelTable): Likelihood {
  const ofNone = new Float64Array(size);
  for (let start = 0; start < chances.length; start += size)
    for (let row = 0; row < size; row++) ofNone[row] += Math.log(1 - chances[start + row]);
  return (row, set) => {
    let sum = ofNone[row];
    for (const label of set) sum += logitOf(chances[label * size + row]);
    return sum;
  };
}

/** By set, the log of its mean likelihood over some rows. Against that, a rare set is no worse than any other. */
function usualLikelihoods(
  { size }: LabelTable,
  { sets, ofRow }: LabelSets,
  likelihoodOf: Likelihood,
  job: Job,
): Float64Array {
  const [used, usual] = [new Set(ofRow), new Float64Array(sets.length)];
  const cells = sumOf(Array.from(used, (set) => sets[set].length + 1));
  const wanted = Math.min(REFERENCE.mostRows, REFERENCE.share * size, REFERENCE.cells / cells);
  const reference = thinned(positions(size), Math.floor(Math.max(REFERENCE.fewestRows, wanted)));
  const logs = new Float64Array(reference.length);
  for (const set of used) {
    job.throwIfCancelled();
    let [most, sum] = [-Infinity, 0];
    for (let at = 0; at < logs.length; at++)
      most = Math.max(most, (logs[at] = likelihoodOf(reference[at], sets[set])));
    for (let at = 0; at < logs.length; at++) sum += Math.exp(logs[at] - most);
    usual[set] = most + Math.log(sum);
  }
  return usual;
}

/**
 * A network that has learnt the noise gives all swapped rows about the same score, so each bin is
 * placed by its rank: where it would lie if the scores were normal, by Tukey's approximation.
 */
function byRank(bins: Bins): Bins {
  const total = sumOf([...bins.rows]);
  let below = 0;
  const places = bins.rows.map((own) => {
    const share = ((below += own) - own / 2) / total;
    return 4.91 * (share ** 0.14 - (1 - share) ** 0.14);
  });
  return { ...bins, places };
}

/** Without the bins that hold most of the real rows, which would bend the line and say nothing of its floor. */
function lowerPart(bins: Bins, size: number): Bins {
  let below = 0;
  const most = Math.max(FITTED.share * size, FITTED.fewestRows);
  const end = bins.marked.findIndex((own) => (below += own) > most) + 1 || undefined;
  return { ...bins, rows: bins.rows.subarray(0, end), marked: bins.marked.subarray(0, end) };
}

/** How many more labels a row gets wrong, on average, for being among those that look swapped. */
function excessErrors({ size, chances, marks }: LabelTable, swapped: Float32Array): number {
  let [ofDoubted, ofAll] = [0, 0];
  const doubted = swapped.map((chance) => Number(chance > 0.5));
  for (let start = 0; start < chances.length; start += size) {
    for (let row = 0; row < size; row++) {
      const error = Math.abs(marks[start + row] - chances[start + row]);
      ofDoubted += doubted[row] * error;
      ofAll += error;
    }
  }
  return ofDoubted / (doubted.reduce((count, own) => count + own, 0) || 1) - ofAll / size;
}

export const judgeSwaps = defineTask(
  import.meta.url,
  'judge-swaps',
  (
    { table, values, seed }: { table: LabelTable; values: LabelSets; seed: number },
    { job },
  ): Swaps => {
    const [{ size }, likelihoodOf, random] = [table, likelihoodIn(table), new Random(seed)];
    const { sets, ofRow } = values;
    const usual = usualLikelihoods(table, values, likelihoodOf, job);
    const fitOf = (row: number, set: number): number => likelihoodOf(row, sets[set]) - usual[set];

    const copies = Math.min(PLANTED.mostEach, Math.ceil(PLANTED.fewest / size));
    const [scores, isReal] = [
      new Float32Array((copies + 1) * size),
      new Uint8Array((copies + 1) * size).fill(1, 0, size),
    ];
    const spellings = sets.map(String);
    for (let at = 0; at < scores.length; at++) {
      const row = at % size;
      let set = ofRow[row];
      for (
        let tries = 0;
        at >= size && tries < 50 && spellings[set] === spellings[ofRow[row]];
        tries++
      )
        set = ofRow[random.below(size)];
      scores[at] = fitOf(row, set);
    }
    const bins = byRank(binsOf(scores, isReal));
    const fits = fitFloors(
      lowerPart(bins, size),
      SHARES.map((share) => ({ missing: 0, spurious: share / (copies + share) })),
    );
    const byRow = (prior: number[]): Float32Array => {
      const { spurious } = chancesIn(bins, fits, posteriorOf(fits, prior));
      return scores.map((score) => spurious[countAtMost(bins.edges, score)]);
    };
    const feared = byRow(SHARES.map((share) => Number(share === FEARED_SHARE)));
    const found = feared.subarray(size).reduce((count, chance) => count + Number(chance > 0.5), 0);
    const shuffled = new Float32Array(2 * size).map((_, at) =>
      fitOf(at % size, ofRow[at < size ? at : random.below(size)]),
    );
    const likely = byRow(SHARES.map((share) => (share ? 1 : ODDS_OF_NONE))).slice(0, size);
    return {
      likely,
      areWhole: excessErrors(table, likely) > SEVERAL_LABELS,
      feared: feared.slice(0, size),
      losses: Float32Array.from(ofRow, (set, row) => -likelihoodOf(row, sets[set])),
      power: found / (copies * size),
      beatsChance: agreesBeyondChance(shuffled, isReal, positions(2 * size)),
    };
  },
);
