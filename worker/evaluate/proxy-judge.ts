/** Winnow's own judge of a comparison: a small model, or for data without labels, coverage. */
import type { Measure } from '../../protocol/experiment/measures.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Pool } from '../features/pool.ts';
import type { Workspace } from '../methods/workspace.ts';
import { accuracyJudge } from './accuracy.ts';
import { coverageJudge, probesOf } from './coverage.ts';
import type { HoldOutSplit } from './hold-out.ts';
import { canRank, imbalanceOf } from './imbalance.ts';
import { remembering, type ComparisonJudge } from './judge.ts';
import { perplexityJudge } from './perplexity.ts';
import { sliceHeldOut } from './slices/held-out.ts';

const MASKS_NOT_JUDGED =
  'The built-in judge cannot judge token masks, which are meant for a pretrained model. It used every token of the kept rows, so it compares only the choice of rows. To judge the masks, fine-tune with your own trainer, such as examples/finetune.py.';

function measuresOf({ labelled, training, heldOut }: HoldOutSplit, isLanguage: boolean): Measure[] {
  if (!labelled) return isLanguage ? ['perplexity'] : ['coverage', 'distortion'];
  const accuracies: Measure[] = ['accuracy', 'balanced', 'worstClass'];
  const isRanked = imbalanceOf(training, heldOut) && canRank(training, heldOut);
  return isRanked ? ['auc', ...accuracies] : accuracies;
}

/** `pool` is the split's training rows, after any corruption. */
export async function proxyJudge(
  workspace: Workspace,
  request: ComparisonRequest,
  { split, pool, isLanguage }: { split: HoldOutSplit; pool: Pool; isLanguage: boolean },
  job: Job,
): Promise<ComparisonJudge> {
  const [{ training, heldOut, labelled }, measures] = [split, measuresOf(split, isLanguage)];
  const judged = labelled || isLanguage ? positions(heldOut.size) : probesOf(heldOut);
  const { splitBy: wanted, tokenizer, seed = 0 } = request;
  const sliced = wanted
    ? await sliceHeldOut(workspace, { heldOut, judged }, { wanted, tokenizer }, job)
    : undefined;
  const context = { ...workspace.services, pool, seed, job: new Job(undefined, job.flag) };
  const slices = sliced?.slices.map(({ rows }) => rows);
  const judge = remembering(
    await (labelled
      ? accuracyJudge(context, heldOut, request.learner, measures.includes('auc'), slices)
      : (isLanguage ? perplexityJudge : coverageJudge)(context, heldOut, slices)),
    context.job,
  );
  const facts = {
    measures,
    heldOutRows: judged.length,
    ...(labelled && {
      heldOutClasses: heldOut.target.members.map((rows) => rows.length),
      imbalance: imbalanceOf(training, heldOut),
    }),
    ...(sliced && {
      split: {
        column: sliced.column,
        measure: labelled ? 'accuracy' : measures[0],
        slices: sliced.slices.map(({ name, rows }) => ({ name, rows: rows.length })),
      },
    }),
  };
  let hasMasks = false;
  return {
    judge(subset, trial) {
      hasMasks ||= subset.maskOf !== undefined;
      return judge(subset, seedFor(trial.seed, 'learner'));
    },
    facts: () => facts,
    finish: () => (hasMasks ? [MASKS_NOT_JUDGED] : []),
  };
}
