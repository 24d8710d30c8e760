import { InputError } from '../../../protocol/errors.ts';
import type { Declarations, ValuesOf } from '../../../protocol/methods/parameters.ts';
import { counted, formatCount } from '../../../protocol/words.ts';
import { spans } from '../../compute/matrix.ts';
import { deck } from '../rs2/samplers.ts';
import { Coverage } from '../schedule/coverage.ts';
import { fullSteps } from '../schedule/plan.ts';
import { defineScheduleMethod } from '../schedule/schedule-method.ts';
import type { SamplerContext, RoundRows, Plan } from '../schedule/schedule-method.ts';
import { Audition } from './audition.ts';
import { gramOf, type Picks } from './matching.ts';
import { pickAtRandom, pickByLoss, pickByMatching } from './rules.ts';

/** The paper's batch: a rule compares at most this many rows with each other. */
const GROUP_ROWS = 128;
const AUDITIONS = 100;

const parameters = {
  rule: {
    type: 'choice',
    title: 'Rule',
    help: 'Loss favours high losses. Matching picks weighted rows that imitate the gradient of all. Random needs no forward pass.',
    default: 'loss',
    choices: ['loss', 'matching', 'random'],
    stage: 'fit',
  },
  saving: {
    type: 'choice',
    title: 'Save on',
    help: 'Steps fills each batch from more candidates, and takes as few steps as other schedules. Rows takes every step of full training, on a part of each batch.',
    default: 'steps',
    choices: ['steps', 'rows'],
    stage: 'fit',
  },
  rescale: {
    type: 'boolean',
    title: 'Rescale matched weights',
    help: 'Makes them average 1, as the paper does. Late in training that inflates the gradient.',
    default: true,
    stage: 'fit',
  },
} as const satisfies Declarations;

type Settings = ValuesOf<typeof parameters>;

interface Group {
  candidates: Int32Array;
  count: number;
}

/** For each step of an epoch: how many rows it looks at, and how many of them it trains on. */
function stepsOfEpoch(
  { size, rowsPerEpoch, batchSize }: Plan,
  saving: string,
): { looked: number; count: number }[] {
  const share = rowsPerEpoch / size;
  return spans(saving === 'rows' ? size : rowsPerEpoch, batchSize).map(({ start, end }) => {
    const length = end - start;
    const count = saving === 'rows' ? Math.max(1, Math.round(share * length)) : length;
    const looked = saving === 'rows' ? length : Math.round(end / share) - Math.round(start / share);
    return { looked: Math.min(looked, count * GROUP_ROWS), count };
  });
}

/** Even groups, each with at least one pick. */
function groupsOf(candidates: Int32Array, count: number): Group[] {
  const length = Math.ceil(candidates.length / GROUP_ROWS);
  const picksBefore = (group: number): number => Math.floor((group * count) / length);
  const startOf = (group: number): number =>
    picksBefore(group) + Math.floor((group * (candidates.length - count)) / length);
  return Array.from({ length }, (_, group) => ({
    candidates: candidates.subarray(startOf(group), startOf(group + 1)),
    count: picksBefore(group + 1) - picksBefore(group),
  }));
}

async function pick(
  { learner, device, random }: SamplerContext,
  { candidates, count }: Group,
  { rule, rescale }: Settings,
): Promise<Picks> {
  if (rule === 'random') return pickAtRandom(candidates.length, count, random);
  if (rule === 'loss') return pickByLoss(await learner.losses(candidates), count, random);
  if (!learner.lastLayer) throw new Error('Gradient matching needs a classifier.');
  const gram = await gramOf(device, await learner.lastLayer(candidates));
  return pickByMatching(gram, count, rescale, random);
}

/** The groups' picks as one batch, whose mean weighted gradient is the mean of their estimates. */
async function batchOf(
  context: SamplerContext,
  groups: Group[],
  settings: Settings,
): Promise<RoundRows> {
  const [rows, shares]: number[][] = [[], []];
  let looked = 0;
  for (const group of groups) {
    context.job.throwIfCancelled();
    const picks = await pick(context, group, settings);
    rows.push(...picks.positions.map((at) => group.candidates[at]));
    shares.push(...picks.shares.map((share) => share * group.candidates.length));
    looked += group.candidates.length;
  }
  const weights = Float32Array.from(shares, (share) => (share * rows.length) / looked);
  return { rows: Int32Array.from(rows), ...(settings.rule === 'matching' && { weights }) };
}

export const selectiveBackprop = defineScheduleMethod({
  id: 'selective-backprop',
  title: 'Selective backprop',
  summary:
    'To test whether it pays to look at every row and learn from a few: by loss, by gradient matching, or at random.',
  citation: 'A Negative Result on Gradient Matching for Selective Backprop',
  adaptation:
    "It runs on Winnow's own small model, so it compares the rules; its picks hold only for that run. By default a step pools the picks from several groups of 128 candidates, where the paper steps on each group's.",
  anyTask: "The small model trains with the task's own loss.",
  caution:
    'It runs forward on every row, so what it gains per step it can lose in time to RS2. The paper finds that neither rule reliably beats random, and that wrong labels hit the loss rule hard.',
  intendedBudgets: {
    unit: 'percent',
    least: 10,
    advice: 'Its paper tries no smaller share. Use RS2, or raise the share.',
  },
  needs: [],
  prefersLabels: true,
  unit: 'step',
  parameters,

  async prepare({ learnerKind, dataset, pool }, { rule }) {
    if (rule !== 'matching' || learnerKind === 'classifier') return null;
    throw new InputError(
      `${dataset.sources.name}: gradient matching needs ${pool.target.values ? 'labels that differ' : 'two classes'}. For text alone, use the loss rule.`,
    );
  },

  replan: (plan, { saving }) => (saving === 'rows' ? { ...plan, steps: fullSteps(plan) } : plan),

  async *sampler(context, _prepared, settings) {
    const { plan, random, timed } = context;
    const [deal, coverage] = [deck(plan.size, random), new Coverage(plan.size)];
    const audition = new Audition(context, settings.rescale);
    const stride = Math.ceil(plan.steps / AUDITIONS);
    let [step, lookedAt, trainedOn] = [0, 0, 0];
    for (let epoch = 0; epoch < plan.epochs; epoch++) {
      for (const { looked, count } of stepsOfEpoch(plan, settings.saving)) {
        const groups = groupsOf(deal(looked), count);
        if (!timed && step % stride === 0)
          await audition.hear(step, groups[0].candidates, groups[0].count);
        const batch = await batchOf(context, groups, settings);
        coverage.note(batch.rows);
        [step, lookedAt, trainedOn] = [step + 1, lookedAt + looked, trainedOn + batch.rows.length];
        yield batch;
      }
    }
    // A forward pass is about a third of a training pass.
    const work = trainedOn + (settings.rule === 'random' ? 0 : lookedAt / 3);
    const percent = Math.round((100 * work) / (plan.epochs * plan.size));
    return {
      explanation: `${counted(step, 'step')} learn from ${formatCount(trainedOn)} of ${counted(lookedAt, 'candidate')}. With the forward passes that the rule needs, a large model would do about ${percent}% of full training's work.`,
      diagnostics: [...audition.charts(), coverage.curve('Step')],
    };
  },
});
