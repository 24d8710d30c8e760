import { budgetRows, formatBudget, type Budget } from '../../protocol/budget.ts';
import { ALL_ROWS, OWN_SIZE } from '../../protocol/comparison.ts';
import type {
  Comparison,
  ComparisonRequest,
  ComparisonSetting,
  Finding,
  Measure,
  Trial,
} from '../../protocol/comparison.ts';
import { InputError, UsageError } from '../../protocol/errors.ts';
import { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import type { Corpus } from '../dataset/corpus.ts';
import { filledClasses, type Pool } from '../features/pool.ts';
import type { Method } from '../methods/method.ts';
import { findMethod, unavailability } from '../methods/registry.ts';
import { checkRun } from '../methods/run.ts';
import { Selector, type Grounds, type Services } from '../methods/selector.ts';
import { asRunOn } from '../methods/target.ts';
import { sparedSeconds } from '../signals/signal.ts';
import { accuracyJudge } from './accuracy.ts';
import { coverageJudge, MOST_PROBES } from './coverage.ts';
import { splitForEvaluation, corrupt, type HoldOutSplit } from './hold-out.ts';
import { canRank, imbalanceOf } from './imbalance.ts';
import { perplexityJudge, questionGroups, type SpeltSubset } from './perplexity.ts';

export interface Contest {
  grounds: Grounds;
  services: Services;
  groupOf(row: number): string;
}

interface Entry {
  budget: string;
  subset: SpeltSubset;
  seconds: number;
}

/** Random first, and every method checked before any work is done. */
export function entrantsOf({ methods, budgets, parameters = {} }: ComparisonRequest): Method[] {
  const entrants = [...new Set(['random', ...methods])].map(
    (id) => checkRun({ method: id, parameters: parameters[id] }).method,
  );
  if (budgets.some(Boolean) || entrants.some(({ choosesSize }) => choosesSize)) return entrants;
  throw new UsageError('None of these methods chooses its own size. Give a budget, such as 10%.');
}

/** The entrants, each with the needs that it has on this pool. */
function entrantsOn(request: ComparisonRequest, pool: Pool, corpus?: Corpus): Method[] {
  return entrantsOf(request).map((method) => {
    const { parameters } = checkRun({
      method: method.id,
      parameters: request.parameters?.[method.id],
    });
    return asRunOn(method, parameters, pool, corpus !== undefined);
  });
}

function measuresOf(
  holdOutSplit: HoldOutSplit,
  isLanguage: boolean,
  corruptedRows: number,
): Measure[] {
  const { labelled, training, heldOut } = holdOutSplit;
  if (!labelled) return isLanguage ? ['perplexity'] : ['coverage', 'distortion'];
  const accuracies: Measure[] = ['accuracy', 'balanced', 'worstClass'];
  if (imbalanceOf(training, heldOut) && canRank(training, heldOut)) accuracies.unshift('auc');
  return corruptedRows > 0 ? [...accuracies, 'corrupted'] : accuracies;
}

function settingOf(
  { grounds: { name }, services: { corpus } }: Contest,
  request: ComparisonRequest,
  holdOutSplit: HoldOutSplit,
  isLanguage: boolean,
  corruptedRows: number,
): ComparisonSetting {
  const { training, heldOut, labelled, usesTestSplit } = holdOutSplit;
  const entrants = entrantsOn(request, training, corpus);
  for (const method of entrants) {
    const reason = unavailability(method, training, corpus);
    if (reason) throw new InputError(`${name}: ${method.title} cannot run. ${reason}`);
  }
  for (const budget of request.budgets) if (budget) budgetRows(budget, training.size);
  return {
    dataset: name,
    request,
    methods: [
      ...entrants.map(({ id, title }) => ({ id, title })),
      { id: ALL_ROWS, title: 'All rows' },
    ],
    measures: measuresOf(holdOutSplit, isLanguage, corruptedRows),
    trainingRows: training.size,
    heldOutRows: labelled || isLanguage ? heldOut.size : Math.min(heldOut.size, MOST_PROBES),
    ...(labelled && {
      heldOutClasses: heldOut.members.map((rows) => rows.length),
      imbalance: imbalanceOf(training, heldOut),
    }),
    usesTestSplit,
    corruptedRows,
  };
}

/** One method's subset at each budget. A time is from cold: the fit, and that budget's selection. */
async function entriesOf(
  grounds: Grounds,
  services: Services,
  request: ComparisonRequest,
  id: string,
  seed: number,
  job: Job,
): Promise<Entry[]> {
  if (id === ALL_ROWS)
    return [{ budget: '100%', subset: { rows: positions(grounds.training.size) }, seconds: 0 }];
  const spared = new Map<string, number>();
  const clock = (): number => performance.now() / 1000 + sparedSeconds(spared);
  const selector = new Selector(grounds, { ...services, spared });
  const run = { method: id, parameters: request.parameters?.[id], seed };
  const budgets = new Map(
    request.budgets.map((budget): [string, Budget | null] => [
      budget ? formatBudget(budget) : OWN_SIZE,
      budget,
    ]),
  );
  if (!findMethod(id).choosesSize) budgets.delete(OWN_SIZE);
  if (budgets.size === 0) return [];

  const started = clock();
  await selector.fit(run, job);
  const fitting = clock() - started;
  const entries: Entry[] = [];
  for (const [budget, size] of budgets) {
    const before = clock();
    const { pool, fitted, subset } = await selector.select(
      { ...run, budget: size ?? undefined },
      job,
    );
    if (pool.size !== grounds.training.size)
      throw new UsageError('Target rows cannot be used in a comparison. Use a validation split.');
    const seconds = fitting + clock() - before;
    const spellingsOf = (row: number): string[] | undefined =>
      findMethod(id).tokens?.({ ...services, pool, seed, job }, fitted.model, row)?.tokens;
    entries.push({ budget, subset: { ...subset, spellingsOf }, seconds });
  }
  return entries;
}

/**
 * Every method at every budget and seed, judged on rows that none of them is shown. One seed of
 * every method comes before the second of any, so that the picture is whole early and then sharpens.
 */
export async function compare(
  contest: Contest,
  request: ComparisonRequest,
  job: Job,
  tell: (finding: Finding) => void,
): Promise<Comparison> {
  const firstSeed = request.seed ?? 0;
  const { grounds, services, groupOf } = contest;
  const { corpus } = services;
  const isLanguage =
    corpus !== undefined &&
    filledClasses(grounds.training) < 2 &&
    entrantsOn(request, grounds.training, corpus).some(({ needs }) => needs.includes('text'));
  const questions = isLanguage ? questionGroups(corpus, grounds.training, firstSeed) : undefined;
  const holdOutSplit = await splitForEvaluation(grounds, questions ?? groupOf, firstSeed, job);
  if (request.corrupt && !holdOutSplit.labelled)
    throw new InputError(`${grounds.name}: there are no labels to corrupt.`);
  const { pool, corrupted } = corrupt(holdOutSplit.training, request.corrupt ?? 0, firstSeed);
  const setting = settingOf(
    contest,
    request,
    holdOutSplit,
    isLanguage,
    corrupted.reduce((sum, is) => sum + is, 0),
  );
  tell({ type: 'setting', setting });

  const shown: Grounds = {
    name: grounds.name,
    training: pool,
    split: (name) => (name === 'validation' ? holdOutSplit.validation : undefined),
  };
  // The steps' own progress would only flicker under the comparison's.
  const quiet = new Job(undefined, job.flag);
  const context = { ...services, pool, seed: firstSeed, job: quiet };
  const judge = await (holdOutSplit.labelled
    ? accuracyJudge(
        context,
        holdOutSplit.heldOut,
        request.learner,
        setting.measures.includes('auc'),
      )
    : (isLanguage ? perplexityJudge : coverageJudge)(context, holdOutSplit.heldOut));

  const trials: Trial[] = [];
  const turns = Array.from({ length: request.seeds }, (_, at) =>
    setting.methods.map(({ id }) => ({ id, seed: firstSeed + at })),
  ).flat();
  const judged = async (
    id: string,
    seed: number,
    { budget, subset, seconds }: Entry,
  ): Promise<void> => {
    const { rows } = subset;
    const values = await judge(subset, seedFor(seed, 'learner'));
    if (setting.corruptedRows > 0)
      values.corrupted = (100 * rows.filter((row) => corrupted[row]).length) / (rows.length || 1);
    const kept =
      seed === firstSeed && id !== ALL_ROWS
        ? rows.map((row) => pool.sourceRows[row]).sort()
        : undefined;
    const trial = { method: id, budget, seed, rows: rows.length, seconds, values, kept };
    trials.push(trial);
    tell({ type: 'trial', trial });
  };

  // Judging never overlaps a selection, which is being timed; but quick selections pile up, so
  // that there is enough to judge at once to fill the threads.
  let waiting: (() => Promise<void>)[] = [];
  for (const [done, { id, seed }] of turns.entries()) {
    job.progress('Comparing', done / turns.length);
    const entries = await entriesOf(shown, services, request, id, seed, quiet);
    waiting = [...waiting, ...entries.toReversed().map((entry) => () => judged(id, seed, entry))];
    if (waiting.length < Math.max(2, services.compute.threads) && done < turns.length - 1) continue;
    await Promise.all(waiting.splice(0).map((start) => start()));
  }
  return { setting, trials: trials.sort((a, b) => a.seed - b.seed) };
}
