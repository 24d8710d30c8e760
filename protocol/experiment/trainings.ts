/** What a comparison's trainer did: how often it ran, for how long, and where it failed. */
import { counted, formatCount } from '../words.ts';
import type { Experiment, Setting, Trial } from './experiment.ts';
import type { Training } from './trainer.ts';

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${seconds.toFixed(seconds < 9.95 ? 1 : 0)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A recipe's trial also trains on a random subset of its size. */
export function trainingsOf(trials: Pick<Trial, 'training' | 'randomTraining'>[]): Training[] {
  return trials
    .flatMap(({ training, randomTraining }) => [training ?? [], randomTraining ?? []])
    .flat();
}

export function describeTrainings({ trials }: Experiment): string {
  const all = trainingsOf(trials);
  if (all.length === 0) return '';
  const succeeded = all.filter(({ failure }) => !failure);
  const from = (source: Training['reused']): Training[] =>
    succeeded.filter(({ reused }) => reused === source);
  const seconds = from(undefined).reduce((sum, each) => sum + each.seconds, 0);
  const parts = [
    [from(undefined).length, `ran in ${formatDuration(seconds)}`],
    [from('cache').length, 'came from the cache'],
    [from('equal').length, 'shared the result of an equal subset'],
    [all.length - succeeded.length, 'failed'],
  ] as const;
  const said = parts.flatMap(([count, what]) => (count > 0 ? `${formatCount(count)} ${what}` : []));
  const list = [said.slice(0, -1).join(', '), said.at(-1)].filter(Boolean).join(' and ');
  const left =
    succeeded.length < all.length ? ' Figures and verdicts leave failed trials out.' : '';
  if (said.length === 1) return ` ${list.replace(/^\S+/, counted(all.length, 'trial'))}.`;
  return ` Of ${counted(all.length, 'trial')}, ${list}.${left}`;
}

export function describeTrainer({ trainer, heldOutRows, usesTestSplit }: Setting): string {
  const given = usesTestSplit
    ? ` It was told the ${counted(heldOutRows, 'row')} of your test split.`
    : heldOutRows > 0
      ? ` It was told the ${counted(heldOutRows, 'row')} that were held out first, which no method saw.`
      : '';
  return `Your trainer${trainer?.title ? `, ${trainer.title},` : ''} trained on each subset and reported its own metrics.${given} Verdicts allow for the seeds, but not for the size of its test set.`;
}
