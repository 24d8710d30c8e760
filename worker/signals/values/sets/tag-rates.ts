/** Each label's rates of missing and spurious tags, which borrow from those of the other labels. */
import { sumOf } from '../../../compute/order.ts';
import { posteriorOf, type FloorFit, type Rates } from './floors.ts';

/** The shares that are tried: of the rows that should have a label, and of the rows that have it. */
const MISSING = [0, 0.01, 0.025, 0.06, 0.15, 0.3, 0.45];
const SPURIOUS = [0, 0.004, 0.01, 0.025, 0.06, 0.12, 0.25, 0.45];
/** How far a label's rate strays from the usual one, on a log scale, and the chance that it is unrelated. */
const STRAY = { deviation: 0.6, unrelated: 0.02 };
/** In nats: what noise in one direction must explain, in all the labels together, to be believed. */
const CONVINCING = 2;
/** Even clean labels are expected to hold so many errors of each kind, so that a lone plain one is found. */
const LONE = { errors: 1.5, labels: 4, mostRate: 0.004 };

/** Each pair of shares, in an order in which neighbours differ little. */
const GRID = MISSING.flatMap((_, missing) =>
  SPURIOUS.map((_, at) => ({ missing, spurious: missing % 2 ? SPURIOUS.length - 1 - at : at })),
);

export interface LabelFits {
  /** Of the rows, those that have the label. */
  share: number;
  /** In step with `ratesFor`. */
  fits: FloorFit[];
}

/** For a label that most rows have, the shares are of the fewer rows that lack it. */
export function ratesFor(share: number, size: number, labelCount: number): Rates[] {
  const odds = share / (1 - share);
  const leastOf = (rows: number): number =>
    Math.min(LONE.mostRate, LONE.errors / Math.max(LONE.labels, labelCount) / rows);
  return GRID.map(({ missing, spurious }) => ({
    missing: MISSING[missing] * Math.min(1, 1 / odds) || leastOf(share * size),
    spurious: SPURIOUS[spurious] * Math.min(1, odds) || leastOf((1 - share) * size),
  }));
}

function priorAround(usual: number, shares: number[]): number[] {
  const centre = Math.min(usual, shares[shares.length - 1]);
  const near = shares.map((share) =>
    usual < shares[1] / 2
      ? Number(share === 0)
      : Math.exp(-0.5 * (Math.log(share / centre) / STRAY.deviation) ** 2),
  );
  const total = sumOf(near);
  return near.map((own) => ((1 - STRAY.unrelated) * own) / total + STRAY.unrelated / shares.length);
}

/** The weight of each fit of each label. */
export function weighFits(labels: LabelFits[]): number[][] {
  const meanShare = sumOf(labels.map(({ share }) => share)) / labels.length;
  const likelihoods = labels.map(({ fits }) =>
    posteriorOf(
      fits,
      fits.map(() => 1),
    ),
  );
  // Spurious tags may fall on each label in proportion to its rows, or on all labels alike.
  const spuriousPriors = SPURIOUS.flatMap((usual) =>
    [0, 1].map((isEven) => ({
      usual,
      priors: labels.map(({ share }) =>
        priorAround(usual * (meanShare / share) ** isEven, SPURIOUS),
      ),
    })),
  );
  const best = MISSING.flatMap((usual) => {
    const missing = priorAround(usual, MISSING);
    return spuriousPriors.map((spurious) => {
      const priorOf = (label: number): number[] =>
        GRID.map((point) => missing[point.missing] * spurious.priors[label][point.spurious]);
      let support = -CONVINCING * (Math.sign(usual) + Math.sign(spurious.usual));
      likelihoods.forEach((own, label) => {
        support += Math.log(priorOf(label).reduce((sum, prior, at) => sum + prior * own[at], 0));
      });
      return { priorOf, support };
    });
  }).reduce((most, each) => (each.support > most.support ? each : most));

  return labels.map(({ fits }, label) => posteriorOf(fits, best.priorOf(label)));
}
