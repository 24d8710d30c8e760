import { ALL_ROWS, type CurvePoint } from '../../protocol/experiment/experiment.ts';
import { FIXED_RANDOM } from '../../protocol/schedule/schedule.ts';
import { positions } from '../compute/order.ts';
import { defineTask } from '../compute/task.ts';
import { findMethod } from '../methods/registry.ts';
import { learnerOf, type LearnerInput } from '../methods/schedule/learner-input.ts';
import { samplerRandom, type ScheduleConfig } from '../methods/schedule/make-schedule.ts';
import { fullSteps } from '../methods/schedule/plan.ts';
import type { SamplerContext, ScheduleMethod } from '../methods/schedule/schedule-method.ts';
import { train } from '../methods/schedule/trainer.ts';

const CHECKPOINTS = 15;

export type Runner = Pick<ScheduleMethod, 'id' | 'title' | 'prepare' | 'sampler' | 'replan'>;

async function* oneSubset({ plan, random }: SamplerContext): ReturnType<Runner['sampler']> {
  const rows = random.sample(positions(plan.size), plan.rowsPerEpoch);
  for (let epoch = 0; epoch < plan.epochs; epoch++) yield { rows: random.shuffle(rows) };
  return { diagnostics: [] };
}

const unscheduled = { prepare: async (): Promise<null> => null, sampler: oneSubset };

const baselines: Runner[] = [
  { ...unscheduled, id: FIXED_RANDOM, title: 'Fixed random' },
  {
    ...unscheduled,
    id: ALL_ROWS,
    title: 'Full training',
    replan: (plan) => ({ ...plan, rowsPerEpoch: plan.size, steps: fullSteps(plan) }),
  },
];

export function findRunner(id: string): Runner {
  return baselines.find((each) => each.id === id) ?? findMethod('schedule', id);
}

/** Trains by one method, and stops the clock to judge along the way. */
export const runRaceTrial = defineTask(
  import.meta.url,
  'race-trial',
  async (
    {
      method,
      plan,
      prepared,
      parameters,
      seed,
      learnerInput,
    }: ScheduleConfig & { learnerInput: LearnerInput },
    context,
  ): Promise<{ curve: CurvePoint[]; rows: number; seconds: number }> => {
    const { learner, judge } = learnerOf(learnerInput, context);
    const sampling = { ...context, plan, learner, random: samplerRandom(seed), timed: true };
    const points = [{ x: 0, seconds: 0, value: await judge() }];
    let resumed = performance.now();
    const checkpoint = async (steps: number): Promise<void> => {
      const seconds = points[points.length - 1].seconds + (performance.now() - resumed) / 1000;
      points.push({ x: steps, seconds, value: await judge() });
      resumed = performance.now();
    };
    const stretchOf = (steps: number): number => Math.floor((steps * CHECKPOINTS) / plan.steps);

    const sampler = findRunner(method).sampler(sampling, prepared, parameters);
    const { steps, visits, choosingSeconds } = await train(sampler, sampling, {
      async afterStep(taken) {
        if (stretchOf(taken) > stretchOf(taken - 1)) await checkpoint(taken);
      },
    });
    if (points[points.length - 1].x < steps) await checkpoint(steps);
    const rows = visits.filter((count) => count > 0).length;
    return { curve: points, rows, seconds: choosingSeconds };
  },
);
