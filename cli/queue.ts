import type { Command } from 'commander';
import { parseBudget } from '../protocol/budget.ts';
import { UNLABELLED } from '../protocol/dataset.ts';
import { defaultQueueMethod, type QueueFormat } from '../protocol/labelling.ts';
import { counted } from '../protocol/words.ts';
import { labelStudioConfig, writeQueue } from '../worker/export/queue.ts';
import { Edited } from '../worker/features/edited.ts';
import { relabelled } from '../worker/features/pool.ts';
import { dash } from '../worker/methods/dash/dash.ts';
import type { Desk } from '../worker/methods/desk.ts';
import { queue } from '../worker/methods/queue/next-batch.ts';
import { requireRoomAt } from '../worker/methods/room.ts';
import { findQueueMethod, queueMethods } from '../worker/methods/queue/registry.ts';
import { collect, DATA_HELP, refuseFlags, wholeNumber, withDataFlags } from './data-flags.ts';
import { labels } from './labels.ts';
import { destinationOf, formatOf } from './output.ts';
import { simulateQueues, SIMULATION, type SimulationFlags } from './queue-simulation.ts';
import { rowList } from './row-list.ts';
import { checkedSettings } from './settings.ts';
import { tell, warn } from './terminal.ts';
import { withDataset } from './with-dataset.ts';

interface QueueFlags extends SimulationFlags {
  skip?: number[];
  output?: string;
  config?: string;
  simulate?: boolean;
}

const BATCH = '100';
const LABELS_IGNORED =
  'Every row has a label, so the labels are ignored and rows are queued as if there were none. To see what each method would have gained, use --simulate.';

function queueFormatOf(path: string | undefined): QueueFormat {
  const format = formatOf(path, ['txt', 'csv', 'json'], 'a queue is');
  return format === 'json' ? 'label-studio' : format;
}

/** Without the labels of a fully labelled source. Its classes stay, and so do the edits. */
function unlabelled({ edited, services }: Desk): Desk {
  const { dataset, features, whole } = edited.original;
  const ofRow = dataset.labels.ofRow.map(() => UNLABELLED);
  const original = {
    dataset: { ...dataset, labels: { ...dataset.labels, ofRow } },
    features,
    whole: relabelled(whole, ofRow.subarray(0, whole.size)),
  };
  return { edited: new Edited(original, edited.edits), services };
}

async function nextRows(paths: string[], flags: QueueFlags): Promise<void> {
  const { output, config, seed, skip: skipped } = flags;
  const [format, budget] = [queueFormatOf(output), parseBudget(flags.budget ?? BATCH)];
  if (flags.method !== undefined)
    checkedSettings(findQueueMethod(flags.method).parameters, flags.set);

  await withDataset(paths, flags, async (curation, job) => {
    const isLabelled = !curation.desk.edited.original.whole.labels.includes(UNLABELLED);
    const desk = isLabelled ? unlabelled(curation.desk) : curation.desk;
    warn([...curation.summary.warnings, ...(isLabelled ? [LABELS_IGNORED] : [])]);
    const classSizes = desk.edited.whole.members.map(({ length }) => length);
    const method = flags.method ?? defaultQueueMethod(classSizes);
    const parameters = checkedSettings(findQueueMethod(method).parameters, flags.set);

    requireRoomAt(desk, findQueueMethod(method));
    const batch = await queue(desk, { method, budget, parameters, seed, skipped }, job);
    const notes = await writeQueue(desk, [...batch.rows], format, ...destinationOf(output, job));
    if (config) await curation.write(config, Buffer.from(labelStudioConfig(desk)));
    warn([...batch.warnings, ...notes]);
    const known = classSizes.reduce((sum, size) => sum + size, 0);
    tell(
      `Queued ${counted(batch.rows.length, 'row')} by ${method}, with ${counted(known, 'label')} so far.`,
    );
    if (batch.explanation) tell(batch.explanation);
    if (format === 'label-studio' && !config)
      tell('Add --config FILE.xml for the labelling interface that goes with these tasks.');
  });
}

function run(paths: string[], flags: QueueFlags): Promise<void> {
  if (flags.simulate) {
    refuseFlags(flags, ['skip', 'output', 'config'], 'does not go with --simulate');
    return simulateQueues(paths, flags);
  }
  refuseFlags(flags, ['methods', 'rounds', 'seeds', 'json'], 'goes with --simulate');
  if (flags.method !== dash.id) return nextRows(paths, flags);
  refuseFlags(
    flags,
    ['budget', 'skip', 'config'],
    'does not go with dash, which labels rows itself',
  );
  return labels(paths, { ...flags, pseudo: true });
}

export function addQueue(program: Command): void {
  const ids = queueMethods.map(({ id }) => id).join(', ');
  const { methods, batch, rounds, seeds } = SIMULATION;
  const command = program
    .command('queue')
    .description('choose the rows to label next, and print their indices, most useful first')
    .argument('<data...>', DATA_HELP)
    .option(
      '-m, --method <id>',
      `${ids}; or dash, for pseudo-labels (default: usl, then margin once a class has 20 labels on average)`,
    )
    .option('-b, --budget <size>', `a count, or a share of the unlabelled rows (default: ${BATCH})`)
    .option('--set <name=value>', 'a parameter from `winnow methods` (repeatable)', collect)
    .option('--skip <rows>', 'never offer these: such as 3,17, or a file of indices', rowList)
    .option('-o, --output <file>', '.txt, a .csv to fill in, or .json for Label Studio tasks')
    .option('--config <file>', "also write Label Studio's labelling interface, as XML")
    .optionsGroup(
      `Simulation (--budget is a batch, by default ${batch}; --set takes METHOD.NAME=VALUE):`,
    )
    .option('--simulate', 'hide the labels, and measure accuracy against labels spent')
    .option('--methods <a,b>', `random is always added (default: ${methods})`)
    .option('--rounds <n>', `how many batches (default: ${rounds})`, wholeNumber(1, 1000))
    .option('--seeds <n>', `how many times to repeat it (default: ${seeds})`, wholeNumber(1, 100))
    .option('--json', 'print JSON');
  withDataFlags(command).action(run);
}
