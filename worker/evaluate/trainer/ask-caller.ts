import { writeFile } from 'node:fs/promises';
import type { TrainerUpdate, TrialAnswer } from '../../../protocol/experiment/trainer.ts';
import { stoppable, type Train } from './attempt.ts';
import { metricsIn } from './metrics.ts';
import type { Trainers } from './trainers.ts';

/** Has whoever made the call train, and waits for `answerTrial`. */
export function askCaller(trainers: Trainers, tell: (update: TrainerUpdate) => void): Train {
  return async ({ placed, log, output, job }) => {
    let settle: (answer?: TrialAnswer) => void = () => {};
    const answered = new Promise<TrialAnswer | undefined>((resolve) => (settle = resolve));
    const ticket = trainers.expect(settle);
    try {
      tell({ type: 'train', ticket, trial: placed.trial });
      const answer = await stoppable(answered, job, settle);
      const { metrics, error, log: text = error ?? '' } = answer ?? {};
      output.add('stderr', text);
      await writeFile(log, text).catch(() => {});
      if (error !== undefined)
        return { error: `The trainer failed: ${error.trim().split('\n')[0]}` };
      return { metrics: metrics && metricsIn(new Map(Object.entries(metrics))) };
    } finally {
      trainers.withdraw(ticket);
    }
  };
}
