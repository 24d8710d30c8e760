/** Results as JSON, in which form a project keeps them and an export can be given them. */

import { z } from 'zod';
import { measured } from '../calls/call-parts.ts';
import { UNLABELLED } from '../dataset/dataset.ts';
import { packRows, unpackRows } from '../dataset/row-set.ts';
import { experimentSetting, trialFigures, type Trial } from '../experiment/experiment.ts';
import type { PseudoLabels } from '../methods/labelling.ts';
import { rounded } from '../words.ts';

export const packedExperiment = z.object({
  setting: experimentSetting,
  /** `kept` is as `packRows` writes it. */
  trials: z.array(trialFigures.extend({ kept: z.base64().optional() })),
  warnings: z.array(z.string()).optional(),
});
export type PackedTrial = z.infer<typeof packedExperiment>['trials'][number];

export function packTrial({ kept, ...figures }: Trial, rowCount: number): PackedTrial {
  return { ...figures, kept: kept && packRows(kept, rowCount) };
}

export function unpackTrial({ kept, ...figures }: PackedTrial, rowCount: number): Trial {
  return { ...figures, kept: kept === undefined ? undefined : unpackRows(kept, rowCount) };
}

export const packedPseudoLabels = z.object({
  /** A row, its class, and the confidence in it. */
  proposals: z.array(z.tuple([z.int().nonnegative(), z.int().nonnegative(), measured])),
  classNames: z.array(z.string()),
  explanation: z.string(),
  warnings: z.array(z.string()),
});
type PackedPseudoLabels = z.infer<typeof packedPseudoLabels>;

/** The charts are left out. Nine digits are enough to get any float32 back. */
export function packPseudoLabels(pseudo: PseudoLabels): PackedPseudoLabels {
  const { labels, confidences, classNames, explanation, warnings } = pseudo;
  const proposals: PackedPseudoLabels['proposals'] = [];
  labels.forEach((label, row) => {
    if (label !== UNLABELLED) proposals.push([row, label, rounded(confidences[row], 9)]);
  });
  return { proposals, classNames, explanation, warnings };
}

export function unpackPseudoLabels(
  { proposals, ...words }: PackedPseudoLabels,
  rowCount: number,
): PseudoLabels {
  const labels = new Int32Array(rowCount).fill(UNLABELLED);
  const confidences = new Float32Array(rowCount).fill(NaN);
  for (const [row, label, confidence] of proposals)
    [labels[row], confidences[row]] = [label, confidence];
  return { ...words, labels, confidences, diagnostics: [] };
}
