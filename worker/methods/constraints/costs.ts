/** What a row costs of a budget that is not in rows, and how that is told, for each unit. */
import type { LabelSets } from '../../../protocol/dataset/tasks.ts';
import { InputError } from '../../../protocol/errors.ts';
import type { CostUnit } from '../../../protocol/methods/budget.ts';
import { taskOf } from '../../features/target.ts';
import type { Context } from '../../signals/signal.ts';
import { tokenCounts } from '../../signals/tokens/counts.ts';
import type { Candidates } from './candidates.ts';
import { boxCounts, withEachClassFirst } from './box-costs.ts';

export interface Costs {
  /** By pool row. */
  counts: Int32Array;
  /** Such as "the shortest row". */
  cheapest: string;
  /** Ends a refusal, where the counts are not exact. */
  doubt: string;
  /** The same after the sentence on what the kept rows hold. */
  note: string;
  /** Puts first the picks that must not be lost where the budget runs out. */
  ordered?(candidates: Candidates, pinned: Int32Array): Candidates;
}

const OTHER_BUDGETS = 'Give a number of rows, or a share.';

async function tokenCosts(context: Context, tokenizer: string | undefined): Promise<Costs> {
  const [{ pool, dataset }, bySource] = [context, await tokenCounts(context, tokenizer)];
  if (!bySource) {
    throw new InputError(
      `${dataset.sources.name}: a budget in tokens needs text, and the dataset has none. ${OTHER_BUDGETS}`,
    );
  }
  const counts = new Int32Array(pool.size);
  for (let row = 0; row < pool.size; row++) counts[row] = bySource[pool.sourceRows[row]];
  return {
    counts,
    cheapest: 'the shortest row',
    doubt: tokenizer ? '' : ', as estimated without a tokenizer',
    note: tokenizer
      ? ''
      : " That is an estimate, in which each word or punctuation mark is a token: give a tokenizer for your model's own count.",
  };
}

async function boxCosts({ pool: { target }, dataset }: Context): Promise<Costs> {
  if (taskOf(target) !== 'detection') {
    throw new InputError(
      `${dataset.sources.name}: a budget in boxes is for object detection, and the dataset has no boxes. ${OTHER_BUDGETS}`,
    );
  }
  const values = target.values as LabelSets;
  return {
    counts: boxCounts(values),
    cheapest: 'even the picture with the fewest',
    doubt: '',
    note: '',
    ordered: (candidates, pinned) => withEachClassFirst(values, candidates, pinned),
  };
}

export const costsIn: Record<CostUnit, typeof tokenCosts> = { tokens: tokenCosts, boxes: boxCosts };
