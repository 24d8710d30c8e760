import { InputError, UsageError } from '../../protocol/errors.ts';
import { ALL_ROWS, OWN_SIZE } from '../../protocol/experiment/experiment.ts';
import type { Measure } from '../../protocol/experiment/measures.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { budgetRows, formatBudget, parseBudget } from '../../protocol/methods/budget.ts';
import type { Run } from '../../protocol/methods/results.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import { filledClasses } from '../features/pool.ts';
import { requireNeeds } from '../methods/needs.ts';
import { configure, findMethod, type Configured } from '../methods/registry.ts';
import { requireRoomIn } from '../methods/room.ts';
import { Selector } from '../methods/selector.ts';
import type { DataSplits, Workspace } from '../methods/workspace.ts';
import { sparedSeconds, type Services } from '../signals/signal.ts';
import { accuracyJudge } from './accuracy.ts';
import { coverageJudge, MOST_PROBES } from './coverage.ts';
import { corrupt, factsOf, splitForEvaluation, type HoldOutSplit } from './hold-out.ts';
import { canRank, imbalanceOf } from './imbalance.ts';
import { perplexityJudge, questionGroups, type SpeltSubset } from './perplexity.ts';
import { requireCounts, type ExperimentPlan, type TrialSpec } from './runner.ts';

/** Random first, and every method checked before any work is done. Needs no dataset. */
export function checkComparison(request: ComparisonRequest): Configured<'subset'>[] {
  const { methods, budgets, seeds, parameters = {} } = request;
  requireCounts({ seeds });
  const entrants = [...new Set(['random', ...methods])].map((method) =>
    configure('subset', { method, parameters: parameters[method] }),
  );
  if (budgets.some(Boolean) || entrants.some(({ method }) => method.choosesSize)) return entrants;
  throw new UsageError('None of these methods chooses its own size. Give a budget, such as 10%.');
}

function measuresOf(split: HoldOutSplit, isLanguage: boolean, corruptedRows: number): Measure[] {
  const { labelled, training, heldOut } = split;
  if (!labelled) return isLanguage ? ['perplexity'] : ['coverage', 'distortion'];
  const accuracies: Measure[] = ['accuracy', 'balanced', 'worstClass'];
  if (imbalanceOf(training, heldOut) && canRank(training, heldOut)) accuracies.unshift('auc');
  return corruptedRows > 0 ? [...accuracies, 'corrupted'] : accuracies;
}

/** One method's subset at each budget. A time is from cold: the fit, and that budget's selection. */
async function subsetsOf(
  splits: DataSplits,
  services: Services,
  { method, seed, budgets, parameters }: TrialSpec & Pick<Run, 'parameters'>,
  job: Job,
): Promise<{ budget: string; subset: SpeltSubset; seconds: number }[]> {
  if (method === ALL_ROWS)
    return [{ budget: budgets[0], subset: { rows: positions(splits.training.size) }, seconds: 0 }];
  const spared = new Map<string, number>();
  const clock = (): number => performance.now() / 1000 + sparedSeconds(spared);
  const [selector, run] = [
    new Selector(splits, { ...services, spared }),
    { method, parameters, seed },
  ];
  const started = clock();
  await selector.fit(run, job);
  const fitting = clock() - started;
  const subsets = [];
  for (const budget of budgets) {
    const [before, size] = [clock(), budget === OWN_SIZE ? undefined : parseBudget(budget)];
    const { fitted, subset, ...pools } = await selector.select({ ...run, budget: size }, job);
    if (pools.pool.size !== splits.training.size)
      throw new UsageError('Target rows cannot be used in a comparison. Use a validation split.');
    const context = { ...services, ...pools, seed, job };
    const spellingsOf = (row: number): string[] | undefined =>
      findMethod('subset', method).tokens?.(context, fitted.model, row)?.tokens;
    subsets.push({
      budget,
      subset: { ...subset, spellingsOf },
      seconds: fitting + clock() - before,
    });
  }
  return subsets;
}

/** Every selection method at every budget, judged on rows that none of them is shown. */
export async function planComparison(
  { edited, services }: Workspace,
  request: ComparisonRequest,
  job: Job,
): Promise<ExperimentPlan<'compare'>> {
  requireRoomIn({ edited }, { title: 'the comparison' });
  const [firstSeed, { corpus }] = [request.seed ?? 0, services];
  const methods = checkComparison(request).map((each) =>
    requireNeeds(each, edited.training, services),
  );
  const isLanguage =
    filledClasses(edited.training) < 2 && methods.some(({ needs }) => needs.includes('text'));
  const questions =
    isLanguage && corpus ? questionGroups(corpus, edited.training, firstSeed) : undefined;
  const split = splitForEvaluation(edited, firstSeed, questions);
  const { training, heldOut, labelled } = split;
  if (request.corrupt && !labelled)
    throw new InputError(`${edited.dataset.sources.name}: there are no labels to corrupt.`);
  for (const budget of request.budgets) if (budget) budgetRows(budget, training.size);

  const { pool, corrupted } = corrupt(training, request.corrupt ?? 0, firstSeed);
  const corruptedRows = corrupted.filter(Boolean).length;
  const measures = measuresOf(split, isLanguage, corruptedRows);
  const context = { ...services, pool, seed: firstSeed, job: new Job(undefined, job.flag) };
  const judge = await (labelled
    ? accuracyJudge(context, heldOut, request.learner, measures.includes('auc'))
    : (isLanguage ? perplexityJudge : coverageJudge)(context, heldOut));
  const shown: DataSplits = {
    training: pool,
    split: (name) => (name === 'validation' ? split.validation : undefined),
  };
  const budgets = [
    ...new Set(request.budgets.map((each) => (each ? formatBudget(each) : OWN_SIZE))),
  ];

  return {
    stage: 'Comparing',
    setting: {
      ...factsOf(edited, split),
      kind: 'compare',
      request,
      methods: [
        ...methods.map(({ id, title }) => ({ id, title })),
        { id: ALL_ROWS, title: 'All rows' },
      ],
      measures,
      corruptedRows,
      ...(!labelled && !isLanguage && { heldOutRows: Math.min(heldOut.size, MOST_PROBES) }),
      ...(labelled && {
        heldOutClasses: heldOut.target.members.map((rows) => rows.length),
        imbalance: imbalanceOf(training, heldOut),
      }),
    },
    budgetsOf: (id) =>
      id === ALL_ROWS
        ? ['100%']
        : budgets.filter((each) => each !== OWN_SIZE || findMethod('subset', id).choosesSize),
    async choose(spec, quiet) {
      const parameters = request.parameters?.[spec.method];
      const subsets = await subsetsOf(shown, services, { ...spec, parameters }, quiet);
      // The largest first, since they take longest to judge.
      return subsets.toReversed().map(({ budget, subset, seconds }) => async () => {
        const { rows } = subset;
        const values = await judge(subset, seedFor(spec.seed, 'learner'));
        if (corruptedRows > 0)
          values.corrupted =
            (100 * rows.filter((row) => corrupted[row]).length) / (rows.length || 1);
        const isShown = spec.seed === firstSeed && spec.method !== ALL_ROWS;
        const kept = isShown ? rows.map((row) => pool.sourceRows[row]).sort() : undefined;
        return { budget, rows: rows.length, seconds, values, kept };
      });
    },
  };
}
