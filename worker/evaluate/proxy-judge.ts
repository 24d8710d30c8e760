/** Winnow's own judge of a comparison: a small model, or for data without labels, coverage. */
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Pool } from '../features/pool.ts';
import type { Workspace } from '../methods/workspace.ts';
import { coverageJudge, probesOf } from './coverage.ts';
import type { HoldOutSplit } from './hold-out.ts';
import { remembering, type ComparisonJudge, type LabelJudgeMaker } from './judge.ts';
import { labelJudge } from './label-judges.ts';
import { perplexityJudge } from './perplexity.ts';
import { sliceHeldOut } from './slices/held-out.ts';

const MASKS_NOT_JUDGED =
  'The built-in judge cannot judge token masks, which are meant for a pretrained model. It used every token of the kept rows, so it compares only the choice of rows. To judge the masks, fine-tune with your own trainer, such as examples/finetune.py.';

function unlabelledJudge(isLanguage: boolean): LabelJudgeMaker {
  const measures = isLanguage ? ['perplexity'] : ['coverage', 'distortion'];
  return async (context, heldOut, { slices }) => ({
    judge: await (isLanguage ? perplexityJudge : coverageJudge)(context, heldOut, slices),
    facts: { measures },
    sliceMeasure: measures[0],
  });
}

/** `pool` is the split's training rows, after any corruption. */
export async function proxyJudge(
  workspace: Workspace,
  request: ComparisonRequest,
  { split, pool, isLanguage }: { split: HoldOutSplit; pool: Pool; isLanguage: boolean },
  job: Job,
): Promise<ComparisonJudge> {
  const { training, heldOut, labelled } = split;
  const judged = labelled || isLanguage ? positions(heldOut.size) : probesOf(heldOut);
  const { splitBy: wanted, tokenizer, seed = 0, learner = 'mlp' } = request;
  const sliced = wanted
    ? await sliceHeldOut(workspace, { heldOut, judged }, { wanted, tokenizer }, job)
    : undefined;
  const context = { ...workspace.services, pool, seed, job: new Job(undefined, job.flag) };
  const slices = sliced?.slices.map(({ rows }) => rows);
  const make = labelled ? labelJudge : unlabelledJudge(isLanguage);
  const made = await make(context, heldOut, { learner, slices, training });
  const judge = remembering(made.judge, context.job);
  const facts = {
    heldOutRows: judged.length,
    ...made.facts,
    ...(sliced && {
      split: {
        column: sliced.column,
        measure: made.sliceMeasure,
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
