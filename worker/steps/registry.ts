import { UsageError } from '../../protocol/errors.ts';
import { resolveParameters, type ParameterValues } from '../../protocol/methods/parameters.ts';
import type { OfferedStep, RecipeStep, StepInfo } from '../../protocol/steps/steps.ts';
import { quoted } from '../../protocol/words.ts';
import type { Workspace } from '../methods/workspace.ts';
import { badPictures } from './bad-pictures/bad-pictures.ts';
import { contamination } from './contamination/contamination.ts';
import { duplicates } from './duplicates/duplicates.ts';
import { filter } from './filter/filter.ts';
import { leaks } from './leaks/leaks.ts';
import { outliers } from './outliers/outliers.ts';
import type { Step } from './step.ts';
import { wrongLabels } from './wrong-labels/wrong-labels.ts';

/** In the order that the window offers them. */
const registry: Step[] = [
  filter,
  duplicates,
  leaks,
  contamination,
  badPictures,
  outliers,
  wrongLabels,
];

export function findStep(kind: string): Step {
  const step = registry.find(({ id }) => id === kind);
  if (step) return step;
  const ids = registry.map(({ id }) => id).join(', ');
  throw new UsageError(`There is no step ${quoted(kind)}. The steps are: ${ids}.`);
}

/** A step, and its parameters with the defaults filled in. It needs no dataset. */
export function configureStep(asked: RecipeStep): { step: Step; parameters: ParameterValues } {
  const step = findStep(asked.kind);
  return { step, parameters: resolveParameters(step.parameters, asked.parameters ?? {}, 'step') };
}

/** Refuses steps that are wrong whatever the data. */
export async function checkSteps(steps: RecipeStep[] = []): Promise<void> {
  for (const asked of steps) {
    const { step, parameters } = configureStep(asked);
    if (!asked.off) await step.check?.(parameters as never);
  }
}

/** With its main setting, such as "Filter: words >= 20". */
export function titleOfStep(asked: RecipeStep): string {
  const { step, parameters } = configureStep(asked);
  return [step.title, step.describe?.(parameters as never)].filter(Boolean).join(': ');
}

function infoOf({ id, title, summary, parameters }: Step): StepInfo {
  return { id, title, summary, parameters };
}

export function listSteps(): StepInfo[] {
  return registry.map(infoOf);
}

export function offeredSteps(workspace: Workspace): OfferedStep[] {
  return registry.map((step) => ({
    ...infoOf(step),
    unavailable: step.unavailable?.(workspace) ?? null,
  }));
}
