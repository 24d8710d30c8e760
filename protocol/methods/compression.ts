import { UsageError } from '../errors.ts';
import { counted, formatCount, quoted, rounded } from '../words.ts';
import { parseBudget, type Budget } from './budget.ts';
import type { Diagnostic } from './diagnostics.ts';

export const variants = ['plain', 'neurons', 'amplified'] as const;
export type Variant = (typeof variants)[number];

/** CoreNet's variants, and the two baselines that always stand beside them. */
export const pruners = [...variants, 'magnitude', 'uniform'] as const;
export type Pruner = (typeof pruners)[number];

export const prunerTitles: Record<Pruner, string> = {
  plain: 'CoreNet',
  neurons: 'CoreNet+',
  amplified: 'CoreNet++',
  magnitude: 'Magnitude',
  uniform: 'Uniform',
};

/** What can make the exported network. */
export const compressionMethods = ['corenet', 'magnitude'] as const;

export const DEFAULT_WEIGHT_BUDGET = '15%';

/** How a network does on the held-out rows. */
export interface Fidelity {
  /** Percent; null without labels. */
  accuracy: number | null;
  /** The percent of rows given the class that the dense network gives them. */
  agreement: number;
  /** The mean over rows of ‖sparse outputs − dense outputs‖₁. */
  error: number;
  /** The same as a percent of the dense outputs' size. */
  relativeError: number;
}

/** One pruner at one budget with one seed. */
export interface PruningTrial extends Fidelity {
  pruner: Pruner;
  /** In weights, as `kept` is, which never exceeds it. */
  budget: number;
  seed: number;
  kept: number;
}

export interface LayerReport {
  name: string;
  inputs: number;
  outputs: number;
  kept: number;
  /** Hidden neurons that no probe row activates. */
  dead: number;
  /** The paper's Δ: how far the worst neuron's terms exceed their sum, on average over probes. */
  cancellation: number;
  /** Pairs of a neuron and a probe whose sum is 0, which `cancellation` leaves out. */
  skipped: number;
}

export interface Compression {
  /** The file's name, or "the proxy". */
  network: string;
  /** The inputs, and then each layer's neurons. */
  widths: number[];
  weights: number;
  biases: number;
  /** What the network is to be given, and what its outputs stand for, as sentences. */
  takes: string;
  gives: string;
  heldOutRows: number;
  usesTestSplit: boolean;
  denseAccuracy: number | null;
  /** Every pruner along the curve, and at the budget. */
  trials: PruningTrial[];
  /** The network that an export writes: the first seed's. */
  result: PruningTrial;
  /** The held-out source rows whose class it changes. */
  flipped: number[];
  layers: LayerReport[];
  explanation: string;
  diagnostics: Diagnostic[];
  warnings: string[];
}

export function weightShare(count: number, weights: number): string {
  return `${rounded((100 * count) / weights, count < weights / 10 ? 2 : 3)}%`;
}

/** The network that an export writes, in a sentence. */
export function describeResult({ result, weights, denseAccuracy }: Compression): string {
  const { pruner, kept, accuracy, agreement } = result;
  const size = `${prunerTitles[pruner]} keeps ${formatCount(kept)} of ${counted(weights, 'weight')} (${weightShare(kept, weights)})`;
  return accuracy === null || denseAccuracy === null
    ? `${size}, and agrees with the dense network on ${agreement.toFixed(1)}% of rows.`
    : `${size}: accuracy ${accuracy.toFixed(1)}%, against ${denseAccuracy.toFixed(1)}% dense.`;
}

export function parseWeightBudget(text: string): Budget {
  try {
    return parseBudget(text);
  } catch {
    throw new UsageError(
      `${quoted(text)} is not a budget. Give a number of weights, such as 20000, or a share up to 100%, such as 15%.`,
    );
  }
}

/** Reads "0.5" or "1/255". */
export function parseRatio(text: string): number {
  const [above, below = 1, ...rest] = text.split('/').map((part) => Number(part.trim() || NaN));
  if (rest.length === 0 && Number.isFinite(above / below)) return above / below;
  throw new UsageError(`${quoted(text)} is not a number, or a ratio such as 1/255.`);
}

/** Reads "cat, dog"; undefined for no text. */
export function parseClassOrder(text: string): string[] | undefined {
  return text.trim() === '' ? undefined : text.split(',').map((name) => name.trim());
}
