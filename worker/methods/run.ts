import { UsageError } from '../../protocol/errors.ts';
import { resolveParameters, type ParameterValues } from '../../protocol/parameters.ts';
import type { Run } from '../../protocol/results.ts';
import type { Method } from './method.ts';
import { findMethod } from './registry.ts';

/** The run's method, and its parameters with the defaults filled in. Needs no dataset. */
export function checkRun(run: Run): { method: Method; parameters: ParameterValues } {
  const method = findMethod(run.method);
  return { method, parameters: resolveParameters(method.parameters, run.parameters ?? {}) };
}

export function requireBudget(run: Run): void {
  const { choosesSize, title } = findMethod(run.method);
  if (run.budget || choosesSize) return;
  throw new UsageError(`${title} does not choose its own size. Give a budget, such as 10% or 600.`);
}
