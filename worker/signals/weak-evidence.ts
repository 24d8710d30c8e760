import type { TaskPredictability } from '../../protocol/audit/label-audit.ts';
import { describePredictability } from '../../protocol/audit/predictability-words.ts';
import { counted, formatCount } from '../../protocol/words.ts';
import { needsEmbedding, type Dataset } from '../dataset/dataset.ts';
import type { Pool } from '../features/pool.ts';
import type { LabelNoise } from './label-noise.ts';
import type { Context } from './signal.ts';

/** What the curator's own model gives for a row. */
export function outputsWord({ task }: Dataset): string {
  return task === 'regression' ? 'predictions' : 'probabilities';
}

/** What would give a label check more to go on. */
export function remedyFor(dataset: Dataset): string {
  return needsEmbedding(dataset) && !dataset.options.encoder
    ? `A pretrained encoder would tell more (Columns in the window, or --encoder auto), as would your own embeddings or your model's ${outputsWord(dataset)}.`
    : `Use features that predict the labels better, such as your own model's embeddings, or give the audit its ${outputsWord(dataset)}.`;
}

/** What the labels were predicted from, as a plural noun, and what would do better. */
export function evidenceWords({ sources, dataset }: Context): { name: string; remedy: string } {
  const { path, isRecording } = sources?.labelNoise ?? {};
  if (isRecording)
    return { name: 'recorded logits', remedy: 'Record a longer run, or a more accurate model.' };
  return path
    ? { name: outputsWord(dataset), remedy: 'Give those of a more accurate model.' }
    : { name: 'features', remedy: remedyFor(dataset) };
}

/** Of the context's rows that are not among those `judged`. */
export function unjudgedWarnings({ pool }: Context, judged: Pool): string[] {
  if (judged.size === pool.size) return [];
  const first = pool.sourceRows.find((row, at) => row !== judged.sourceRows[at]);
  return [
    `The labels of ${formatCount(pool.size - judged.size)} of ${counted(pool.size, 'row')}, such as row ${first}, were not checked: your model has no prediction for the row, or no such class.`,
  ];
}

/** Why few labels or none are doubted, and what would help; nothing where the evidence is strong. */
export function explainEvidence(
  { evidence, caveat }: LabelNoise,
  predictability: TaskPredictability,
  { name, remedy }: ReturnType<typeof evidenceWords>,
): string[] {
  if (evidence === 'strong') return [];
  const { value, metric, baseline } = describePredictability(predictability, 0);
  const measured = `${value} ${metric}; ${baseline}`;
  const cause =
    evidence === 'none'
      ? `The ${name} predict the labels too poorly to tell a wrong label from a hard row (${measured}), so no label is called wrong.`
      : `The ${name} predict the labels only weakly (${measured}), so many wrong labels are missed and some that are called wrong are right.`;
  return [caveat ?? `${cause} ${remedy}`];
}
