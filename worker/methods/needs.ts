/** Whether a dataset can serve a method, from what the method declares. */
import { taskWords } from '../../protocol/dataset/tasks.ts';
import { InputError } from '../../protocol/errors.ts';
import { DYNAMICS } from '../../protocol/methods/dynamics.ts';
import type { MethodInfo, OfferedMethod } from '../../protocol/methods/method.ts';
import type { ParameterValues } from '../../protocol/methods/parameters.ts';
import { filledClasses, type Pool } from '../features/pool.ts';
import type { Services } from '../signals/signal.ts';
import { listMethods } from './registry.ts';
import { wantsLanguage } from './target.ts';

/** Why the pool cannot serve the method; null when it can. */
export function unavailability(method: MethodInfo, pool: Pool, hasText: boolean): string | null {
  const [{ needs }, classes] = [method, filledClasses(pool)];
  if (needs.includes('text') && !hasText) return 'It needs text, and the dataset has none.';
  const { values } = pool.target;
  const needsClasses = !method.anyTask && (needs.includes('labels') || method.followsTraining);
  if (values && needsClasses)
    return `It needs one class for each row, and a row here has ${taskWords[values.task].label}.`;
  if (classes > 1 || (hasText && method.textForLabels)) return null;
  if (needs.includes('labels')) {
    return classes === 0
      ? 'It needs labels, and the dataset has none.'
      : 'It needs at least two classes, and the dataset has one.';
  }
  return method.followsTraining && !hasText
    ? 'It follows a model in training, which needs two classes or text, and the dataset has neither.'
    : null;
}

export function offeredMethods(
  kind: MethodInfo['kind'],
  pool: Pool,
  { corpus }: Services,
): OfferedMethod[] {
  return listMethods(kind).map((method) => ({
    ...method,
    unavailable: unavailability(method, pool, corpus !== undefined),
  }));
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
  const isRecorded = declared.recordingForLabels && Boolean(parameters[DYNAMICS]);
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
