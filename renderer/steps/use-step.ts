import type { OfferedStep, RecipeStep, StepResult } from '../../protocol/steps/steps.ts';
import { useFunnel, type Failure } from '../state/screens/funnel.ts';
import { useSteps } from '../state/screens/steps.ts';

export interface StepState {
  /** Undefined until the offer has come, and for a kind from a newer Winnow. */
  kind: OfferedStep | undefined;
  title: string;
  /** Unless the step `isSettled`, it answers earlier settings. */
  result: StepResult | undefined;
  isSettled: boolean;
  isSliding: boolean;
  failure: Failure | null;
  /** An earlier step has failed. */
  isBlocked: boolean;
}

/** How far one step has come. */
export function useStep(step: RecipeStep, at: number): StepState {
  const kind = useSteps(({ kinds }) => kinds.find(({ id }) => id === step.kind));
  const { funnel, settled, failure, sliding } = useFunnel();
  const [result, isSettled] = [funnel?.steps.at(at), at < settled];
  // An expression tells two filters apart, also while neither has an answer.
  const written = Object.entries(kind?.parameters ?? {}).flatMap(([name, { type }]) =>
    type === 'expression' && step.parameters?.[name] ? [step.parameters[name]] : [],
  );
  const isOwn = isSettled || written.length === 0;
  return {
    kind,
    title: result && isOwn ? result.title : [kind?.title ?? step.kind, ...written].join(': '),
    result,
    isSettled,
    isSliding: sliding === at,
    failure: at === settled ? failure : null,
    isBlocked: failure !== null && at > settled,
  };
}
