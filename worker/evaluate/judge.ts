import { createHash } from 'node:crypto';
import type { SettingFacts, Trial } from '../../protocol/experiment/experiment.ts';
import type { Measure } from '../../protocol/experiment/measures.ts';
import type { TrialName } from '../../protocol/experiment/words.ts';
import type { Job } from '../compute/job.ts';
import { Memo } from '../compute/memo.ts';
import type { Pool } from '../features/pool.ts';
import type { Target } from '../features/target.ts';
import type { LanguageSubset } from '../methods/language/language-subset.ts';
import type { learners } from '../models/learner.ts';
import type { Context } from '../signals/signal.ts';

export interface JudgedSubset extends LanguageSubset {
  /** For every row of the training pool, where steps have corrected some labels. */
  target?: Target;
}

/** `slices` is there if the judge was given slices of the held-out rows: its measure on each. */
export type Judgement = Pick<Trial, 'values' | 'heldOutErrors' | 'slices' | 'training'>;

/** Measures a subset of the training pool against the held-out rows. */
export type Judge = (subset: JudgedSubset, seed: number) => Promise<Judgement>;

export interface LabelJudgeOptions {
  learner: keyof typeof learners;
  /** Rows of the held-out pool. */
  slices?: Int32Array[];
  /** The context's pool before its labels were corrupted. */
  training?: Pool;
  /** Only the task's usual measure is wanted. */
  plain?: boolean;
}

/** Gives a judge that trains the learner from scratch on each subset of the context's pool, with its weights. */
export type LabelJudgeMaker = (
  context: Context,
  heldOut: Pool,
  options: LabelJudgeOptions,
) => Promise<{
  judge: Judge;
  facts: Pick<SettingFacts, 'measures'> & Partial<SettingFacts>;
  sliceMeasure: Measure;
}>;

/** What judges a comparison: the proxy, or the curator's trainer. */
export interface ComparisonJudge {
  judge(subset: JudgedSubset, trial: TrialName): Promise<Judgement>;
  /** What the setting says of it. A trainer's metrics are known only once it has reported them. */
  facts(): Pick<SettingFacts, 'measures'> & Partial<SettingFacts>;
  /** See `ExperimentPlan`. */
  batch?: number;
  /** Once the trials have run. It gives warnings, and throws if there is no result at all. */
  finish?(): string[];
}

/** Trains once on equal subsets, such as those of a recipe with and without a step that is idle. */
export function remembering(judge: Judge, job: Job): Judge {
  const judged = new Memo<Judgement>(256);
  return (subset, seed) => {
    const hash = createHash('sha1');
    for (const part of [subset.rows, subset.weights, subset.target?.key])
      hash.update(`${part?.length} `).update(part ?? '');
    return judged.get(`${seed} ${hash.digest('hex')}`, job, () => judge(subset, seed));
  };
}
