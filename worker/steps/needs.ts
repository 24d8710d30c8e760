import type { Run } from '../../protocol/methods/results.ts';
import { activeSteps } from '../../protocol/steps/steps.ts';
import { findMethod } from '../methods/registry.ts';
import { configureStep } from './registry.ts';

/** Whether a run needs text to have been embedded. If not, `embedText: false` spares most of its cost. */
export function readsEmbeddings(run: Run): boolean {
  return (
    findMethod('subset', run.method).needs.length > 0 ||
    activeSteps(run.steps)
      .map(configureStep)
      .some(({ step, parameters }) => step.readsEmbeddings(parameters as never))
  );
}
