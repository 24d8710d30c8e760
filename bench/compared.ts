import type { MethodInfo } from '../protocol/methods/method.ts';
import { testWords, type BenchSet } from './data.ts';
import { winnow } from './processes.ts';

export interface Mark {
  method: string;
  budget: string;
  rows: number;
  accuracy: number;
  stderr: number;
}

/** `winnow compare` on the set's clean test split, with three seeds. */
export function compared(
  set: BenchSet,
  noise: number,
  methods: string[],
  budgets: string[],
): Mark[] {
  const choices = ['--methods', methods.join(), '--budgets', budgets.join(), '--json'];
  return JSON.parse(winnow('compare', ...set.words(noise), ...testWords(set), ...choices).output);
}

export function markOf(marks: Mark[], method: string, budget: string): Mark {
  return marks.find((mark) => mark.method === method && mark.budget === budget) as Mark;
}

/** An accuracy, with ▼ where it is below random's by more than two standard errors of the seeds. */
export function accuracyCell(marks: Mark[], method: string, budget: string): string {
  const [own, random] = [method, 'random'].map((id) => markOf(marks, id, budget));
  const loses = random.accuracy - own.accuracy > 2 * Math.hypot(own.stderr, random.stderr);
  return `${own.accuracy.toFixed(1)}${loses ? ' ▼' : ''}`;
}

/** The methods that select rows of a feature matrix. */
export function methodIds(): string[] {
  const methods: MethodInfo[] = JSON.parse(winnow('methods', '--json').output);
  return methods.flatMap(({ id, kind, needs }) =>
    kind === 'subset' && !needs.includes('text') ? id : [],
  );
}
