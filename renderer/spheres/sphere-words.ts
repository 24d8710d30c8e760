/** What the rows of a sphere, and those that it is set against, are called under each task. */
import type { Task } from '../../protocol/dataset/tasks.ts';
import type { KeyEntry } from '../plots/caption.ts';
import { useSummary } from '../state/dataset/dataset.ts';

interface SphereWords {
  /** In a plot's key, and after "the rows of". */
  own: string;
  others: string;
  /** Which rows a sphere shows, where that is not plain. */
  note?: string;
}

const ofClasses = { own: 'this class', others: 'other classes' };

const sphereWords: Record<Task, SphereWords> = {
  none: ofClasses,
  classification: ofClasses,
  regression: { own: 'this range', others: 'distant ranges' },
  'multi-label': {
    own: 'this label',
    others: 'rows without it',
    note: 'A row is shown under its rarest label.',
  },
  detection: {
    own: 'this group',
    others: 'unlike pictures',
    note: 'Pictures are grouped by their rarest class or, with one class, by their number of boxes.',
  },
};

export function useSphereWords(): SphereWords & { othersKey: KeyEntry } {
  const words = sphereWords[useSummary().task];
  return { ...words, othersKey: { name: words.others, colour: 'var(--faint)' } };
}
