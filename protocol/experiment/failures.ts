/** The trials in which a comparison's trainer failed. */
import type { Experiment, Setting, Trial } from './experiment.ts';
import type { Training } from './trainer.ts';
import { trialTitle } from './words.ts';

export type Failure = NonNullable<Training['failure']> & { title: string };

export function failuresIn(trial: Trial, setting: Setting): Failure[] {
  const [own, random] = [trial.training?.failure, trial.randomTraining?.failure];
  return [
    ...(own ? [{ ...own, title: trialTitle(trial, setting) }] : []),
    ...(random ? [{ ...random, title: trialTitle({ ...trial, isMatch: true }, setting) }] : []),
  ];
}

export function failuresOf({ trials, setting }: Experiment): Failure[] {
  return trials.flatMap((trial) => failuresIn(trial, setting));
}
