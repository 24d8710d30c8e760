import { InputError, UsageError } from '../../protocol/errors.ts';
import { rulesOfEntrant } from '../../protocol/experiment/entrants.ts';
import { ALL_ROWS, type Setting } from '../../protocol/experiment/experiment.ts';
import type { ComparisonRequest } from '../../protocol/experiment/requests.ts';
import { trialTitle, type TrialName } from '../../protocol/experiment/words.ts';
import { budgetRows, isInRows } from '../../protocol/methods/budget.ts';
import { budgetWarnings, isBudgetWarning } from '../../protocol/methods/intended-budgets.ts';
import type { Job } from '../compute/job.ts';
import { positions } from '../compute/order.ts';
import { needsEmbedding } from '../dataset/dataset.ts';
import { filledClasses } from '../features/pool.ts';
import { requireNeeds } from '../methods/needs.ts';
import { configure, findMethod, type Configured } from '../methods/registry.ts';
import { requireRoomIn } from '../methods/room.ts';
import type { Workspace } from '../methods/workspace.ts';
import { checkSteps, findStep } from '../steps/registry.ts';
import { corrupt, wrongPercent } from './corrupt.ts';
import { entrantsOf, type Planned } from './entrants.ts';
import { HeldOutSelector, type Choice } from './held-out-selector.ts';
import { factsOf, splitForEvaluation, splitForTrainer } from './hold-out.ts';
import type { HoldOutSplit } from './hold-out.ts';
import type { ComparisonJudge, JudgedSubset, Judgement } from './judge.ts';
import { readSubsets } from './outside-subsets.ts';
import { questionGroups } from './perplexity.ts';
import { proxyJudge } from './proxy-judge.ts';
import { requireCounts, type ExperimentPlan, type Judging } from './runner.ts';
import { nameSignalSources } from './signal-sources.ts';
import { checkCommand } from './trainer/command.ts';
import { trainerJudge } from './trainer/judge.ts';
import type { TrainerHost } from './trainer/prepare.ts';

/** Checks every method and step, and the trainer's command, before any work is done. Needs no dataset. */
export async function checkComparison(
  request: ComparisonRequest,
): Promise<{ entrants: Planned[]; methods: Configured<'subset'>[] }> {
  const { seeds, trainer, splitBy } = request;
  requireCounts({ seeds, parallel: trainer?.parallel ?? 1 });
  const entrants = entrantsOf(request);
  const choosers = entrants.slice(0, -1).filter(({ subset }) => subset === undefined);
  const runs = choosers.map((entrant) => rulesOfEntrant(entrant, request));
  for (const { steps } of request.recipes ?? []) await checkSteps(steps);
  if (trainer && splitBy)
    throw new UsageError(
      'The results of your own trainer cannot be split by a column. Have it report a metric for each slice.',
    );
  if (trainer && 'command' in trainer) await checkCommand(trainer);
  return { entrants, methods: runs.map((run) => configure('subset', run)) };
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

/** Runs the steps, so that one which cannot run on this data fails before anything is trained. */
async function trySteps(
  selector: HeldOutSelector,
  entrants: Planned[],
  request: ComparisonRequest,
  job: Job,
): Promise<void> {
  for (const entrant of entrants.filter(({ steps }) => steps)) {
    const run = { ...rulesOfEntrant(entrant, request), seed: request.seed ?? 0 };
    for (const { kind, warnings } of (await selector.pass(run, job)).results)
      for (const warning of warnings) selector.warnings.add(`${findStep(kind).title}: ${warning}`);
  }
}

/** Every method and recipe at every budget, judged on rows that none of them is shown. */
export async function planComparison(
  workspace: Workspace,
  request: ComparisonRequest,
  job: Job,
  host: TrainerHost,
): Promise<ExperimentPlan<'compare'>> {
  const [{ edited, services }, { trainer, seed: firstSeed = 0 }] = [workspace, request];
  if (!trainer) requireRoomIn({ edited }, { title: 'the comparison' });
  const checked = await checkComparison(request);
  const hasSteps = checked.entrants.some(({ off }) => off);
  const isLanguage = judgesLanguage(workspace, checked.methods, hasSteps);
  const questions =
    isLanguage && services.corpus
      ? questionGroups(services.corpus, edited.training, firstSeed)
      : undefined;
  const split =
    trainer && !trainer.holdOut
      ? splitForTrainer(edited)
      : splitForEvaluation(edited, firstSeed, questions);
  const { training, labelled } = split;
  if (request.corrupt && !labelled)
    throw new InputError(`${edited.dataset.sources.name}: there are no labels to corrupt.`);
  for (const budget of request.budgets)
    if (budget && isInRows(budget)) budgetRows(budget, training.size);

  const outside = await readSubsets(edited, request, split, job);
  const sizes = outside.map(({ budget }) => budget);
  const entrants = entrantsOf(request, sizes);
  const { pool, corrupted } = corrupt(training, request.corrupt ?? 0, firstSeed);
  const corruptedRows = corrupted.filter(Boolean).length;
  if (request.corrupt && corruptedRows === 0 && edited.dataset.task === 'detection')
    throw new InputError(
      `${edited.dataset.sources.name}: no box could be given another class. That takes two classes, and a share of at least one box.`,
    );
  const selector = new HeldOutSelector(workspace, {
    training: pool,
    split: (name) => (name === 'validation' ? split.validation : undefined),
  });
  for (const warning of outside.flatMap(({ warnings }) => warnings)) selector.warnings.add(warning);
  const reading = { ...services, pool, job };
  for (const warning of await nameSignalSources(reading, entrants, request, split.heldOut))
    selector.warnings.add(warning);
  const titleOf = (trial: TrialName): string => trialTitle(trial, settingNow());
  const judge: ComparisonJudge = trainer
    ? await trainerJudge(workspace, trainer, { ...split, training: pool, titleOf }, job, host)
    : await proxyJudge(workspace, request, { split: split as HoldOutSplit, pool, isLanguage }, job);
  await trySteps(selector, entrants, request, job);

  function settingNow(): Setting<'compare'> {
    const { measures, ...facts } = judge.facts();
    return {
      ...factsOf(edited, split),
      kind: 'compare',
      request,
      methods: entrants.map(({ budgets, ...entrant }) => entrant),
      measures: corruptedRows > 0 ? [...measures, 'corrupted'] : measures,
      corruptedRows,
      ...facts,
    };
  }
  const measure = async (subset: JudgedSubset, trial: TrialName): Promise<Judgement> => {
    const judgement = await judge.judge(subset, trial);
    if (corruptedRows === 0) return judgement;
    const { rows, target = pool.target } = subset;
    const share = wrongPercent(rows, corrupted, [training.target, pool.target, target]);
    return { ...judgement, values: { ...judgement.values, corrupted: share } };
  };
  const entrantOf = (id: string): Planned => entrants.find((each) => each.id === id) as Planned;
  const givenSubset = ({ id, subset }: Planned): JudgedSubset | undefined =>
    id === ALL_ROWS ? { rows: positions(pool.size) } : outside[subset ?? -1]?.subset;

  return {
    stage: 'Comparing',
    get setting() {
      return settingNow();
    },
    warnings: selector.warnings,
    batch: judge.batch,
    finish: () => judge.finish?.().forEach((warning) => selector.warnings.add(warning)),
    budgetsOf: (id) => entrantOf(id).budgets,
    async choose({ method, seed, budgets }, quiet) {
      const entrant = entrantOf(method);
      const [run, given] = [{ ...rulesOfEntrant(entrant, request), seed }, givenSubset(entrant)];
      const choices: Choice[] = given
        ? [{ budget: budgets[0], subset: given, seconds: 0 }]
        : await selector.choose(run, budgets, quiet);
      const steps = entrant.steps && (await selector.effects(run, quiet));
      const declared = given ? undefined : findMethod('subset', run.method);
      if (declared && seed === firstSeed && !entrant.off) {
        const uses = choices.flatMap(({ spending }) => spending ?? []);
        for (const warning of budgetWarnings(declared, ...uses)) selector.warnings.add(warning);
      }
      const judgings: Judging[] = [];
      // The largest first, since they take longest. A trainer's faults show soonest on the smallest.
      for (const choice of trainer ? choices : choices.toReversed()) {
        const { budget, subset, seconds } = choice;
        const random = steps && (await selector.randomLike(run, choice, quiet));
        const isShown = seed === firstSeed && method !== ALL_ROWS;
        // A limit that could not be met means that the recipe was not measured as it was written.
        for (const warning of (isShown && steps && run.limits && subset.warnings) || [])
          if (!isBudgetWarning(declared, warning))
            selector.warnings.add(`${entrant.title}: ${warning}`);
        judgings.push(async () => {
          const [own, match] = await Promise.all([
            measure(subset, { method, budget, seed }),
            random && measure(random, { method, budget, seed, isMatch: true }),
          ]);
          const kept = isShown ? subset.rows.map((row) => pool.sourceRows[row]).sort() : undefined;
          const recipe = match && { steps, random: match.values, randomTraining: match.training };
          return { budget, rows: subset.rows.length, seconds, ...own, ...recipe, kept };
        });
      }
      return judgings;
    },
  };
}
