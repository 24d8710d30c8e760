import { UsageError } from '../../protocol/errors.ts';
import { parseSelectionBudget } from '../../protocol/methods/budget.ts';
import type { Run } from '../../protocol/methods/results.ts';
import type { RecipeStep } from '../../protocol/steps/steps.ts';
import { checkRequest, findMethod, loadRules, openForRules } from '../../worker/index.ts';
import { limitsOf, stepsOf } from '../../worker/index.ts';
import { DATA_HELP, engineOptionsOf, openOptionsOf } from '../data-flags.ts';
import { recordingsIn, withRecording } from '../dynamics-flag.ts';
import { embedsText, pinsOf, settingsOf, writeSelection } from '../selection.ts';
import { parseSettings } from '../settings.ts';
import { withSettings } from '../step-flags.ts';
import { warn } from '../terminal.ts';
import { withDataset } from '../with-dataset.ts';
import { choiceOf, type RepeatFlags } from './flags.ts';

/** Each `--against` takes the place of the next of the recipe's benchmarks. Other steps are added. */
function amendedSteps(recorded: RecipeStep[], flags: RepeatFlags): RecipeStep[] {
  const against = [...(flags.against ?? [])];
  const kept = recorded.map((step) =>
    step.kind === 'contamination' && against.length > 0
      ? { ...step, parameters: { ...step.parameters, file: against.shift() as string } }
      : step,
  );
  const added = stepsOf({ ...flags, against });
  const filters = added.filter(({ kind }) => kind === 'filter');
  return withSettings([...filters, ...kept, ...added.slice(filters.length)], flags);
}

function amended(run: Run, flags: RepeatFlags): Run {
  const method = flags.method ?? run.method;
  const given = parseSettings(findMethod('subset', method).parameters, settingsOf(method, flags));
  return {
    steps: amendedSteps(run.steps ?? [], flags),
    method,
    budget: flags.budget === undefined ? run.budget : parseSelectionBudget(flags.budget),
    limits: [...(run.limits ?? []), ...limitsOf(flags)],
    tokenizer: flags.tokenizer ?? run.tokenizer,
    parameters: { ...(method === run.method && run.parameters), ...given },
    seed: flags.seed ?? run.seed,
  };
}

/** Runs the rules of the recipe at `path` on the data at `paths`. Flags change or add to them. */
export async function apply(path: string, paths: string[], given: RepeatFlags): Promise<void> {
  if (paths.length === 0) throw new UsageError(`--apply needs the data: ${DATA_HELP}.`);
  const amend = (run: Run): Run => {
    const changed = amended(run, given);
    return withRecording(changed, given.dynamics, recordingsIn(changed).length > 0);
  };
  const rules = await loadRules(path, {
    amend,
    beside: paths,
    isNewData: true,
    encoder: given.encoder,
  });
  const { run, recipe } = rules;
  await checkRequest('select', run);
  const flags = { ...given, seed: run.seed ?? 0, embedText: embedsText(run, given) };
  const choice = choiceOf(recipe, given);
  warn(rules.warnings);
  await withDataset(
    paths,
    flags,
    async (curation, job) => {
      const pins = await pinsOf(flags, curation, job);
      await writeSelection(curation, { run: { ...run, pins }, choice }, flags, job);
    },
    (job) => openForRules(paths, rules, openOptionsOf(flags), engineOptionsOf(flags), job),
  );
}
