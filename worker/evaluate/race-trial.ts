import { FIXED_RANDOM, FULL_TRAINING, type RaceTrial } from '../../protocol/schedule.ts';
import { positions } from '../compute/order.ts';
import { defineTask } from '../compute/task.ts';
import { lessonRandom, type ScheduleConfig } from '../methods/schedule/make-schedule.ts';
import { fullSteps } from '../methods/schedule/plan.ts';
import { learnerOf, type Pupil } from '../methods/schedule/pupil.ts';
import { findScheduleMethod } from '../methods/schedule/registry.ts';
import type { Classroom, ScheduleMethod } from '../methods/schedule/schedule-method.ts';
import { train } from '../methods/schedule/trainer.ts';

const CHECKPOINTS = 15;

export type Runner = Pick<ScheduleMethod, 'id' | 'title' | 'prepare' | 'lessons' | 'replan'>;

async function* oneSubset({ plan, random }: Classroom): ReturnType<Runner['lessons']> {
  const rows = random.sample(positions(plan.size), plan.rowsPerEpoch);
  for (let epoch = 0; epoch < plan.epochs; epoch++) yield { rows: random.shuffle(rows) };
  return { diagnostics: [] };
}

const unscheduled = { prepare: async (): Promise<null> => null, lessons: oneSubset };

const baselines: Runner[] = [
  { ...unscheduled, id: FIXED_RANDOM, title: 'Fixed random' },
  {
    ...unscheduled,
    id: FULL_TRAINING,
    title: 'Full training',
    replan: (plan) => ({ ...plan, rowsPerEpoch: plan.size, steps: fullSteps(plan) }),
  },
];

export function findRunner(id: string): Runner {
  return baselines.find((each) => each.id === id) ?? findScheduleMethod(id);
}

/** Trains from scratch by one method, and stops the clock to judge along the way. */
export const runRaceTrial = defineTask(
  import.meta.url,
  'run-lap',
  async (
    { method, plan, prepared, parameters, seed, pupil }: ScheduleConfig & { pupil: Pupil },
    context,
  ): Promise<Pick<RaceTrial, 'points' | 'selectionSeconds' | 'distinctRows'>> => {
    const { learner, judge } = learnerOf(pupil, context);
    const classroom = { ...context, plan, learner, random: lessonRandom(seed), timed: true };
    const points = [{ steps: 0, seconds: 0, value: await judge() }];
    let resumed = performance.now();
    const checkpoint = async (steps: number): Promise<void> => {
      const seconds = points[points.length - 1].seconds + (performance.now() - resumed) / 1000;
      points.push({ steps, seconds, value: await judge() });
      resumed = performance.now();
    };
    const stretchOf = (steps: number): number => Math.floor((steps * CHECKPOINTS) / plan.steps);

    const lessons = findRunner(method).lessons(classroom, prepared, parameters);
    const { steps, visits, choosingSeconds } = await train(lessons, classroom, {
      async afterStep(taken) {
        if (stretchOf(taken) > stretchOf(taken - 1)) await checkpoint(taken);
      },
    });
    if (points[points.length - 1].steps < steps) await checkpoint(steps);
    const distinctRows = visits.filter((count) => count > 0).length;
    return { points, selectionSeconds: choosingSeconds, distinctRows };
  },
);
