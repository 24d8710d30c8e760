import type { Command } from 'commander';
import { UsageError } from '../protocol/errors.ts';
import { DEFAULT_SEEDS } from '../protocol/experiment/requests.ts';
import { formatBudget, parseBudget } from '../protocol/methods/budget.ts';
import {
  LARGEST_BATCH,
  MOST_EPOCHS,
  DEFAULT_BATCH_SIZE,
  DEFAULT_EPOCHS,
  scheduleFormats,
} from '../protocol/schedule/schedule.ts';
import { DEFAULT_SCHEDULE, describeSchedule } from '../protocol/schedule/visits.ts';
import { checkRequest, findMethod, listMethods } from '../worker/index.ts';
import { collect, DATA_HELP, refuseFlags, wholeNumber, withDataFlags } from './data-flags.ts';
import { formatOf, writeResult } from './output.ts';
import { raceSchedules, type RaceFlags } from './schedule-race.ts';
import { parseSettings } from './settings.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface ScheduleFlags extends RaceFlags {
  output?: string;
  compare?: boolean;
}

async function exportSchedule(paths: string[], flags: ScheduleFlags): Promise<void> {
  const { method = DEFAULT_SCHEDULE.method, epochs, batchSize, seed, output } = flags;
  const format = formatOf(output, scheduleFormats, 'a schedule is');
  const parameters = parseSettings(findMethod('schedule', method).parameters, flags.set ?? []);
  const budget = parseBudget(flags.budget);
  const request = { method, budget, epochs, batchSize, parameters, seed };
  await checkRequest('schedule', request);

  await withDataset(paths, flags, async (curation, job) => {
    warn(curation.summary.warnings);
    const schedule = await curation.schedule(request, job);
    warn(await writeResult(curation, { result: schedule.id, format }, output, job));
    tell(`Scheduled ${describeSchedule(schedule)}, by ${method}.`);
    if (schedule.explanation) tell(schedule.explanation);
  });
}

function run(paths: string[], flags: ScheduleFlags): Promise<void> {
  if (flags.compare) {
    if (flags.output === undefined) return raceSchedules(paths, flags);
    throw new UsageError(
      '--output does not go with --compare. Redirect --json to keep the result.',
    );
  }
  refuseFlags(flags, ['methods', 'seeds', 'json'], 'goes with --compare');
  return exportSchedule(paths, flags);
}

export function addSchedule(program: Command): void {
  const ids = listMethods('schedule').map(({ id }) => id);
  const command = program
    .command('schedule')
    .description('choose the rows for each epoch or step of training, and print them as JSON Lines')
    .argument('<data...>', DATA_HELP)
    .option('-m, --method <id>', `${ids.join(', ')} (default: ${DEFAULT_SCHEDULE.method})`)
    .option(
      '-b, --budget <size>',
      'the rows of one epoch: a count or a share',
      formatBudget(DEFAULT_SCHEDULE.budget),
    )
    .option('--epochs <n>', 'how many epochs', wholeNumber(1, MOST_EPOCHS), DEFAULT_EPOCHS)
    .option('--batch-size <n>', 'rows a step', wholeNumber(1, LARGEST_BATCH), DEFAULT_BATCH_SIZE)
    .option('--set <name=value>', 'a parameter from `winnow methods` (repeatable)', collect)
    .option('-o, --output <file>', '.jsonl or .npz')
    .optionsGroup('Comparison (with --methods, --set takes METHOD.NAME=VALUE):')
    .option('--compare', 'train on each schedule, beside full training, fixed random and rs2')
    .option(
      '--methods <a,b>',
      'default: --method, or all that can run but acs, with which all distil a low-bit student',
    )
    .option(
      '--seeds <n>',
      `how many times to repeat it (default: ${DEFAULT_SEEDS})`,
      wholeNumber(1, 100),
    )
    .option('--json', 'print JSON');
  withDataFlags(command).action(run);
}
