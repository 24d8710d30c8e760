import type { Command } from 'commander';
import { parseBudget } from '../protocol/budget.ts';
import type { Run, Selection } from '../protocol/results.ts';
import { counted, formatCount } from '../protocol/words.ts';
import { formatOfPath } from '../worker/export/indices.ts';
import { findMethod, listMethods } from '../worker/methods/registry.ts';
import { checkRun, requireBudget } from '../worker/methods/run.ts';
import { collect, DATA_HELP, withDataFlags, type DataFlags } from './data-flags.ts';
import { parseSettings } from './settings.ts';
import { print, tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface SelectFlags extends DataFlags {
  method: string;
  budget?: string;
  set?: string[];
  dropped?: boolean;
  output?: string;
}

function runOf({ method, budget, set = [], seed }: SelectFlags): Run {
  const parameters = parseSettings(findMethod(method).parameters, set);
  const run = {
    method,
    budget: budget === undefined ? undefined : parseBudget(budget),
    parameters,
    seed,
  };
  checkRun(run);
  requireBudget(run);
  return run;
}

/** Columns that the run names as scores, which then need no --score flag of their own. */
function scoreColumnsOf(run: Run): string[] {
  const { method, parameters } = checkRun(run);
  return Object.entries(method.parameters).flatMap(([name, parameter]) => {
    const value = String(parameters[name]);
    return parameter.type === 'score' && !parameter.choices.includes(value) ? [value] : [];
  });
}

function describeWindow({ view }: Selection): string {
  if (view?.type !== 'window') return '';
  const [quality, random] = [view.quality, view.randomQuality].map((each) =>
    (100 * each).toFixed(1),
  );
  return ` The window starts at ${Number(view.start.toFixed(2))}%; its proxy accuracy is ${quality}% and random's ${random}%.`;
}

async function select(paths: string[], flags: SelectFlags): Promise<void> {
  const run = runOf(flags);
  const path = flags.output;
  const format = path === undefined ? 'txt' : formatOfPath(path);
  const score = [...(flags.score ?? []), ...scoreColumnsOf(run)];
  await withDataset(paths, { ...flags, score }, async (curation, job) => {
    const { warnings, rowCount, label } = curation.summary;
    const selection = await curation.select(run, job);
    const bytes = await curation.export(
      { run, side: flags.dropped ? 'dropped' : 'kept', format, path },
      job,
    );
    if (bytes) print(bytes);
    warn([...warnings, ...selection.warnings]);
    const kept = `Kept ${formatCount(selection.kept.length)} of ${counted(rowCount, 'row')}`;
    tell(`${kept} (label: ${label ?? 'none'}).${describeWindow(selection)}`);
  });
}

export function addSelect(program: Command): void {
  const ids = listMethods().map(({ id }) => id);
  const command = program
    .command('select')
    .description('choose rows, and print their indices, one a line')
    .argument('<data...>', DATA_HELP)
    .requiredOption('-m, --method <id>', ids.join(', '))
    .option('-b, --budget <size>', 'such as 600 or 10%; without it the method chooses, if it can')
    .option('--set <name=value>', 'a parameter from `winnow methods` (repeatable)', collect)
    .option('--dropped', 'give the rows that are not kept instead')
    .option('-o, --output <file>', 'write .txt, .csv, .npy, or .json with the recipe');
  withDataFlags(command).action(select);
}
