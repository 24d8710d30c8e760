import type { ScoreColumn } from '../../../protocol/dataset/dataset.ts';
import type { Declarations } from '../../../protocol/methods/parameters.ts';
import { positions, rowsWhere } from '../../compute/order.ts';
import { isLabelled } from '../../features/pool.ts';
import { predictabilityFor, unlessVouchedFor, type LabelNoise } from '../../signals/label-noise.ts';
import { labelNoiseSources } from '../../signals/providers/parameters.ts';
import { signalOf } from '../../signals/providers/providers.ts';
import { remember, type Context, type SignalKey } from '../../signals/signal.ts';
import { evidenceWords, explainEvidence, unjudgedWarnings } from '../../signals/weak-evidence.ts';
import { classBudgetParameters } from '../class-budgets.ts';
import { defineMethod, type Fitted } from '../method.ts';
import { commonMixUps, troubledClasses } from './explain.ts';
import { coveringPlan, testedPlan, type CoveringPlan, type TestedPlan } from './plan.ts';
import { proposeCovering, proposeTested } from './propose.ts';
import { digestOfNoise, forWholePool, type Judged } from './own-verdicts.ts';

const parameters = {
  strategy: {
    type: 'choice',
    title: 'Strategy',
    help: 'Instructive rows suit a model that trains on these features, and typical rows one that learns its own. Auto decides by its trials.',
    stage: 'select',
    default: 'auto',
    choices: ['auto', 'typical', 'mix', 'instructive'],
  },
  ...classBudgetParameters,
  ...labelNoiseSources,
} as const satisfies Declarations;

type Model = CoveringPlan | (TestedPlan & Pick<LabelNoise, 'rival' | 'values'>);

function scoresOf(
  { wrong, evidence, beliefs: { width, weights }, values }: LabelNoise,
  { isJudged }: Judged,
  isOwn: boolean,
): ScoreColumn[] {
  const judge = isOwn ? 'your model' : 'a network that never saw the row';
  const chance = {
    name: values?.anyWrong ? 'Chance of many wrong boxes' : 'Chance that the label is wrong',
    help: `From ${judge}${values ? '' : ', and from how often its classes are mixed up'}.`,
    values: wrong.map((own, row) => (isJudged[row] ? own : NaN)),
  };
  const difficulty = {
    name: 'Difficulty',
    help: values
      ? `How badly ${judge} predicts its label.`
      : `One minus the probability that ${judge} gives its label.`,
    values: wrong.map((_, row) =>
      isJudged[row] ? (values?.losses[row] ?? 1 - weights[row * width]) : NaN,
    ),
  };
  return evidence === 'none' ? [difficulty] : [chance, difficulty];
}

async function fitTested(context: Context, judged: Judged): Promise<Fitted<Model>> {
  const [{ pool, rowStates, sources }, { noise: found }] = [context, judged];
  const isOwn = Boolean(sources?.labelNoise?.path);
  const [wrong, suspicion] = [found.wrong, found.suspicion].map((own) =>
    unlessVouchedFor(own, pool, rowStates),
  );
  const noise = { ...found, wrong, suspicion };
  const overruled = rowsWhere(
    positions(pool.size),
    (row) => suspicion[row] === 0 && Math.max(found.wrong[row], found.suspicion[row]) > 0.5,
  );
  const plan = await remember(
    context,
    {
      name: 'auto 9',
      uses: ['labels', 'seed'],
      // The verdicts on a picture change when one of its boxes is vouched for, and its label does not.
      parameters: isOwn || noise.values ? digestOfNoise(noise) : overruled.join(),
    },
    () => testedPlan(context, noise, isOwn),
  );
  const ofJudged = wrong.filter((_, row) => judged.isJudged[row]);
  const predictability = predictabilityFor(judged.pool, noise, ofJudged);
  return {
    model: { ...plan, rival: noise.rival, values: noise.values },
    scores: scoresOf(noise, judged, isOwn),
    diagnostics: [...commonMixUps(pool, noise), ...troubledClasses(pool, predictability)],
    warnings: [
      ...unjudgedWarnings(context, judged.pool),
      ...(noise.values?.warnings ?? []),
      ...explainEvidence(noise, predictability, evidenceWords(context)),
    ],
  };
}

export const auto = defineMethod({
  id: 'auto',
  title: 'Auto',
  kind: 'subset',
  summary: 'Start here: leaves out likely label errors, then keeps what trains best on your data.',
  citation: null,
  adaptation:
    "Winnow's own method. Networks that never saw a row judge its label, as in the audit, unless you give your own model's recorded run or probabilities. The rows that pass are ordered in each class in four ways: typical, instructive, a mix of those, and random. Training on some rows and testing on others then picks the best for the budget. Without labels it keeps typical rows.",
  anyTask:
    'The trials train with the loss of the task, and are judged by R², or for several labels by mean average precision, on the held-out rows whose labels look right. For boxes the model predicts how many of each class a picture has. The tails of a number keep their share, and every label keeps a row where the budget allows. On a clean number it seldom beats random, and on a noisy, heavy-tailed one it can lose.',
  caution:
    'It judges rows by a small network on the features, which may not rank them as your own model would.',
  needs: ['features'],
  prefersLabels: true,
  signals: ['labelNoise'],
  choosesSize: true,
  parameters,

  async fit(context): Promise<Fitted<Model>> {
    const found = isLabelled(context.pool) ? await signalOf(context, 'labelNoise') : undefined;
    const warnings = found?.warnings ?? [];
    if (found?.noise) {
      const fitted = await fitTested(context, forWholePool(context.pool, found.pool, found.noise));
      return { ...fitted, warnings: [...warnings, ...(fitted.warnings ?? [])] };
    }
    const key: SignalKey = { name: 'auto-covering', uses: ['labels', 'seed'] };
    return { model: await remember(context, key, () => coveringPlan(context)), warnings };
  },

  select: ({ pool }, plan, budget, budgets) =>
    plan.kind === 'tested'
      ? proposeTested(pool, plan, budget, budgets)
      : proposeCovering(pool, plan, budget, budgets),
});
