/** Which of the steps' answers outlast a change of their settings. */
import type { Run } from '../../../protocol/methods/results.ts';
import type { RecipeStep } from '../../../protocol/steps/steps.ts';

/** All that the steps' answers depend on. */
export interface Rules extends Pick<Run, 'seed' | 'pins' | 'tokenizer'> {
  /** The open dataset's id, and the key of its edits. */
  dataset: string;
  edits: string;
  steps: RecipeStep[];
}

function isSame(one: unknown, other: unknown): boolean {
  return JSON.stringify(one) === JSON.stringify(other);
}

function startAlike(one: Rules, other: Rules): boolean {
  return isSame({ ...one, steps: [] }, { ...other, steps: [] });
}

/** How many of the first steps have the same answer under both. */
export function sharedSteps(one: Rules, other: Rules): number {
  if (!startAlike(one, other)) return 0;
  const differing = one.steps.findIndex((step, at) => !isSame(step, other.steps[at]));
  return differing < 0 ? one.steps.length : differing;
}

function withoutNumbers({ kind, off = false, parameters = {} }: RecipeStep): unknown {
  return [kind, off, Object.entries(parameters).filter(([, value]) => typeof value !== 'number')];
}

/**
 * Whether the step at `at`, which is running under the rules `asked`, is of use under `wanted`.
 * It is if only its thresholds differ, since the engine keeps the scores that it is computing.
 */
export function isWorthFinishing(asked: Rules, at: number, wanted: Rules): boolean {
  const [step, replacement] = [asked.steps.at(at), wanted.steps.at(at)];
  if (!step || !replacement || !startAlike(asked, wanted)) return false;
  return (
    sharedSteps(asked, wanted) >= at && isSame(withoutNumbers(step), withoutNumbers(replacement))
  );
}
