/** Whether a dataset can serve a method, from what the method declares. */
import { InputError } from '../../protocol/errors.ts';
import { DYNAMICS } from '../../protocol/methods/dynamics.ts';
import { servesText, type MethodInfo, type OfferedMethod } from '../../protocol/methods/method.ts';
import type { ParameterValues } from '../../protocol/methods/parameters.ts';
import { filledClasses, type Pool } from '../features/pool.ts';
import { labelsVary } from '../features/strata/label-groups.ts';
import { taskOf } from '../features/target.ts';
import type { Services } from '../signals/signal.ts';
import { declaredFor } from './declared-for-task.ts';
import { listMethods } from './registry.ts';
import { taskRefusal } from './task-refusal.ts';
import { wantsLanguage } from './target.ts';

/** Why the pool cannot serve the method; null when it can. */
export function unavailability(method: MethodInfo, pool: Pool, hasText: boolean): string | null {
  const [{ needs }, { values }, classes] = [method, pool.target, filledClasses(pool)];
  if (needs.includes('text') && !hasText) return 'It needs text, and the dataset has none.';
  if (hasText && servesText(method)) return null;
  const refusal = taskRefusal(method, pool);
  if (refusal) return refusal;
  if (method.contrastsStrata ? classes > 1 : labelsVary(pool.target)) return null;
  if (needs.includes('labels')) {
    if (classes === 0) return 'It needs labels, and the dataset has none.';
    if (!values) return 'It needs at least two classes, and the dataset has one.';
    const [stratum] = pool.target.labels.filter((label) => label >= 0);
    return labelsVary(pool.target)
      ? `It sets groups of rows against each other, and here there are only ${pool.target.strata?.describe(stratum)}.`
      : 'It needs labels that differ, and every row has the same.';
  }
  return method.followsTraining
    ? `It follows a model in training, which needs ${values ? 'labels that differ' : 'two classes'} or text, and the dataset has neither.`
    : null;
}

export function offeredMethods(
  kind: MethodInfo['kind'],
  pool: Pool,
  { corpus }: Services,
): OfferedMethod[] {
  return listMethods(kind).map((method) => ({
    ...declaredFor(taskOf(pool.target), method),
    unavailable: unavailability(method, pool, corpus !== undefined),
  }));
}

/** For a method of the Label screen, which only the task can rule out: labels are yet to come. */
export function offeredForLabelling(method: MethodInfo, pool: Pool): OfferedMethod {
  return { ...declaredFor(taskOf(pool.target), method), unavailable: taskRefusal(method, pool) };
}

/** The method with the needs that it has under these values. Throws if the pool cannot meet them. */
export function requireNeeds<Info extends MethodInfo>(
  { method: declared, parameters }: { method: Info; parameters: ParameterValues },
  pool: Pool,
  { dataset, corpus }: Services,
): Info {
  const hasText = corpus !== undefined;
  const asked = parameters.proxy === 'language' || Boolean(parameters.signals);
  const isLanguage =
    declared.textForLabels && (hasText || asked) && wantsLanguage(parameters, pool);
  const isRecorded =
    declared.recordingForLabels && Boolean(parameters[DYNAMICS]) && !taskRefusal(declared, pool);
  const method = {
    ...declared,
    textForLabels: false,
    needs: isLanguage ? ['text'] : declared.needs,
    ...(isRecorded && { needs: ['features'], prefersLabels: true }),
  };
  const reason = unavailability(method, pool, hasText);
  if (reason)
    throw new InputError(`${dataset.sources.name}: ${method.title} cannot run. ${reason}`);
  return method;
}
