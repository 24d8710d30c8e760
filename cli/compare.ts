import { Option, type Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import { seeksSmallest } from '../protocol/experiment/entrants.ts';
import { DEFAULT_SEEDS, learnerNames } from '../protocol/experiment/requests.ts';
import { standingsOf } from '../protocol/experiment/standings.ts';
import { describeSmallest } from '../protocol/experiment/words.ts';
import { reportFormats } from '../protocol/exports.ts';
import { parseNumber } from '../protocol/typed-number.ts';
import { quoted } from '../protocol/words.ts';
import { loadRules, openForRules, type Curation, type Job } from '../worker/index.ts';
import { DEFAULT_BUDGETS, requestOf, type CompareFlags } from './compare-request.ts';
import { trainerListener, trainerOf, withTrainerFlags } from './compare-trainer.ts';
import {
  collect,
  DATA_HELP,
  engineOptionsOf,
  openOptionsOf,
  wholeNumber,
  withDataFlags,
} from './data-flags.ts';
import { comparedWithRecording, DYNAMICS_FLAG } from './dynamics-flag.ts';
import { rankingText, withExperiment } from './experiment.ts';
import { withModelFlags, withModelsAtHand } from './model-flags.ts';
import { formatOf, writeResult } from './output.ts';
import { withStepFlags } from './step-flags.ts';
import { print, printable, warn } from './terminal.ts';

function percentage(text: string): number {
  const value = parseNumber(text.replace(/%$/, ''), 100);
  if (value >= 0 && value <= 100) return value;
  throw new UsageError(`${quoted(text)} is not a percentage from 0 to 100.`);
}

async function compare(paths: string[], flags: CompareFlags, command: Command): Promise<void> {
  const { output, json, within, recipe = [], encoder } = flags;
  const format = formatOf(output, reportFormats, 'a comparison is');
  const saved = await Promise.all(
    recipe.map((path) => loadRules(path, { beside: paths, encoder })),
  );
  const hasBudgets = command.getOptionValueSource('budgets') !== 'default';
  const asked = requestOf({ ...flags, budgets: hasBudgets ? flags.budgets : undefined }, saved);
  const request = comparedWithRecording(asked, flags.dynamics);
  const trainer = await trainerOf(flags);
  warn(saved.flatMap(({ warnings }) => warnings));
  // Every recipe is judged on the same features, so the first one says how the data is read.
  const openAsRecipe = (job: Job): Promise<Curation> =>
    openForRules(paths, saved[0], openOptionsOf(flags), engineOptionsOf(flags), job);
  await withExperiment(
    paths,
    flags,
    { kind: 'compare', request: { ...request, trainer }, listener: trainer && trainerListener() },
    async (comparison, curation, job) => {
      const { id: result, setting } = comparison;
      const smallest = seeksSmallest(setting)
        ? `\n${describeSmallest(standingsOf(comparison), within, setting.measures[0], setting)}\n`
        : '';
      if (json) await writeResult(curation, { result, format: 'json' }, undefined, job);
      else print(printable(rankingText(comparison) + smallest));
      if (output) await writeResult(curation, { result, format, within }, output, job);
    },
    async (curation, job) => {
      const parameters = { ...request.parameters };
      for (const [id, values] of Object.entries(parameters))
        parameters[id] = await withModelsAtHand(values, flags, curation, job);
      const recipes = structuredClone(request.recipes);
      for (const each of recipes?.filter((it) => it.parameters) ?? [])
        each.parameters = await withModelsAtHand(each.parameters, flags, curation, job);
      return { ...request, parameters, recipes, trainer };
    },
    saved.length > 0 ? openAsRecipe : undefined,
  );
}

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description(
      'train on the subset of each method or recipe, rank them, and say which steps help',
    )
    .argument('<data...>', DATA_HELP)
    .option(
      '--methods <a,b>',
      'ids from `winnow methods`, each run after any steps; random and all rows are always added',
    )
    .option(
      '--recipe <file>',
      'a saved recipe, or an export that carries one (repeatable)',
      collect,
    )
    .option(
      '--subset <file>',
      'a list of rows that was made elsewhere, set against random at its size (repeatable)',
      collect,
    )
    .option(
      '--budgets <list>',
      'counts, shares, tokens or boxes, and "own" for a size that the method chooses; a recipe has its own',
      DEFAULT_BUDGETS,
    )
    .addOption(
      new Option('--learner <kind>', 'what is trained on each subset')
        .choices(learnerNames)
        .default('mlp'),
    )
    .option(
      '--seeds <n>',
      'how many times to repeat everything',
      wholeNumber(1, 100),
      DEFAULT_SEEDS,
    )
    .option(
      '--corrupt <percent>',
      'stress test: corrupt this share of the training labels first',
      percentage,
    )
    .option('--within <points>', 'name the smallest subset this close to all rows', percentage, 1)
    .option('--set <method.name=value>', "a method's parameter (repeatable)", collect)
    .option(...DYNAMICS_FLAG)
    .option('--split-by <column>', 'also give the results for each value of a column')
    .option('--json', 'print JSON')
    .option('-o, --output <file>', 'also write .csv, .json or a self-contained .html report');
  withDataFlags(withStepFlags(withTrainerFlags(withModelFlags(command)))).action(compare);
}
