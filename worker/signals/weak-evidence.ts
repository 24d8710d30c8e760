import type { LabelEvidence, Predictability } from '../../protocol/audit/label-audit.ts';
import { percent } from '../../protocol/words.ts';
import { needsEmbedding, type Dataset } from '../dataset/dataset.ts';

/** What would give a label check more to go on. */
export function remedyFor(dataset: Dataset): string {
  return needsEmbedding(dataset) && !dataset.options.encoder
    ? "A pretrained encoder would tell more (Columns in the window, or --encoder auto), as would your own embeddings or your model's probabilities."
    : "Use features that predict the labels better, such as your own model's embeddings, or give the audit its probabilities.";
}

/** Why few labels or none are doubted; undefined where the evidence is strong. */
export function explainEvidence(
  evidence: LabelEvidence,
  { balancedAccuracy, chance }: Predictability,
  source = 'features',
): string | undefined {
  if (evidence === 'strong') return undefined;
  const measured = `${percent(balancedAccuracy, 0)} balanced accuracy; chance is ${percent(chance, 0)}`;
  return evidence === 'none'
    ? `The ${source} predict the labels too poorly to tell a wrong label from a hard row (${measured}), so no label is called wrong.`
    : `The ${source} predict the labels only weakly (${measured}), so many wrong labels are missed and some that are called wrong are right.`;
}
