import { resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import { exportContents } from '../protocol/exports.ts';
import { parseSelectionBudget } from '../protocol/methods/budget.ts';
import type { Run } from '../protocol/methods/results.ts';
import { NO_METHOD } from '../protocol/steps/steps.ts';
import { checkRequest, choiceFor, findMethod, listMethods } from '../worker/index.ts';
import { collect, DATA_HELP, withDataFlags } from './data-flags.ts';
import { optionsOf } from './export-choice.ts';
import { DYNAMICS_FLAG, withRecording } from './dynamics-flag.ts';
import { protectInputs } from './input-paths.ts';
import { withModelFlags } from './model-flags.ts';
import { embedsText, pinsOf, settingsOf, writeSelection, type SelectFlags } from './selection.ts';
import { parseSettings } from './settings.ts';
import { rulesOf, withStepFlags } from './step-flags.ts';
import { withDataset } from './with-dataset.ts';

async function runOf(flags: SelectFlags): Promise<Run> {
  const rules = rulesOf(flags);
  const { method = rules.steps || rules.limits ? NO_METHOD : undefined, budget, seed } = flags;
  if (method === undefined)
    throw new UsageError(
      'Give --method, such as --method auto, or a step such as --drop duplicates, or --recipe to repeat an export.',
    );
  const run = {
    ...rules,
    method,
    budget: budget === undefined ? undefined : parseSelectionBudget(budget),
    parameters: parseSettings(findMethod('subset', method).parameters, settingsOf(method, flags)),
    seed,
  };
  await checkRequest('select', run);
  return withRecording(run, flags.dynamics);
}

/** Columns that the run names as scores, which then need no --score flag of their own. */
function scoreColumnsOf(run: Run): string[] {
  return Object.entries(findMethod('subset', run.method).parameters).flatMap(
    ([name, parameter]) => {
      const value = String(run.parameters?.[name] ?? parameter.default);
      return parameter.type === 'score' && !parameter.choices.includes(value) ? [value] : [];
    },
  );
}

/** Refuses, before any slow work, to write one of the command's own files over another. */
async function keepApart(paths: string[], flags: SelectFlags): Promise<void> {
  const { output, recipe, saveRecipe } = flags;
  const named = [output, recipe, saveRecipe].flatMap((path) => (path ? resolve(path) : []));
  if (new Set(named).size < named.length)
    throw new UsageError('-o, --recipe and --save-recipe must each name a file of its own.');
  if (flags.card !== undefined && named.includes(resolve(flags.card)))
    throw new UsageError('--card must name a file of its own.');
  if (flags.card !== undefined && !/\.html?$/i.test(flags.card))
    throw new UsageError(`${flags.card}: a data card is an .html file.`);
  if (recipe !== undefined && flags.apply !== undefined)
    throw new UsageError('Give --recipe to repeat an export, or --apply for other data, not both.');
  await protectInputs(paths, flags);
}

async function select(paths: string[], flags: SelectFlags, command: Command): Promise<void> {
  await keepApart(paths, flags);
  const seed = command.getOptionValueSource('seed') === 'default' ? undefined : flags.seed;
  if (flags.recipe !== undefined)
    return (await import('./recipe/repeat.ts')).repeat(flags.recipe, paths, { ...flags, seed });
  if (flags.apply !== undefined)
    return (await import('./recipe/apply.ts')).apply(flags.apply, paths, { ...flags, seed });
  if (paths.length === 0) throw new UsageError(`Give --recipe, or the data: ${DATA_HELP}.`);
  const run = await runOf(flags);
  const side = flags.dropped ? 'dropped' : 'kept';
  const asked = { ...choiceFor(flags.output, flags.export), side, ...optionsOf(flags) } as const;
  const score = [...(flags.score ?? []), ...scoreColumnsOf(run)];
  await withDataset(
    paths,
    { ...flags, score, embedText: embedsText(run, flags) },
    async (curation, job) => {
      const pins = await pinsOf(flags, curation, job);
      const choice = { ...asked, ...choiceFor(flags.output, flags.export, curation.summary.task) };
      await writeSelection(curation, { run: { ...run, pins }, choice }, flags, job);
    },
  );
}

export function addSelect(program: Command): void {
  const ids = listMethods().map(({ id }) => id);
  const command = program
    .command('select')
    .description('filter, clean and choose rows, and print their indices, one a line')
    .argument('[data...]', DATA_HELP)
    .option('-m, --method <id>', `${ids.join(', ')}; without it, all that the steps leave`)
    .option(
      '-b, --budget <size>',
      'such as 600, 10%, 50000tokens or 500boxes; without it the method chooses, if it can',
    )
    .option('--set <name=value>', 'a parameter from `winnow methods` (repeatable)', collect)
    .option(...DYNAMICS_FLAG)
    .option(
      '--pin-in <rows>',
      'always keep these: such as 3,17, or an exported list of indices, ids or files',
    )
    .option('--pin-out <rows>', 'never keep these; also the findings of `winnow audit`')
    .option('--dropped', 'give the rows that are not kept instead')
    .addOption(
      new Option('--export <what>', 'what to write (default: by the file, else indices)').choices(
        exportContents,
      ),
    )
    .option(
      '-o, --output <file>',
      'a file, whose extension gives the format, or a folder for pictures or a dataset',
    )
    .option('--spreadsheet-safe', "put ' before CSV cells that a spreadsheet would run")
    .option('--verbatim', 'leave such cells as they are (the default from CSV to CSV)')
    .option('--label-history', 'add original_label and label_origin to corrected labels')
    .option('--card <file>', 'also write a data card, as HTML: the funnel, the shifts, the recipe')
    .option('--save-recipe <file>', 'also write the recipe, as JSON')
    .option(
      '--recipe <file>',
      'repeat a .json, .parquet, .arrow, .npz or dataset export, or a saved recipe',
    )
    .option('--apply <file>', "run such a recipe's steps, method and budget on other data");
  withDataFlags(withStepFlags(withModelFlags(command))).action(select);
}
