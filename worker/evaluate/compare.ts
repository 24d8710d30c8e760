import { InputError } from '../../protocol/errors.ts';
import { ALL_ROWS, type Trial } from '../../protocol/experiment/experiment.ts';
import type { Measure } from '../../protocol/experiment/measures.ts';
import { rulesOfEntrant } from '../../protocol/experiment/entrants.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { budgetRows } from '../../protocol/methods/budget.ts';
import { Job } from '../compute/job.ts';
import { positions, rowsWhere } from '../compute/order.ts';
import { seedFor } from '../compute/random.ts';
import { needsEmbedding } from '../dataset/dataset.ts';
import { filledClasses } from '../features/pool.ts';
import { requireNeeds } from '../methods/needs.ts';
import { configure, type Configured } from '../methods/registry.ts';
import { requireRoomIn } from '../methods/room.ts';
import type { Workspace } from '../methods/workspace.ts';
import { checkSteps, findStep } from '../steps/registry.ts';
import { accuracyJudge } from './accuracy.ts';
import { coverageJudge, probesOf } from './coverage.ts';
import { entrantsOf, type Planned } from './entrants.ts';
import { HeldOutSelector, type Choice } from './held-out-selector.ts';
import { corrupt, factsOf, splitForEvaluation, type HoldOutSplit } from './hold-out.ts';
import { canRank, imbalanceOf } from './imbalance.ts';
import { remembering, type JudgedSubset } from './judge.ts';
import { perplexityJudge, questionGroups } from './perplexity.ts';
import { requireCounts, type ExperimentPlan, type Judging } from './runner.ts';
import { sliceHeldOut } from './slices/held-out.ts';

/** Checks every method and step before any work is done. Needs no dataset. */
export async function checkComparison(
  request: ComparisonRequest,
): Promise<{ entrants: Planned[]; methods: Configured<'subset'>[] }> {
  requireCounts({ seeds: request.seeds });
  const entrants = entrantsOf(request);
  const runs = entrants.slice(0, -1).map((entrant) => rulesOfEntrant(entrant, request));
  for (const { steps } of request.recipes ?? []) await checkSteps(steps);
  return { entrants, methods: runs.map((run) => configure('subset', run)) };
}

function measuresOf(split: HoldOutSplit, isLanguage: boolean, corruptedRows: number): Measure[] {
  const { labelled, training, heldOut } = split;
  if (!labelled) return isLanguage ? ['perplexity'] : ['coverage', 'distortion'];
  const accuracies: Measure[] = ['accuracy', 'balanced', 'worstClass'];
  if (imbalanceOf(training, heldOut) && canRank(training, heldOut)) accuracies.unshift('auc');
  return corruptedRows > 0 ? [...accuracies, 'corrupted'] : accuracies;
}

/** Whether subsets are judged by a language model that is trained on them. */
function judgesLanguage(
  { edited, services }: Workspace,
  methods: Configured<'subset'>[],
  hasSteps: boolean,
): boolean {
  const needs = methods.flatMap((each) => requireNeeds(each, edited.training, services).needs);
  // Dropping rows can only lower coverage, which therefore could never show that a step helps.
  const cleansText =
    hasSteps && Boolean(services.corpus) && needsEmbedding(edited.dataset) === 'text';
  return filledClasses(edited.training) < 2 && (needs.includes('text') || cleansText);
}

/** Every method and recipe at every budget, judged on rows that none of them is shown. */
export async function planComparison(
  workspace: Workspace,
  request: ComparisonRequest,
  job: Job,
): Promise<ExperimentPlan<'compare'>> {
  const { edited, services } = workspace;
  requireRoomIn({ edited }, { title: 'the comparison' });
  const [firstSeed, { corpus }] = [request.seed ?? 0, services];
  const { entrants, methods } = await checkComparison(request);
  const isLanguage = judgesLanguage(
    workspace,
    methods,
    entrants.some(({ off }) => off),
  );
  const questions =
    isLanguage && corpus ? questionGroups(corpus, edited.training, firstSeed) : undefined;
  const split = splitForEvaluation(edited, firstSeed, questions);
  const { training, heldOut, labelled } = split;
  if (request.corrupt && !labelled)
    throw new InputError(`${edited.dataset.sources.name}: there are no labels to corrupt.`);
  for (const budget of request.budgets)
    if (budget && !('tokens' in budget)) budgetRows(budget, training.size);

  const { pool, corrupted } = corrupt(training, request.corrupt ?? 0, firstSeed);
  const corruptedRows = corrupted.filter(Boolean).length;
  const measures = measuresOf(split, isLanguage, corruptedRows);
  const judged = labelled || isLanguage ? positions(heldOut.size) : probesOf(heldOut);
  const { splitBy: wanted, tokenizer } = request;
  const sliced = wanted
    ? await sliceHeldOut(workspace, { heldOut, judged }, { wanted, tokenizer }, job)
    : undefined;
  const selector = new HeldOutSelector(workspace, {
    training: pool,
    split: (name) => (name === 'validation' ? split.validation : undefined),
  });
  // A step that cannot run on this data fails here, before anything has been trained.
  for (const entrant of entrants.filter(({ steps }) => steps)) {
    const passed = await selector.pass(
      { ...rulesOfEntrant(entrant, request), seed: firstSeed },
      job,
    );
    for (const { kind, warnings } of passed.results)
      for (const warning of warnings) selector.warnings.add(`${findStep(kind).title}: ${warning}`);
  }

  const context = { ...services, pool, seed: firstSeed, job: new Job(undefined, job.flag) };
  const slices = sliced?.slices.map(({ rows }) => rows);
  const judge = remembering(
    await (labelled
      ? accuracyJudge(context, heldOut, request.learner, measures.includes('auc'), slices)
      : (isLanguage ? perplexityJudge : coverageJudge)(context, heldOut, slices)),
    context.job,
  );
  const measure = async (
    subset: JudgedSubset,
    seed: number,
  ): Promise<Pick<Trial, 'values' | 'slices'>> => {
    const { slices: bySlice, ...values } = await judge(subset, seedFor(seed, 'learner'));
    const { rows, labels = pool.target.labels } = subset;
    const isWrong = (row: number): boolean =>
      corrupted[row] === 1 && labels[row] !== training.target.labels[row];
    if (corruptedRows > 0)
      values.corrupted = (100 * rowsWhere(rows, isWrong).length) / (rows.length || 1);
    return { values, ...(bySlice && { slices: bySlice }) };
  };
  const entrantOf = (id: string): Planned => entrants.find((each) => each.id === id) as Planned;

  return {
    stage: 'Comparing',
    setting: {
      ...factsOf(edited, split),
      kind: 'compare',
      request,
      methods: entrants.map(({ budgets, ...entrant }) => entrant),
      measures,
      corruptedRows,
      heldOutRows: judged.length,
      ...(labelled && {
        heldOutClasses: heldOut.target.members.map((rows) => rows.length),
        imbalance: imbalanceOf(training, heldOut),
      }),
      ...(sliced && {
        split: {
          column: sliced.column,
          measure: labelled ? 'accuracy' : measures[0],
          slices: sliced.slices.map(({ name, rows }) => ({ name, rows: rows.length })),
        },
      }),
    },
    warnings: selector.warnings,
    budgetsOf: (id) => entrantOf(id).budgets,
    async choose({ method: id, seed, budgets }, quiet) {
      const entrant = entrantOf(id);
      const run = { ...rulesOfEntrant(entrant, request), seed };
      const choices: Choice[] =
        id === ALL_ROWS
          ? [{ budget: budgets[0], subset: { rows: positions(pool.size) }, seconds: 0 }]
          : await selector.choose(run, budgets, quiet);
      const steps = entrant.steps && (await selector.effects(run, quiet));
      const judgings: Judging[] = [];
      // The largest first, since they take longest to judge.
      for (const choice of choices.toReversed()) {
        const { budget, subset, seconds } = choice;
        const random = steps && (await selector.randomLike(run, choice, quiet));
        const isShown = seed === firstSeed && id !== ALL_ROWS;
        // A limit that could not be met means that the recipe was not measured as it was written.
        for (const warning of (isShown && steps && run.limits && subset.warnings) || [])
          selector.warnings.add(`${entrant.title}: ${warning}`);
        judgings.push(async () => {
          const [own, baseline] = await Promise.all([
            measure(subset, seed),
            random && measure(random, seed),
          ]);
          const kept = isShown ? subset.rows.map((row) => pool.sourceRows[row]).sort() : undefined;
          const recipe = baseline && { steps, random: baseline.values };
          return { budget, rows: subset.rows.length, seconds, ...own, ...recipe, kept };
        });
      }
      return judgings;
    },
  };
}
