/** Steps and limits in the short form that flags and Python's arguments give them. */
import { UsageError } from '../../protocol/errors.ts';
import { parseLimit } from '../../protocol/methods/limits.ts';
import type { Run } from '../../protocol/methods/results.ts';
import type { RecipeStep } from '../../protocol/steps/steps.ts';
import { quoted } from '../../protocol/words.ts';
import { listSteps } from './registry.ts';

export interface RuleWords {
  where?: string[];
  drop?: string[];
  against?: string[];
  min?: string[];
  max?: string[];
  balance?: string[];
}

/** These have flags of their own. */
const NOT_DROPPED = ['filter', 'contamination'];
const COPIES = ['duplicates', 'leaks'];

export function droppable(): string[] {
  return listSteps().flatMap(({ id }) => (NOT_DROPPED.includes(id) ? [] : id));
}

/**
 * Filters come first, wherever their flags stand, so that the copy which stays is one that passes
 * them. Benchmarks follow the search for copies, and come before what has to train a model.
 */
export function stepsOf({ where = [], drop = [], against = [] }: RuleWords): RecipeStep[] {
  if (where.some((each) => each.trim() === '')) throw new UsageError('--where needs a condition.');
  if (against.includes('')) throw new UsageError('--against needs a file.');
  const kinds = [...new Set(drop.flatMap((each) => each.split(',').map((kind) => kind.trim())))];
  const unknown = kinds.find((kind) => !droppable().includes(kind));
  if (unknown !== undefined)
    throw new UsageError(`--drop takes ${droppable().join(', ')}, not ${quoted(unknown)}.`);
  const steps: RecipeStep[] = kinds.map((kind) => ({ kind }));
  const place = kinds.findIndex((kind) => !COPIES.includes(kind));
  const benchmarks = against.map((file) => ({ kind: 'contamination', parameters: { file } }));
  steps.splice(place < 0 ? steps.length : place, 0, ...benchmarks);
  return [...where.map((each) => ({ kind: 'filter', parameters: { where: each } })), ...steps];
}

export function limitsOf(words: RuleWords): NonNullable<Run['limits']> {
  return (['min', 'max', 'balance'] as const).flatMap((kind) =>
    (words[kind] ?? []).map((text) => parseLimit(kind, text)),
  );
}
