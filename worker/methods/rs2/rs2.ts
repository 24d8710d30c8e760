import { UNLABELLED } from '../../../protocol/dataset/dataset.ts';
import type { Task } from '../../../protocol/dataset/tasks.ts';
import type { Curve } from '../../../protocol/methods/diagnostics.ts';
import { inTaskWords } from '../../../protocol/methods/task-words.ts';
import { counted, formatCount, rounded } from '../../../protocol/words.ts';
import { positions } from '../../compute/order.ts';
import { taskOf } from '../../features/target.ts';
import { thinned } from '../diagnostics.ts';
import { Coverage } from '../schedule/coverage.ts';
import { fullSteps, rateAt } from '../schedule/plan.ts';
import { defineScheduleMethod } from '../schedule/schedule-method.ts';
import type { SamplerContext, Evidence, RoundRows, Plan } from '../schedule/schedule-method.ts';
import { deck, independent, stratified } from './samplers.ts';

function rateCurve(plan: Plan): Curve {
  const { x } = thinned(positions(plan.steps), positions(plan.steps));
  const fittedTo = (steps: number): number[] => x.map((step) => rateAt(step, steps));
  return {
    type: 'curve',
    title: 'The learning rate must fall sooner',
    xLabel: 'Step',
    yLabel: 'Share of the first rate',
    series: [
      { name: 'Shortened', x, y: fittedTo(plan.steps) },
      { name: 'Full plan, cut off', x, y: fittedTo(fullSteps(plan)) },
    ],
  };
}

function* fixedSampler(
  { plan, random }: Pick<SamplerContext, 'plan' | 'random'>,
  { classes, task }: { classes: Int32Array[]; task: Task },
  { sampling }: { sampling: string },
): Generator<RoundRows, Evidence, unknown> {
  const { size, rowsPerEpoch, epochs, steps } = plan;
  const draw =
    sampling === 'deck'
      ? deck(size, random)
      : sampling === 'stratified'
        ? stratified(classes, random)
        : independent(positions(size), random);
  const coverage = new Coverage(size);
  for (let epoch = 0; epoch < epochs; epoch++) yield { rows: coverage.note(draw(rowsPerEpoch)) };

  const passes = rounded((epochs * rowsPerEpoch) / size);
  const what =
    sampling === 'deck'
      ? `This is ordinary shuffled training for ${passes} ${passes === 1 ? 'pass' : 'passes'} over the data`
      : `Each epoch draws ${counted(rowsPerEpoch, 'row')} afresh`;
  const warnings = [];
  if (sampling === 'stratified' && classes.length < 2) {
    warnings.push('There are no classes to stratify by, so rows are drawn from all alike.');
  }
  if (rowsPerEpoch < Math.min(size, 2 * classes.length) && classes.length > 1) {
    warnings.push(
      'An epoch has fewer than two rows a class. At about one, the paper found that a fixed random subset does better.',
    );
  }
  return {
    explanation: `${what}, with the learning rate falling over ${counted(steps, 'step')} where full training takes ${formatCount(fullSteps(plan))}.`,
    diagnostics: [coverage.curve('Epoch'), rateCurve(plan)],
    warnings: warnings.map((warning) => inTaskWords(task, warning)),
  };
}

export const rs2 = defineScheduleMethod({
  id: 'rs2',
  title: 'RS2',
  summary: 'For shorter training at no cost: a fresh random subset every epoch. Try it first.',
  citation: 'Repeated Random Sampling for Minimizing the Time-to-Accuracy of Learning',
  adaptation:
    'The paper leaves rounding open. Here an epoch that spans two decks never holds a row twice, and class quotas are rounded anew each epoch.',
  caution: 'It saves training time only: over the epochs it uses most rows, or all.',
  intendedBudgets: {
    unit: 'percent',
    least: 1,
    advice: 'That may be too few steps to train a model. Raise the share, or the number of epochs.',
  },
  needs: [],
  unit: 'epoch',
  parameters: {
    sampling: {
      type: 'choice',
      title: 'Sampling',
      help: 'Deck uses every row before any comes again. Replacement draws each epoch from all rows, and stratified does so class by class.',
      default: 'deck',
      choices: ['deck', 'replacement', 'stratified'],
      stage: 'fit',
    },
  },

  async prepare({ pool }) {
    const unlabelled = positions(pool.size).filter((row) => pool.target.labels[row] === UNLABELLED);
    const classes = [...pool.target.members, unlabelled].filter((rows) => rows.length > 0);
    return { classes, task: taskOf(pool.target) as Task };
  },
  fixedSampler,
  async *sampler(context, prepared, parameters) {
    return yield* fixedSampler(context, prepared, parameters);
  },
});
