/** What a compression's trials add up to, for the window and the command line alike. */
import { pruners, prunerTitles, type Compression, type Pruner } from './compression.ts';
import { areWithinNoise, estimateOf, type Estimate } from './estimates.ts';
import { counted, formatCount, rounded } from './words.ts';

/** One pruner at one budget, over its seeds. */
export interface PrunerStanding {
  pruner: Pruner;
  budget: number;
  kept: number;
  /** Accuracy, or agreement where there are no labels. */
  score: Estimate;
  agreement: Estimate;
  error: Estimate;
  relativeError: Estimate;
}

export function scoreTitle({ denseAccuracy }: Compression): string {
  return denseAccuracy === null ? 'Agreement' : 'Accuracy';
}

/** In weights, smallest first. */
export function weightBudgetsOf({ trials }: Compression): number[] {
  return [...new Set(trials.map(({ budget }) => budget))].sort((a, b) => a - b);
}

export function weightShare(count: number, weights: number): string {
  return `${rounded((100 * count) / weights, count < weights / 10 ? 2 : 3)}%`;
}

export function standingAt(
  { trials }: Compression,
  pruner: Pruner,
  budget: number,
): PrunerStanding {
  const runs = trials.filter((trial) => trial.pruner === pruner && trial.budget === budget);
  return {
    pruner,
    budget,
    kept: Math.round(estimateOf(runs.map(({ kept }) => kept)).mean),
    score: estimateOf(runs.map(({ accuracy, agreement }) => accuracy ?? agreement)),
    agreement: estimateOf(runs.map(({ agreement }) => agreement)),
    error: estimateOf(runs.map(({ error }) => error)),
    relativeError: estimateOf(runs.map(({ relativeError }) => relativeError)),
  };
}

function describeLead(points: number, rival: string): string {
  if (points === 0) return `within noise of ${rival}`;
  return `${Math.abs(points).toFixed(1)} ${points > 0 ? 'above' : 'below'} ${rival}`;
}

export interface PrunerPlacing extends PrunerStanding {
  /** Against magnitude pruning, and against uniform where it does no better than that. */
  verdict: string;
  loses: boolean;
}

/** Every pruner at the budget, best first. */
export function placingsOf(compression: Compression): PrunerPlacing[] {
  const at = (pruner: Pruner): PrunerStanding =>
    standingAt(compression, pruner, compression.result.budget);
  const placings = pruners.map(at).map((standing) => {
    const leadOver = (rival: Pruner): number => {
      const [own, other] = [standing.score, at(rival).score];
      return areWithinNoise(own, other, compression.heldOutRows) ? 0 : own.mean - other.mean;
    };
    if (standing.pruner === 'magnitude') return { ...standing, verdict: '', loses: false };
    const [magnitude, uniform] = [leadOver('magnitude'), leadOver('uniform')];
    const leads = [describeLead(magnitude, 'magnitude')];
    if (standing.pruner !== 'uniform' && uniform <= 0) leads.push(describeLead(uniform, 'uniform'));
    return { ...standing, verdict: leads.join(', '), loses: magnitude < 0 || uniform < 0 };
  });
  return placings.sort((a, b) => b.score.mean - a.score.mean);
}

/** The network that an export writes, in a sentence. */
export function describeResult({ result, weights, denseAccuracy }: Compression): string {
  const { pruner, kept, accuracy, agreement } = result;
  const size = `${prunerTitles[pruner]} keeps ${formatCount(kept)} of ${counted(weights, 'weight')} (${weightShare(kept, weights)})`;
  return accuracy === null || denseAccuracy === null
    ? `${size}, and agrees with the dense network on ${agreement.toFixed(1)}% of rows.`
    : `${size}: accuracy ${accuracy.toFixed(1)}%, against ${denseAccuracy.toFixed(1)}% dense.`;
}

export function describeJudging(compression: Compression): string {
  const { network, widths, biases, heldOutRows, usesTestSplit, trials } = compression;
  const seeds = new Set(trials.map(({ seed }) => seed)).size;
  const rows = usesTestSplit
    ? `the test split's ${counted(heldOutRows, 'row')}`
    : counted(heldOutRows, 'held-out row');
  const spread = seeds > 1 ? `Mean ± standard error over ${seeds} seeds` : 'One seed';
  return `Pruned ${network} (${widths.join('-')}) without retraining, and judged it on ${rows}. ${spread}. Biases (${formatCount(biases)}) are kept, and not counted.`;
}
