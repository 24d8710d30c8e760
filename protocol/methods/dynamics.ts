/** How each row fared over the epochs of a training run: a recorded one, or the proxy's. */
import type { ScoreColumn } from '../dataset/dataset.ts';
import { listed } from '../words.ts';
import type { Diagnostic } from './diagnostics.ts';

/** The file parameter by which a method or a step is given a recorded run. */
export const DYNAMICS = 'dynamics';

/** The `signalSource` of a result whose signals Winnow computed itself. */
export const PROXY_SOURCE = "Winnow's proxy model";

/** Whether a result's signals came from the curator's own model. */
export function isOwnModel(signalSource: string | undefined): boolean {
  return signalSource !== undefined && signalSource !== PROXY_SOURCE;
}

/** "Signals come from X.", or which of the titled parts took theirs from where. Empty if none took any. */
export function describeSignals(
  parts: { title: string; signalSource?: string }[],
  byTitle = false,
): string {
  const sources = [...new Set(parts.flatMap(({ signalSource }) => signalSource ?? []))];
  if (sources.length === 1 && !byTitle) return `Signals come from ${sources[0]}.`;
  const sentences = sources.map((source) => {
    const titles = parts.flatMap(({ title, signalSource }) =>
      signalSource === source ? title : [],
    );
    return `Signals for ${listed(titles)} come from ${source}.`;
  });
  return sentences.join(' ');
}

export interface DynamicsRequest {
  /** A recorder's folder, or an array by epoch and row. Empty for the proxy's own training. */
  path: string;
  seed?: number;
}

/** Per-row values are by source row, and NaN where they are unknown. */
export interface Dynamics {
  /** A phrase such as `the recorded run "run" (20 epochs)`. */
  source: string;
  /** Ascending, and numbered as the recording numbers them. */
  epochs: number[];
  /** The mean over the epochs of the probability of the row's label. */
  confidence: Float32Array;
  /** The standard deviation of that probability. */
  variability: Float32Array;
  /** The share of the epochs in which the label was the likeliest class. */
  correctness: Float32Array;
  /** Every difficulty score that the run gives, those three included. */
  scores: ScoreColumn[];
  diagnostics: Diagnostic[];
  hasEmbeddings: boolean;
  warnings: string[];
}

export interface RowDynamicsRequest extends DynamicsRequest {
  /** A source row. */
  row: number;
}

/** One row's curves, in step with `epochs` and averaged over the runs. NaN where not recorded. */
export interface RowDynamics {
  epochs: number[];
  /** The probability of the row's label. */
  confidence: number[];
  /** The other class with the most probability over all epochs, as a position in the dataset's. */
  rival: { label: number; probabilities: number[] } | null;
  /** Null unless losses were recorded. */
  losses: number[] | null;
}
