/** Methods are written for classes. Under another task they share their budget among its strata. */
import { taskWords, type Task } from '../dataset/tasks.ts';

const strataNouns: Partial<Record<Task, string>> = { regression: 'range', 'multi-label': 'label' };

/** Winnow's own text with the task's word for "class". It must hold no name of the user's. */
export function inTaskWords(task: Task, text: string): string {
  const noun = strataNouns[task];
  if (!noun) return text;
  return text.replace(/\b([Cc])lass(es)?\b/g, (_, initial: string, plural?: string) => {
    const word = initial === 'C' ? noun[0].toUpperCase() + noun.slice(1) : noun;
    return plural ? `${word}s` : word;
  });
}

/** What stands in for the classes, for a method that shares its budget among them. */
export const strataNotes: Partial<Record<Task, string>> = {
  regression: 'Ranges of the number, narrower in the tails, stand in for classes.',
  'multi-label': 'Where the budget is shared, a row counts under its rarest label.',
  detection:
    'Where the budget is shared, a picture counts under its rarest class or, if all boxes have one class, by its number of boxes.',
};

/** Finishes a sentence whose subject is for classifiers alone. */
export function needsOneClass(task: Task): string {
  return `needs one class for each row, and a row here has ${taskWords[task].label}.`;
}

/** A proxy for detection never places a box, so its measure must say what it is of. */
export function measureFor(task: Task, measure: string): string {
  return task === 'detection' ? `${measure} for box counts` : measure;
}
